package laws

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
)

// liken finds the lone edges on which the order is like no declared one and, if
// it seems local, the declared orders between which it lies.
func (s *suite) liken() (err error) {
	var lists order.Declaration
	for _, c := range s.conducts {
		if c.merges {
			lists.Contract = append(lists.Contract, c.label.Name)
		} else if !c.removes {
			lists.Keep = append(lists.Keep, c.label.Name)
		}
	}
	nearest := order.On(order.Declare(lists), s.labels)
	for _, l := range s.allLones() {
		if same, err := s.haveSteps([]*lone{l}, nearest); err != nil {
			return err
		} else if !same || slices.ContainsFunc(l.steps, isForeign) {
			s.unusual = append(s.unusual, l.graph)
		}
	}
	if len(s.suspects) > 0 || s.tooLargeToTry != nil {
		return nil
	}
	// The ends of a wide edge were not tried in every partition.
	untried := !order.Of(s.order).Declared() && slices.ContainsFunc(s.conducts, func(c *conduct) bool { return c.merges && c.label.Arity > widest })
	if len(s.unusual) == 0 && order.Of(nearest).Proved() && !untried {
		s.likeness = order.Likeness{Floor: nearest, Envelope: nearest, Exact: true}
		return nil
	}
	if len(lists.Contract) > 0 {
		lists.Keep = nil // the index serves only one of the lists
	}
	blind, createsNodes := s.replaced()
	merges := false
	for _, label := range blind {
		if s.conductOf[label] == nil {
			return nil // nothing is known of what the order does with that label
		}
		merges = merges || s.conductOf[label].merges
	}
	if !createsNodes && !merges { // an envelope could not contract an edge that it does not see
		s.likeness = order.Likeness{Envelope: order.On(order.Declare(lists), s.labels), Blind: blind}
	}
	if s.deletesNodes() {
		s.likeness.Floor, err = s.floor()
	}
	return err
}

// replaced returns the labels of the edges that steps turn into others, and of
// those. It also reports whether a step creates a node.
func (s *suite) replaced() (labels []string, createsNodes bool) {
	for _, l := range s.allLones() {
		for _, f := range l.steps {
			if !isForeign(f) {
				continue
			}
			createsNodes = createsNodes || slices.Contains(f.Inverse().Nodes, graph.Undefined)
			for _, label := range graph.Labels(f.Source, f.Target) {
				labels = append(labels, label.Name)
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(labels))), createsNodes
}

// floor returns a declared order that has only steps of this one, which deletes nodes.
func (s *suite) floor() (order.Order, error) {
	var lists order.Declaration
	for _, c := range s.conducts {
		deletes, err := s.haveSteps(c.lones, order.Subgraph)
		contracts := deletes && c.merges && c.label.Arity <= widest
		if contracts {
			contracts, err = s.haveSteps(c.lones, order.Minor)
		}
		switch {
		case err != nil:
			return nil, err
		case contracts:
			lists.Contract = append(lists.Contract, c.label.Name)
		case !deletes:
			lists.Keep = append(lists.Keep, c.label.Name)
		}
	}
	if len(lists.Keep) > 0 {
		lists.Contract = nil
	}
	return order.On(order.Declare(lists), s.labels), nil
}
