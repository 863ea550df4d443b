// Package obligation says in first-order logic what a proof by patterns claims.
// The checker refutes these formulas, and the SMT-LIB certificate prints them.
//
// There is a predicate for being a node, and one for "at least k edges with this
// label", each before and after a step. A step defines the later ones by the
// earlier. That is exact where all labels are simple. Where parts leave a count
// open, it is a further predicate that may have any value, so a real step is
// always among the models.
package obligation

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify/logic"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Theory has the formulas for a system. Once all claims are made, its other methods are safe for concurrent use.
type Theory struct {
	language *language
	matching rewrite.Matching
	labels   []graph.Label
	symbols  map[*logic.Predicate]symbol
}

// New returns the theory of a system whose graphs have these labels. Each graph before a step is taken to obey the sorts.
func New(sys *system.System, labels []graph.Label, sorts [][]result.Port) *Theory {
	l := &language{simple: sys.Simple, predicates: map[symbol]*logic.Predicate{}}
	if len(sorts) > 0 {
		classes := make([]*logic.Predicate, len(sorts)+1)
		for i := range classes {
			classes[i] = l.Predicate("sort", 1)
			others := make([]*logic.Formula, i)
			for k := range others {
				others[k] = classes[k].Of(classes[i].Params...)
			}
			classes[i].Implies = logic.Not(logic.Or(others...))
		}
		class := result.SortOf(sorts)
		l.sortOf = func(port result.Port) *logic.Predicate { return classes[class(port)] }
	}
	for _, label := range labels {
		l.predicate(symbol{before, label, 1})
	}
	return &Theory{l, sys.Matching, labels, map[*logic.Predicate]symbol{}}
}

// Claim is a pattern as formulas.
type Claim struct {
	Before, After *logic.Formula // the graph before the step has the pattern; the one after it has

	// Gains are the ways in which a step can bring the pattern about: at some place where
	// the pattern is afterwards, one of its demands is the first that was not met before.
	Gains []Gain
}

// Gain is one way in which a step can bring a pattern about.
type Gain struct {
	Formula *logic.Formula
	demand  *logic.Formula
}

// Claim translates an error, a lemma or a pattern of a proof.
func (t *Theory) Claim(p *rewrite.Pattern) Claim {
	l := t.language
	xs, around := l.Variables(len(p.Graph.Nodes)), scope{injective: true}
	was, is := l.demands(before, p, around, xs), l.demands(after, p, around, xs)
	c := Claim{Before: logic.Exists(xs, logic.And(was...)), After: logic.Exists(xs, logic.And(is...))}
	t.noteSymbols()
	for i := range is {
		if is[i].MayRise(func(p *logic.Predicate, _ bool) bool { return t.symbols[p].moment == after }) {
			all := slices.Concat([]*logic.Formula{is[i], logic.Not(was[i])}, is[:i], is[i+1:], was[:i])
			c.Gains = append(c.Gains, Gain{logic.Exists(xs, logic.And(all...)), is[i]})
		}
	}
	return c
}

// SortClash is the claim that some node is at ends of two sorts. It has no Gains.
func (t *Theory) SortClash(sorts [][]result.Port) Claim {
	l, class := t.language, result.SortOf(sorts)
	clash := func(when moment) *logic.Formula {
		x, ends := l.Variables(1), make([][]*logic.Formula, len(sorts)+1)
		for _, label := range t.labels {
			for i := range label.Arity {
				others, c := l.Variables(label.Arity-1), class(result.Port{Label: label.Name, End: i})
				ends[c] = append(ends[c], logic.Exists(others, l.atLeast(when, 1, label.Name, slices.Concat(others[:i], x, others[i:]))))
			}
		}
		var classes tally
		for _, list := range ends {
			classes = classes.plus(one(logic.Or(list...)), 2)
		}
		return logic.Exists(x, classes.atLeast(2))
	}
	defer t.noteSymbols()
	return Claim{Before: clash(before), After: clash(after)}
}

func (t *Theory) noteSymbols() {
	if len(t.symbols) < len(t.language.predicates) {
		for s, p := range t.language.predicates {
			t.symbols[p] = s
		}
	}
}

// Graph returns the graph before the step in a model, less parallel edges beyond those that the claims count.
func (t *Theory) Graph(atoms []logic.Atom) *graph.Graph {
	g, index := &graph.Graph{}, map[int]int{}
	for _, atom := range atoms {
		sym := t.symbols[atom.Predicate]
		if sym.moment != before {
			continue
		}
		e := graph.Edge{Label: sym.label.Name}
		for _, element := range atom.Elements {
			if _, ok := index[element]; !ok {
				index[element], g.Nodes = len(g.Nodes), append(g.Nodes, fmt.Sprint("n", len(g.Nodes)+1))
			}
			e.Nodes = append(e.Nodes, index[element])
		}
		if sym.count > 0 {
			g.Edges = append(g.Edges, e)
		}
	}
	return g
}

// Steps yields problems such that each application of the rule is a model of one. A cancelled context ends it early.
func (t *Theory) Steps(ctx context.Context, r *rewrite.Rule) iter.Seq[logic.Problem] {
	return func(yield func(logic.Problem) bool) {
		for quotient := range quotients(r, t.matching) {
			if ctx.Err() != nil {
				return
			}
			s := newStep(t.language.branch(), r, t.matching, quotient, t.labels)
			if slices.Contains(s.facts, logic.False) {
				continue
			}
			problem := logic.Problem{Constants: len(s.left) + len(s.created), Facts: s.facts}
			if !isOpaque(r) {
				problem.Define = func(p *logic.Predicate) *logic.Formula {
					if sym := t.symbols[p]; sym.moment == after {
						return s.define(sym, p.Params)
					}
					return nil
				}
			}
			if !yield(problem) {
				return
			}
		}
	}
}

// Start returns the problem in which g is the graph after the step.
func (t *Theory) Start(g *graph.Graph) logic.Problem {
	nodes := make([]logic.Term, len(g.Nodes))
	problem := logic.Problem{Constants: len(nodes)}
	for v := range nodes {
		nodes[v] = logic.Constant(v)
		problem.Facts = append(problem.Facts, logic.Not(isAmong(nodes[v], nodes[:v])))
	}
	problem.Define = func(p *logic.Predicate) *logic.Formula {
		sym := t.symbols[p]
		if sym.moment != after {
			return nil
		} else if sym.count == 0 {
			return isAmong(p.Params[0], nodes)
		}
		var edges tally
		for _, e := range g.Edges {
			if e.Label == sym.label.Name {
				edges = edges.plus(one(equal(p.Params, mapped(nodes, e.Nodes))), sym.count)
			}
		}
		return edges.atLeast(sym.count)
	}
	return problem
}

// MayCause returns a test that is false only of gains for which the rule plainly lacks the means.
func (t *Theory) MayCause(r *rewrite.Rule) func(Gain) bool {
	var merges, addsNodes, deletesNodes bool
	adds, deletes := map[string]bool{}, map[string]bool{}
	for _, f := range slices.Concat([]*graph.Morphism{r.Morphism}, r.Parts()) {
		back := f.Inverse()
		merges = merges || !f.IsInjective()
		addsNodes = addsNodes || slices.Contains(back.Nodes, graph.Undefined)
		deletesNodes = deletesNodes || slices.Contains(f.Nodes, graph.Undefined)
		for i, e := range f.Source.Edges {
			deletes[e.Label] = deletes[e.Label] || f.Edges[i] == graph.Undefined
		}
		for i, e := range f.Target.Edges {
			adds[e.Label] = adds[e.Label] || back.Edges[i] == graph.Undefined
		}
	}
	changes := func(p *logic.Predicate, gain bool) bool {
		switch sym := t.symbols[p]; {
		case sym.moment != after:
			return false
		case merges:
			return true
		case gain:
			return sym.count == 0 && addsNodes || sym.count > 0 && adds[sym.label.Name]
		default:
			return sym.count > 0 && deletes[sym.label.Name] || deletesNodes && len(p.Params) > 0
		}
	}
	return func(g Gain) bool { return g.demand.MayRise(changes) }
}
