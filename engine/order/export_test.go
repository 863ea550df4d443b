package order

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
)

// ShortenChains is for the tests outside the package.
func ShortenChains(large, small *graph.Graph) *graph.Morphism {
	return Of(Minor).shortenChains(large, small)
}

// IsMinorOfWhole is the minor test without filters and without shortening.
func IsMinorOfWhole(small, large *graph.Graph) bool {
	return Of(Minor).searchMinor(context.Background(), large, small) != nil
}
