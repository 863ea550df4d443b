package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// offered returns defined predicates that a proof may need although no error has them:
// that there is an edge with a label, at a node or at all, and what the rules test for.
func (p *Prover) offered() []*predicate {
	if p.words != nil {
		return p.words
	}
	p.words = []*predicate{}
	for _, label := range p.v.labels {
		e := graph.Edge{Label: label.Name, Nodes: make([]int, label.Arity)}
		for i := range e.Nodes {
			e.Nodes[i] = i
		}
		edge := &rewrite.Pattern{Graph: &graph.Graph{Nodes: graph.Letters(label.Arity), Edges: []graph.Edge{e}}}
		if label.Arity == 1 {
			p.offer(edge)
		}
		for u := 0; label.Arity > 1 && u < label.Arity; u++ {
			p.offer(edge, u)
			for w := 0; label.Arity > 2 && w < u; w++ {
				p.offer(edge, w, u)
			}
		}
	}
	for _, s := range p.steps {
		for _, l := range s.guard {
			if pred := p.v.atoms[l.Var()].pred; pred.kind == definedKind && len(pred.ends) <= 2 {
				p.words = append(p.words, pred)
			}
		}
	}
	for _, r := range p.sys.AllRules() {
		if left := r.Pattern(); len(left.Graph.Nodes) > 1 && slices.ContainsFunc(left.Not, func(c *rewrite.Pattern) bool { return len(c.Not) > 0 }) {
			for u := range left.Graph.Nodes {
				p.offer(left, u)
			}
		}
	}
	return p.words
}

// offer defines the predicate that a pattern has a match with some of its names at given nodes. Any names may coincide.
func (p *Prover) offer(text *rewrite.Pattern, names ...int) {
	loose, f := *text, frame{place: graph.Unmapped(len(text.Graph.Nodes))}
	loose.Loose = nil
	for u := range f.place {
		loose.Loose = append(loose.Loose, u)
	}
	for i, u := range names {
		f.place[u], f.sorts = i, append(f.sorts, p.v.sortOf(text.Graph, u))
	}
	for _, lits := range p.v.cases(&loose, f, 0) {
		if len(lits) == 1 && lits[0].pred.kind == definedKind {
			p.words = append(p.words, lits[0].pred)
		}
	}
}
