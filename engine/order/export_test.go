package order

import (
	"context"

	"github.com/hypercover/hypercover/engine/graph"
)

// ShortenChains is for the tests outside the package.
func ShortenChains(large, small *graph.Graph) *graph.Morphism { return shortenChains(large, small) }

// IsMinorOfWhole is the minor test without filters and without shortening.
func IsMinorOfWhole(small, large *graph.Graph) bool {
	return searchMinor(context.Background(), large, small) != nil
}
