package graph

import (
	"errors"
	"fmt"
	"slices"
)

// Undefined is the image of an item that a partial morphism does not map.
const Undefined = -1

// Morphism is a partial hypergraph morphism.
type Morphism struct {
	Source, Target *Graph
	Nodes, Edges   []int // the image of each item of Source, or Undefined
}

// Unmapped returns n images that are all Undefined.
func Unmapped(n int) []int { return slices.Repeat([]int{Undefined}, n) }

// Identity returns the morphism from g to itself.
func Identity(g *Graph) *Morphism { return Inclusion(g, g) }

// Inclusion returns the morphism from g into a graph that starts with the items of g.
func Inclusion(g, into *Graph) *Morphism {
	return &Morphism{g, into, count(len(g.Nodes)), count(len(g.Edges))}
}

// Then returns the composition that applies f first and g after it.
func (f *Morphism) Then(g *Morphism) *Morphism {
	return &Morphism{f.Source, g.Target, compose(f.Nodes, g.Nodes), compose(f.Edges, g.Edges)}
}

func compose(first, second []int) []int {
	both := Unmapped(len(first))
	for x, y := range first {
		if y != Undefined {
			both[x] = second[y]
		}
	}
	return both
}

// Inverse maps each item of the target to its first preimage. It is a morphism if f is injective.
func (f *Morphism) Inverse() *Morphism {
	return &Morphism{f.Target, f.Source, invert(f.Nodes, len(f.Target.Nodes)), invert(f.Edges, len(f.Target.Edges))}
}

func invert(images []int, n int) []int {
	inverse := Unmapped(n)
	for x, y := range slices.Backward(images) {
		if y != Undefined {
			inverse[y] = x
		}
	}
	return inverse
}

// Preimages lists, for each of n items, the items whose image it is.
func Preimages(images []int, n int) [][]int {
	preimages := make([][]int, n)
	for x, y := range images {
		if y != Undefined {
			preimages[y] = append(preimages[y], x)
		}
	}
	return preimages
}

// IsTotal reports whether every item has an image.
func (f *Morphism) IsTotal() bool {
	return !slices.Contains(f.Nodes, Undefined) && !slices.Contains(f.Edges, Undefined)
}

// IsSurjective reports whether every item of the target is an image.
func (f *Morphism) IsSurjective() bool { return f.Inverse().IsTotal() }

// IsInjective reports whether no two items share an image.
func (f *Morphism) IsInjective() bool { return !repeats(f.Nodes) && !repeats(f.Edges) }

// MergesNodes reports whether two nodes share an image.
func (f *Morphism) MergesNodes() bool { return repeats(f.Nodes) }

func repeats(images []int) bool {
	sorted := slices.Clone(images)
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] != Undefined && sorted[i] == sorted[i-1] {
			return true
		}
	}
	return false
}

// Validate reports why f is no morphism, if it is none.
func (f *Morphism) Validate() error {
	fits := func(images []int, from, to int) bool {
		return len(images) == from && !slices.ContainsFunc(images, func(y int) bool { return y < Undefined || y >= to })
	}
	if !fits(f.Nodes, len(f.Source.Nodes), len(f.Target.Nodes)) || !fits(f.Edges, len(f.Source.Edges), len(f.Target.Edges)) {
		return errors.New("the mapping names items that its graphs do not have")
	}
	for i, j := range f.Edges {
		if j == Undefined {
			continue
		}
		from, to := f.Source.Edges[i], f.Target.Edges[j]
		if from.Label != to.Label {
			return fmt.Errorf("the mapping is no morphism: it sends an edge labelled %q to one labelled %q; leave it unmapped to replace it", from.Label, to.Label)
		}
		if !slices.Equal(from.Mapped(f.Nodes).Nodes, to.Nodes) {
			return fmt.Errorf("the mapping is no morphism: it sends an edge labelled %q to one that does not end at the images of its nodes; map those too, or leave the edge unmapped", from.Label)
		}
	}
	return nil
}
