package direct

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/packed"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Rules is the prepared rules of a system whose order is built in or declared. Any number of Steppers may share it.
type Rules struct {
	alphabet *packed.Alphabet
	order    order.Properties
	growing  []int32 // the labels that the order keeps and that have nodes: those of further pushout complements
	matching rewrite.Matching
	variants []*variant
	byLabel  [][]int32 // the variants that can matter only to graphs with one of their labels
	always   []int32   // the others
}

// variant is a rule as one kind of match sees it, to be matched injectively.
type variant struct {
	*piece
	rule       int
	source     *rewrite.Rule
	folded     []int // the variant's node for each node of the rule's left side
	parts      []*piece
	quantified []bool
	partsTouch bool // some forall part creates or merges something
}

// MaxVariants is the limit on the ways to match one rule.
const MaxVariants = 200_000

// TooManyVariants is the error for a rule above MaxVariants.
type TooManyVariants struct{ Rule string }

func (e *TooManyVariants) Error() string {
	return fmt.Sprintf("rule %q can be matched in more ways than the limit of %d, as matched nodes may coincide; "+
		"use injective matching, or split the rule", e.Rule, MaxVariants)
}

// Prepare is PrepareFor under a built-in order, in place of the system's own.
func Prepare(ctx context.Context, sys *system.System, o order.Builtin, alphabet *packed.Alphabet) (*Rules, error) {
	ordered := *sys
	ordered.Order = o
	return PrepareFor(ctx, &ordered, alphabet)
}

// PrepareFor does the work that is needed once for each rule of a ready system.
// The properties of its order must be Proved.
func PrepareFor(ctx context.Context, sys *system.System, alphabet *packed.Alphabet) (*Rules, error) {
	o := order.Of(sys.Order)
	rules := &Rules{alphabet: alphabet, order: o, matching: sys.Matching, byLabel: make([][]int32, len(alphabet.Labels()))}
	for i, label := range alphabet.Labels() {
		if label.Arity > 0 && o.Keeps(label.Name) {
			rules.growing = append(rules.growing, int32(i))
		}
	}
	for i, r := range sys.Rules {
		if sys.Matching == rewrite.ConflictFree && NodeQuotients(r.Morphism) > MaxVariants {
			return nil, &TooManyVariants{r.Name}
		}
		var seen graph.Set
		count := 0
		for quotient := range rewrite.Quotients(ctx, r.Morphism, sys.Matching) {
			folded := r.Morphism
			if quotient.Target.Size() < r.Left().Size() {
				_, folded = rewrite.Pushout(r.Morphism, quotient)
			}
			for down := range contractions(ctx, folded.Target, o) {
				if count++; count > MaxVariants {
					return nil, &TooManyVariants{r.Name}
				}
				rules.add(ctx, &variant{rule: i, source: r, folded: quotient.Nodes}, folded.Then(down), down, &seen)
			}
		}
	}
	return rules, context.Cause(ctx)
}

// NodeQuotients counts the ways in which a conflict-free match can identify nodes.
func NodeQuotients(r *graph.Morphism) float64 {
	bell := func(n int) float64 {
		row := []float64{1}
		for range min(n, 30) {
			next := []float64{row[len(row)-1]}
			for i, x := range row {
				next = append(next, next[i]+x)
			}
			row = next
		}
		return row[0]
	}
	kept := len(slices.DeleteFunc(slices.Clone(r.Nodes), func(v int) bool { return v == graph.Undefined }))
	return bell(kept) * bell(len(r.Nodes)-kept)
}

// contractions yields the identity and each way in which the order may
// contract edges of g. Deletions are not needed: an overlap may leave items out.
func contractions(ctx context.Context, g *graph.Graph, o order.Properties) iter.Seq[*graph.Morphism] {
	return func(yield func(*graph.Morphism) bool) {
		open, seen := []*graph.Morphism{graph.Identity(g)}, map[string]bool{}
		if !yield(open[0]) || !o.ContractsSome() {
			return
		}
		for ; len(open) > 0; open = open[1:] {
			for e, edge := range open[0].Target.Edges {
				if !o.Contracts(edge.Label) {
					continue
				}
				for step := range open[0].Target.Contractions(e) {
					next := open[0].Then(step)
					key := order.Key(next)
					if ctx.Err() != nil || !seen[key] && !yield(next) {
						return
					}
					if !seen[key] {
						seen[key], open = true, append(open, next)
					}
				}
			}
		}
	}
}

// add prepares the variant with morphism f, which ends in the contraction down,
// unless it can yield nothing new or is isomorphic to one that was seen.
func (rules *Rules) add(ctx context.Context, v *variant, f, down *graph.Morphism, seen *graph.Set) {
	plain := len(v.source.Unless)+len(v.source.Forall) == 0
	v.piece = newPiece(rules, f, 0, 0)
	for u, origins := range graph.Preimages(down.Nodes, len(f.Target.Nodes)) {
		v.right[u].needed = len(origins) > 1
	}
	v.quantified = make([]bool, len(f.Nodes))
	if len(v.source.Forall) > 0 {
		v.quantified = v.source.Quantified()
		for _, part := range v.source.Forall {
			p := newPiece(rules, part, len(f.Nodes), len(f.Target.Nodes))
			v.parts, v.partsTouch = append(v.parts, p), v.partsTouch || p.canTouch()
		}
	}
	if !v.canTouch() && !v.partsTouch {
		return
	}
	if plain && rules.matching == rewrite.ConflictFree {
		if _, added := seen.Add(ctx, v.outline(f)); !added {
			return
		}
	}
	v.plan(plain)
	id := int32(len(rules.variants))
	rules.variants = append(rules.variants, v)
	// A kept edge that the rule deletes matters to the graphs that lack its label, too.
	deletesKept := slices.ContainsFunc(v.slots, func(s slot) bool { return s.count == 0 })
	if deletesKept || v.partsTouch || slices.ContainsFunc(v.right, func(n rightNode) bool { return n.touches }) {
		rules.always = append(rules.always, id)
		return
	}
	for _, s := range v.slots {
		if s.touches {
			rules.byLabel[s.label] = append(rules.byLabel[s.label], id)
		}
	}
}

// outline draws all that a variant's predecessors depend on as one graph.
func (v *variant) outline(f *graph.Morphism) *graph.Graph {
	left := len(f.Nodes)
	g := &graph.Graph{Nodes: graph.Letters(left + len(v.right))}
	shifted := make([]int, len(v.right))
	for u, n := range v.right {
		shifted[u] = left + u
		mark := graph.Edge{Label: "right", Nodes: shifted[u : u+1]}
		if n.needed {
			mark.Label = "needed"
		}
		g.Edges = append(g.Edges, mark)
	}
	for x, u := range f.Nodes {
		if u != graph.Undefined {
			g.Edges = append(g.Edges, graph.Edge{Label: "maps", Nodes: []int{x, left + u}})
		}
	}
	for _, e := range f.Source.Edges {
		g.Edges = append(g.Edges, graph.Edge{Label: "<" + e.Label, Nodes: e.Nodes})
	}
	for _, e := range f.Target.Edges {
		g.Edges = append(g.Edges, graph.Edge{Label: ">" + e.Label, Nodes: e.Mapped(shifted).Nodes})
	}
	return g
}
