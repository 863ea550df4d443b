// Package explore runs a system forwards, quickly: a Search goes breadth first
// and up to isomorphism, and a Walker takes seeded random runs. Both work on a
// Machine, which is a system compiled once. Every trace that they return has
// been replayed by the plain step.
//
// # Layout of a state
//
// An edge with no node or one node is a bit. The words of State.bits hold first
// the labels without nodes, then a row for each node with the labels of arity 1.
// Most of a rule's left side, and of its conditions, is then a few masks.
//
// All other edges are rows of State.links, sorted, each with a label, the nodes
// and a count. The rows have one width, that of the widest label. An edge that
// is a bit has a row too if it has parallel edges: that row counts the surplus.
//
// # The step
//
// A left side is compiled to a query (query.go), whose stages each bind nodes to
// slots and test what has become known (match.go). A step first gathers the
// changes of the main rule and of every match of its parts, and then makes them
// all (step.go). Rules that merge or have forall parts, and conflict-free matches
// at which a deleted edge may be another of the rule's edges, are left to the
// plain step of package rewrite (plain.go), as are errors under other orders
// than the subgraph order.
//
// In a system with very many rules, those that may apply are looked up (index.go).
//
// # Isomorphism
//
// A Search keeps each graph as a few bytes, with its nodes in an order that is
// canonical for nearly all graphs, under a hash that isomorphic graphs always
// share (normal.go). Where the hashes agree and the bytes do not, the plain
// isomorphism test decides, so the answer is exact for all graphs. Of matches that
// differ only in interchangeable nodes, a search takes one (twins.go).
//
// # Work
//
// Budgets count work, never time, so that results do not depend on the machine
// or on the number of goroutines. A unit is about one test of a node or an edge,
// some ten nanoseconds.
package explore
