package pattern

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// landmarks returns the predicates that there is an edge with a label, for the labels
// that all initial graphs have and no rule removes. Rules may count on such an edge without matching it.
func (p *Prover) landmarks() (words []*predicate) {
	for i, label := range p.v.labels {
		if label.Arity == 1 && !slices.ContainsFunc(p.sys.Initial, func(g *graph.Graph) bool { return g.Count(label.Name) == 0 }) &&
			!slices.ContainsFunc(p.steps, func(s *step) bool { return s.loses.has(i) || s.makes.has(i) }) {
			words = p.v.offer(words, edgeWith(label))
		}
	}
	return words
}

func edgeWith(label graph.Label) *rewrite.Pattern {
	e := graph.Edge{Label: label.Name, Nodes: graph.NewPartition(label.Arity)}
	return &rewrite.Pattern{Graph: &graph.Graph{Nodes: graph.Letters(label.Arity), Edges: []graph.Edge{e}}}
}

// offered returns defined predicates that a proof may need although no error has them:
// that there is an edge with a label, at a node or at all, and what the rules test for.
func (p *Prover) offered() (words []*predicate) {
	const widest = 5 // a wider edge has too many ways for its ends to coincide
	for _, label := range p.v.labels {
		edge := edgeWith(label)
		if label.Arity == 1 {
			words = p.v.offer(words, edge)
		}
		for u := 0; label.Arity > 1 && label.Arity <= widest && u < label.Arity; u++ {
			words = p.v.offer(words, edge, u)
			for w := 0; label.Arity > 2 && w < u; w++ {
				words = p.v.offer(words, edge, w, u)
			}
		}
	}
	for _, s := range p.steps {
		for _, l := range s.guard {
			if pred := p.v.atoms[l.Var()].pred; pred.kind == definedKind && len(pred.ends) <= 2 {
				words = append(words, pred)
			}
		}
	}
	for _, r := range p.sys.AllRules() {
		if left := r.Pattern(); len(left.Graph.Nodes) > 1 && len(left.Graph.Nodes) <= widest && slices.ContainsFunc(left.Not, func(c *rewrite.Pattern) bool { return len(c.Not) > 0 }) {
			for u := range left.Graph.Nodes {
				words = p.v.offer(words, left, u)
			}
		}
	}
	return words
}

// offer adds the predicate that a pattern has a match with some of its names at given nodes. Any names may coincide.
func (v *vocabulary) offer(words []*predicate, text *rewrite.Pattern, names ...int) []*predicate {
	loose, f := *text, frame{place: graph.Unmapped(len(text.Graph.Nodes))}
	loose.Loose = nil
	for u := range f.place {
		loose.Loose = append(loose.Loose, u)
	}
	for i, u := range names {
		f.place[u], f.sorts = i, append(f.sorts, v.sortOf(text.Graph, u))
	}
	for _, lits := range v.cases(&loose, f, 0) {
		if len(lits) == 1 && lits[0].pred.kind == definedKind {
			words = append(words, lits[0].pred)
		}
	}
	return words
}
