package direct

import (
	"github.com/hypercover/hypercover/engine/packed"
)

// builder makes the predecessors of an overlap. Their nodes are those of the
// left side, then those of the copies, then the rest of S.
type builder struct {
	result    *packed.View
	origin    []int32 // for each node of S, a node of the predecessor that can take its other edges, or None
	another   []int32 // for each node of the predecessor, the next one that is merged with it, or None
	loose     []int32 // a bundle of S for each edge outside the overlap that has an end at a merged node
	looseEnds int     // of all those edges
	chosen    []int32 // the ends of those edges, as far as they are chosen
}

func (s *Stepper) build() {
	v, g := s.variant, s.graph
	s.Effort += len(s.outside)
	s.origin, s.another = packed.Filled(s.origin, len(g.Nodes), packed.None), s.another[:0]
	s.noteOrigins(v.piece, s.image)
	for _, c := range s.copies {
		s.noteOrigins(c.part, c.image)
	}
	for n, used := range s.used {
		if !used {
			s.origin[n], s.another = int32(len(s.another)), append(s.another, packed.None)
		}
	}
	s.result.Reset(len(s.another))
	s.loose, s.looseEnds = s.loose[:0], 0
	for b, count := range s.outside {
		if count > 0 && !s.addOutside(int32(b), count) {
			return
		}
	}
	for i := range v.left {
		s.result.Add(v.left[i].label, v.left[i].count, v.left[i].nodes)
	}
	first := len(v.morphism.Nodes)
	for _, c := range s.copies {
		s.addLeft(c.part, int32(first-c.part.sharedLeft))
		first += len(c.part.morphism.Nodes) - c.part.sharedLeft
	}
	s.attach(0, 0, false)
}

// noteOrigins makes room for the piece's own left-side nodes, and notes which
// nodes of S come from them. A quantified node has no edges outside the match.
func (s *Stepper) noteOrigins(p *piece, image []int32) {
	shift := int32(len(s.another) - p.sharedLeft)
	for range len(p.morphism.Nodes) - p.sharedLeft {
		s.another = append(s.another, packed.None)
	}
	for u, n := range image {
		for _, x := range p.right[u].origins {
			if x += shift; n != packed.None && (p != s.variant.piece || !s.variant.quantified[x]) {
				s.another[x], s.origin[n] = s.origin[n], x
			}
		}
	}
}

func (s *Stepper) addLeft(p *piece, shift int32) {
	for _, e := range p.left {
		s.nodes = s.nodes[:0]
		for _, x := range e.nodes {
			if int(x) >= p.sharedLeft {
				x += shift
			}
			s.nodes = append(s.nodes, x)
		}
		s.result.Add(e.label, e.count, s.nodes)
	}
}

// addOutside adds edges outside the overlap, or sets them aside if their ends
// have a choice. It returns false if an end has nowhere to go.
func (s *Stepper) addOutside(bundle, count int32) bool {
	s.nodes = s.nodes[:0]
	loose := false
	for _, n := range s.graph.Ends(bundle) {
		x := s.origin[n]
		if x == packed.None {
			return false
		}
		s.nodes, loose = append(s.nodes, x), loose || s.another[x] != packed.None || s.spareCopy(x) != packed.None
	}
	if !loose {
		s.result.Push(s.graph.Bundles[bundle].Label, count, s.nodes)
		return true
	}
	for range count {
		s.loose, s.looseEnds = append(s.loose, bundle), s.looseEnds+len(s.nodes)
	}
	return true
}

// attach chooses the ends of the loose edges, from the given end of the i-th on.
// Parallel edges are chosen in ascending order; tied says that this edge's ends
// are so far those of the one before.
func (s *Stepper) attach(i, end int, tied bool) {
	if !s.sparesCanServe(s.looseEnds - len(s.chosen)) {
		return
	}
	if i == len(s.loose) {
		s.finish()
		return
	}
	ends, depth := s.graph.Ends(s.loose[i]), len(s.chosen)
	if end == len(ends) {
		bundle := s.result.Add(s.graph.Bundles[s.loose[i]].Label, 1, s.chosen[depth-end:])
		s.attach(i+1, 0, i+1 < len(s.loose) && s.loose[i+1] == s.loose[i])
		s.result.Remove(bundle)
		return
	}
	for x := s.origin[ends[end]]; x != packed.None && !s.done(); x = s.another[x] {
		spare := s.spareCopy(x)
		if tied && x < s.chosen[depth-len(ends)] || spare != packed.None && s.waitsForTwin(spare) {
			continue
		}
		if spare != packed.None {
			s.copies[spare].ends++
		}
		s.chosen = append(s.chosen, x)
		s.attach(i, end+1, tied && x == s.chosen[depth-len(ends)])
		if s.chosen = s.chosen[:depth]; spare != packed.None {
			s.copies[spare].ends--
		}
	}
}

// finish passes on a predecessor that is minimal as a subgraph.
func (s *Stepper) finish() {
	s.Effort += len(s.result.Nodes) * len(s.result.Nodes) / 4 // for asking the index
	switch {
	case len(s.growing) == 0:
		if s.Candidates++; s.withinBound() && s.isNew() && !s.forbidden() {
			s.stopped = !s.yield(s.variant.rule, s.result)
		}
	case s.allowed():
		s.grow()
	}
}

func (s *Stepper) isNew() bool {
	return s.matcher.Below(s.ctx, s.known, s.result, 0) == packed.None
}

// allowed tests the bound and the rule's conditions. More edges never mend either.
func (s *Stepper) allowed() bool { return s.withinBound() && !s.forbidden() }

func (s *Stepper) withinBound() bool {
	limit := s.bound.Multiplicity
	outside := limit.Set && s.result.Multiplicity() > limit.Max || s.bound.Path.Set && s.result.HasPathLongerThan(s.ctx, s.bound.Path.Max)
	s.Cut = s.Cut || outside
	return !outside
}

// forbidden is also true once the step is stopped, when no test before it can be trusted.
func (s *Stepper) forbidden() bool {
	r := s.variant.source
	return len(r.Unless) > 0 && r.Forbids(s.ctx, s.result.Plain(), s.variant.folded, s.matching) || s.done()
}
