package search

import (
	"context"

	"github.com/hypercover/hypercover/engine/packed"
)

// queue holds the waiting graphs, each once: by size, and first come, first served.
type queue struct {
	bySize  [][]candidate
	lowest  int // no graph is smaller
	len     int
	measure func(packed.Graph) int // stands in for the size, if set
	members map[packed.Graph]struct{}
}

func (q *queue) has(code []byte) bool {
	_, ok := q.members[packed.Graph(code)]
	return ok
}

func (q *queue) push(ctx context.Context, candidates ...candidate) error {
	if q.members == nil {
		q.members = map[packed.Graph]struct{}{}
	}
	for _, c := range candidates {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if q.members[c.graph] = struct{}{}; len(q.members) == q.len {
			continue
		}
		size := c.graph.Size()
		if q.measure != nil {
			size = q.measure(c.graph)
		}
		for len(q.bySize) <= size {
			q.bySize = append(q.bySize, nil)
		}
		q.bySize[size], q.lowest = packed.Append(q.bySize[size], c), min(q.lowest, size)
		q.len++
	}
	return nil
}

// smallest returns up to n graphs of the least size, from a queue that is not empty.
func (q *queue) smallest(n int) []candidate {
	for len(q.bySize[q.lowest]) == 0 {
		q.bySize[q.lowest] = nil
		q.lowest++
	}
	return q.bySize[q.lowest][:min(n, len(q.bySize[q.lowest]))]
}

// pop removes the first graph that smallest returned.
func (q *queue) pop() {
	delete(q.members, q.bySize[q.lowest][0].graph)
	q.bySize[q.lowest] = q.bySize[q.lowest][1:]
	q.len--
}
