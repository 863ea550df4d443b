// Package packed is the tuned representation of graphs, for the search alone.
// Nothing in it has a ceiling on nodes, edges, labels or arity, and each of its
// shortcuts is tested against package graph or package order.
//
// # Layout
//
// Labels are numbers, from an Alphabet. A bundle is all the edges with one label
// and one node sequence, stored once with a count. Under an injective map of
// nodes, different bundles go to different bundles; so matching only chooses
// nodes and compares counts. A port is a label together with a position in it.
//
// A View is a graph at work: flat arrays that one goroutine reuses for one
// candidate after another, with linked lists through them for "the bundles with
// this label" and "the ends at this node". A rejected candidate allocates nothing.
//
// A Graph is a graph at rest: a string of varints, which can be a map key.
//
//	nodes, edges, then for each bundle: label, count, its nodes
//
// The bundles are in normal order: the rarest label first, then always a bundle
// next to the earlier ones, with nodes numbered as they appear. Equal strings
// are isomorphic graphs. The converse holds unless colour refinement cannot tell
// two different choices apart, so it may save work but must decide nothing.
//
// Read as a program, that string matches the graph, bundle by bundle. An Index
// is a trie of such programs. To find a graph below a candidate, it runs them
// all at once, and shared beginnings are matched only once. The cost follows the
// number of parts of the candidate, and hardly the number of graphs in the index.
package packed
