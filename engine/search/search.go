package search

// Search is a backward search.
type Search struct{}
