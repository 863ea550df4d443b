package verify

import (
	"cmp"
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// followLinks goes back along the rules that the result's links name. They only say where to look.
func (w *ways) followLinks() error {
	basis, links := w.result.Basis, w.result.Links
	nearest := make([]int, len(links))
	for i := range nearest {
		nearest[i] = i
	}
	slices.SortStableFunc(nearest, func(i, j int) int { return cmp.Compare(links[i].Steps, links[j].Steps) })
	for _, i := range nearest {
		var leading []*graph.Graph
		switch link := links[i]; {
		case w.leads[i] || slices.ContainsFunc(link.Rules, func(r int) bool { return r < 0 || r >= len(w.sys.Rules) }):
			continue
		case link.To >= 0 && link.To < len(basis) && w.leads[link.To]:
			leading = basis[link.To : link.To+1]
		case link.Error >= 0 && link.Error < len(w.sys.Errors):
			leading = w.sys.Errors[link.Error : link.Error+1]
		}
		for n, r := range slices.Backward(links[i].Rules) {
			var err error
			if leading, err = w.back(leading, w.sys.Rules[r], w.within(basis[i], links[i].Rules[:n])); err != nil {
				return err
			}
		}
		if k, err := order.FirstBelow(w.ctx, w.sys.Order, leading, basis[i]); err != nil {
			return err
		} else if k != graph.Undefined {
			if err := w.mark(i); err != nil {
				return err
			}
		}
	}
	return nil
}

// within returns a test that fails for graphs with more nodes or edges than the rules can make of g.
func (w *ways) within(g *graph.Graph, rules []int) func(*graph.Graph) bool {
	gain, nodes := Gain{}, len(g.Nodes)
	for _, i := range rules {
		r := w.sys.Rules[i]
		if len(r.Forall) > 0 {
			return func(*graph.Graph) bool { return true }
		}
		for label, n := range Gains(w.sys, r)[0] {
			gain[label] += n
		}
		for _, origin := range r.Morphism.Inverse().Nodes {
			if origin == graph.Undefined {
				nodes++
			}
		}
	}
	return func(h *graph.Graph) bool {
		return len(h.Nodes) <= nodes && !slices.ContainsFunc(h.Edges, func(e graph.Edge) bool { return h.Count(e.Label) > g.Count(e.Label)+gain[e.Label] })
	}
}

// back returns the minimal predecessors of some graphs by one rule that are wanted and inside the bound.
func (w *ways) back(graphs []*graph.Graph, r *rewrite.Rule, wanted func(*graph.Graph) bool) ([]*graph.Graph, error) {
	var found graph.Set
	for _, g := range graphs {
		err := w.before(g, r, func(p *graph.Graph) error {
			if !wanted(p) {
				return nil
			}
			inside, err := w.sys.Class().Contains(w.ctx, p)
			if inside {
				found.Add(w.ctx, p)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(found.Graphs, bySize)
	return order.Minimize(w.ctx, w.sys.Order, found.Graphs)
}

func bySize(a, b *graph.Graph) int { return cmp.Compare(a.Size(), b.Size()) }
