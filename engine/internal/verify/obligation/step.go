package obligation

import (
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/verify/logic"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// step is one application of a rule. There is a constant for each node of the left side, and one for each new
// node. Of nodes that are merged, the first stands for them all afterwards, and the others are no nodes.
type step struct {
	*language
	rule *rewrite.Rule
	main *graph.Morphism // the rule's morphism, on the quotient of the left side that this step matches

	left, right []logic.Term    // for the nodes of main's two sides
	created     []logic.Term    // those of right that are new
	merged      [][2]logic.Term // a node of the left side, and the earlier one that it becomes
	parts       []*part
	facts       []*logic.Formula
}

// quotients yields the ways in which a match can make items of the left side one. If it does
// not matter to the effect which of them do, it yields nil alone, and the logic tells the cases apart.
func quotients(r *rewrite.Rule, matching rewrite.Matching) iter.Seq[*graph.Morphism] {
	return func(yield func(*graph.Morphism) bool) {
		f, left, free := r.Morphism, r.Left(), matching == rewrite.ConflictFree
		shareEdges := free && len(graph.Labels(left)) < len(left.Edges)
		if !shareEdges && (f.IsInjective() || !free && len(r.Guard.Loose) == 0) {
			yield(nil)
			return
		}
		alike := func(images []int, x, y int) bool {
			return (images[x] == graph.Undefined) == (images[y] == graph.Undefined)
		}
		for nodes := range graph.Partitions(len(left.Nodes), func(v, w int) bool { return alike(f.Nodes, v, w) }) {
			edges := left.Quotient(nodes, nil).Target.Edges
			for shared := range graph.Partitions(len(edges), func(i, k int) bool {
				return free && alike(f.Edges, i, k) && edges[i].Label == edges[k].Label && slices.Equal(edges[i].Nodes, edges[k].Nodes)
			}) {
				if !yield(left.Quotient(nodes, shared)) {
					return
				}
			}
		}
	}
}

// newStep describes the applications of r by a quotient. The labels are all that a graph may have.
func newStep(l *language, r *rewrite.Rule, matching rewrite.Matching, quotient *graph.Morphism, labels []graph.Label) *step {
	s := &step{language: l, rule: r, main: r.Morphism}
	ontoLeft, ontoRight := graph.Identity(r.Left()), graph.Identity(r.Right())
	if quotient != nil {
		ontoLeft = quotient
		ontoRight, s.main = rewrite.Pushout(r.Morphism, quotient)
	}
	s.nameNodes()
	left, around := r.Pattern(), scope{injective: matching == rewrite.Injective}
	terms := mapped(s.left, ontoLeft.Nodes)
	s.assume(s.demands(before, left, around, terms)...)
	if quotient != nil {
		s.assume(s.demands(before, &rewrite.Pattern{Graph: quotient.Target}, scope{injective: true}, s.left)...)
	}
	for v, image := range s.main.Nodes {
		for w, other := range s.main.Nodes {
			if image == graph.Undefined && other != graph.Undefined {
				s.assume(differ(s.left[v], s.left[w]))
			}
		}
	}
	s.addParts(around.with(left, terms), mapped(s.right, ontoRight.Nodes), labels)
	return s
}

func (s *step) assume(facts ...*logic.Formula) { s.facts = append(s.facts, facts...) }

func (s *step) nameNodes() {
	for v := range s.main.Nodes {
		s.left = append(s.left, logic.Constant(v))
	}
	for _, sources := range graph.Preimages(s.main.Nodes, len(s.main.Target.Nodes)) {
		if len(sources) > 0 {
			s.right = append(s.right, s.left[sources[0]])
			for _, v := range sources[1:] {
				s.merged = append(s.merged, [2]logic.Term{s.left[v], s.left[sources[0]]})
			}
			continue
		}
		x := logic.Constant(len(s.left) + len(s.created))
		s.assume(s.isFresh(x, slices.Concat(s.left, s.created)))
		s.right, s.created = append(s.right, x), append(s.created, x)
	}
}

// isFresh says that x is no node before the step, and none of the others.
func (s *step) isFresh(x logic.Term, others []logic.Term) *logic.Formula {
	return logic.Not(logic.Or(s.isNode(before, x), isAmong(x, others)))
}

func isAmong(x logic.Term, terms []logic.Term) *logic.Formula {
	ways := make([]*logic.Formula, len(terms))
	for i, y := range terms {
		ways[i] = logic.Equal(x, y)
	}
	return logic.Or(ways...)
}

// define says what holds after the step in terms of what held before.
func (s *step) define(sym symbol, xs []logic.Term) *logic.Formula {
	var all []*logic.Formula
	if sym.count == 0 {
		ways := []*logic.Formula{s.isNode(before, xs[0]), isAmong(xs[0], s.created)}
		for _, p := range s.parts {
			ways = append(ways, p.uses(p.made, xs[0]))
		}
		all = append(all, logic.Or(ways...))
	} else {
		all = append(all, s.edgesFrom(sym, xs, nil).atLeast(sym.count))
	}
	for _, x := range xs {
		all = append(all, s.stays(x))
	}
	return logic.And(all...)
}

// deletes says that the main rule or a part deletes one of the nodes.
func (s *step) deletes(xs ...logic.Term) *logic.Formula {
	var ways []*logic.Formula
	for _, x := range xs {
		for v, image := range s.main.Nodes {
			if image == graph.Undefined {
				ways = append(ways, logic.Equal(x, s.left[v]))
			}
		}
		for _, p := range s.parts {
			ways = append(ways, p.uses(p.deleted, x))
		}
	}
	return logic.Or(ways...)
}

// stays says that x is a node after the step, if it was one before or is new.
func (s *step) stays(x logic.Term) *logic.Formula {
	ways, others := []*logic.Formula{logic.Not(s.deletes(x))}, []logic.Term{}
	for _, m := range s.merged {
		ways, others = append(ways, logic.And(logic.Equal(x, m[1]), logic.Not(s.deletes(m[0])))), append(others, m[0])
	}
	return logic.And(logic.Or(ways...), logic.Not(isAmong(x, others)))
}

// spares says that the nodes are not deleted, where stays does not settle that: one of several merged nodes may be.
func (s *step) spares(xs ...logic.Term) *logic.Formula {
	if len(s.merged) == 0 {
		return logic.True
	}
	return logic.Not(s.deletes(xs...))
}

// edgesFrom counts the edges at xs after the merges, whose first ends were the given ones before them.
func (s *step) edgesFrom(sym symbol, xs, ends []logic.Term) tally {
	if len(ends) == len(xs) {
		return s.edges(sym.label.Name, ends, sym.count)
	}
	x := xs[len(ends)]
	sum := s.edgesFrom(sym, xs, append(slices.Clip(ends), x))
	for _, m := range s.merged {
		sum = sum.plus(s.edgesFrom(sym, xs, append(slices.Clip(ends), m[0])).when(logic.Equal(x, m[1])), sym.count)
	}
	return sum
}

// edges counts, up to the limit, the edges with these ends when all but the merging of nodes is done.
func (s *step) edges(label string, ends []logic.Term, limit int) tally {
	var removed, added tally
	at := func(e graph.Edge, terms []logic.Term) *logic.Formula { return equal(ends, mapped(terms, e.Nodes)) }
	left, simple := s.main.Source.Edges, s.simple.Has(label)
	for i, e := range left {
		if e.Label == label && s.main.Edges[i] == graph.Undefined {
			removed = removed.plus(one(at(e, s.left)), unlimited)
		}
	}
	for i, sources := range graph.Preimages(s.main.Edges, len(s.main.Target.Edges)) {
		switch e := s.main.Target.Edges[i]; {
		case e.Label != label:
		case len(sources) == 0:
			added = added.plus(one(at(e, s.right)), limit)
		case len(sources) > 1 && !simple: // merged edges are taken away, and one comes back if any is left
			var remains []*logic.Formula
			for _, k := range sources {
				removed = removed.plus(one(at(left[k], s.left)), unlimited)
				remains = append(remains, s.untouched(label, mapped(s.left, left[k].Nodes)))
			}
			added = added.plus(one(logic.And(at(e, s.right), logic.Or(remains...))), limit)
		}
	}
	removed = removed.plus(s.overParts(func(p *part) tally { return p.removes(label, ends) }), unlimited)
	added = added.plus(s.overParts(func(p *part) tally { return p.adds(label, ends, limit) }), limit)

	kept := make(tally, limit)
	for i := range kept {
		if simple {
			kept[i] = logic.And(s.atLeast(before, 1, label, ends), logic.Not(removed.atLeast(1)))
		} else {
			kept[i] = s.beyond(before, removed, i+1, label, ends)
		}
	}
	return s.blurred(label, ends, kept.when(s.untouched(label, ends)), added)
}
