package pattern

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hypercover/hypercover/engine/internal/explore"
	"github.com/hypercover/hypercover/engine/internal/sat"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Basis is what the backward search finds if it does not guess.
type Basis struct {
	// Found lists the errors, and then patterns each of which a rule may turn into an earlier one.
	Found []*rewrite.Pattern

	// Proof holds those of them that are not plainly redundant. If the search came to its
	// end, a graph has one of these if it has an error, or rewrites to a graph that has one.
	Proof
}

// FindBasis searches backwards from the errors of a ready system, through its rules but not its
// set-up rules, smallest patterns first. It calls progress now and then, with the numbers of patterns that
// it has done and found. If it is stopped or cannot go on, it returns what it has, and the reason.
func FindBasis(ctx context.Context, sys *system.System, progress func(done, found int)) (*Basis, error) {
	v := newVocabulary(sys, false) // it speaks of all graphs, however their edges meet
	if v.err != nil {
		return &Basis{}, v.err
	}
	v.watch(ctx, math.MaxInt)
	b := &backwards{question: newQuestion(v), steps: v.steps(ctx, sys, nil)}
	for _, c := range v.allCubes(sys.ErrorPatterns()) {
		b.keep(c)
	}
	for len(b.waiting) > 0 && v.err == nil {
		e := b.waiting[0]
		b.waiting = b.waiting[1:]
		b.expand(e)
		progress(len(b.found)-len(b.waiting), len(b.found))
	}
	basis := &Basis{}
	const mostShown = 2000 // of a search that has not ended
	if v.err != nil {
		b.found = b.found[:min(len(b.found), mostShown)]
	}
	for _, c := range b.found {
		basis.Found = append(basis.Found, v.pattern(c))
	}
	for _, c := range minimal(b.found) {
		basis.Patterns = append(basis.Patterns, v.pattern(c))
	}
	basis.Depth = b.depth
	return basis, v.err
}

// backwards is the search for a Basis.
type backwards struct {
	*question
	steps   []*step
	found   []*cube
	waiting []*exclusion // by size
	depth   int
}

func (b *backwards) keep(c *cube) {
	e := &exclusion{cube: c}
	i, _ := slices.BinarySearchFunc(b.waiting, c, func(other *exclusion, c *cube) int {
		return cmp.Or(len(other.sorts)-len(c.sorts), len(other.lits)-len(c.lits), -1)
	})
	b.found, b.theory, b.waiting = append(b.found, c), append(b.theory, e), slices.Insert(b.waiting, i, e)
}

// expand keeps the predecessors of a cube that are new, unless a later cube has made it redundant.
func (b *backwards) expand(e *exclusion) {
	if slices.ContainsFunc(b.theory, func(other *exclusion) bool { return other != e && other.subsumes(e.cube) }) {
		b.theory = slices.DeleteFunc(b.theory, func(other *exclusion) bool { return other == e })
		return
	}
	reach := b.reachOf(e.cube)
	for _, s := range b.steps {
		if reach.by(s) && !b.overlaps(s, e.cube, b.exhaust) {
			return
		}
	}
}

// exhaust keeps predecessors until the question is refuted. It returns false if the search cannot go on.
func (b *backwards) exhaust() bool {
	for b.err == nil {
		switch b.solve() {
		case sat.Refuted:
			b.depth = max(b.depth, b.rounds)
			return true
		case sat.GaveUp:
			b.err = cmp.Or(b.err, ErrTooHard)
		default:
			if c := b.predecessor(); c != nil {
				b.keep(c)
			} else {
				b.err = ErrTooWide
			}
		}
	}
	return false
}

// predecessor returns the part of the model that the question needs, or nil if that has too many nodes.
// A true defined atom is left out, as the literals of its match are there.
func (q *question) predecessor() *cube {
	var nodes []node
	for sort, n := range q.count {
		for index := range n {
			u := node{sort, index}
			_, witness := q.depth[u]
			if q.isOld(sort, index) && (!witness || slices.ContainsFunc(q.needed, func(l sat.Lit) bool { return !l.Negative() && q.atoms[l.Var()].has(u) })) {
				nodes = append(nodes, u)
			}
		}
	}
	if len(nodes) > width {
		return nil
	}
	var lits []literal
	for _, needed := range q.needed {
		a := q.atoms[needed.Var()]
		if a.pred == nil || a.pred.kind != edgeKind && (a.pred.kind != definedKind || !needed.Negative() || a.pred.further() == 0) {
			continue
		}
		var ends []int
		for i, sort := range a.pred.ends {
			ends = append(ends, slices.Index(nodes, node{sort, a.args.at(i)}))
		}
		if !slices.Contains(ends, -1) {
			lits = append(lits, literal{a.pred, a.pred.at(ends).args, needed.Negative()})
		}
	}
	sorts := make([]int, len(nodes))
	for i, u := range nodes {
		sorts[i] = u.sort
	}
	return q.newCube(sorts, lits, 0)
}

// has reports whether the atom is an edge at the node, or says that the node is there.
func (a atom) has(u node) bool {
	for i := 0; a.pred != nil && a.pred.cubes == nil && i < len(a.pred.ends); i++ {
		if u == (node{a.pred.ends[i], a.args.at(i)}) {
			return true
		}
	}
	return false
}

// KeepsAway decides whether the set-up rules of a ready system can make a graph that
// has one of the patterns. If not, its proof has all that it rests on as Setup.
func KeepsAway(ctx context.Context, sys *system.System, patterns []*rewrite.Pattern, work int) (Outcome, error) {
	only := *sys
	only.Rules, only.Lemmas = nil, nil
	only.SetErrors(patterns)
	p, err := newProver(ctx, explore.Compile(&only), false)
	if err != nil {
		return Outcome{}, err
	}
	o, err := p.Run(ctx, work, 1)
	if o.Proof != nil {
		o.Proof.Setup = append(o.Proof.Setup, o.Proof.Patterns...)
	}
	return o, err
}
