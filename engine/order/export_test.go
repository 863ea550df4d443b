package order

import "github.com/hypercover/hypercover/engine/graph"

// ShortenChains is for the tests outside the package.
func ShortenChains(large, small *graph.Graph) *graph.Morphism { return shortenChains(large, small) }
