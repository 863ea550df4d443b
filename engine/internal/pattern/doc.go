// Package pattern searches backwards over patterns that say what is absent as
// well as what is there. It serves the whole language, and gives `check` its
// proofs for protocols and `basis` its patterns.
//
// A pattern is split into cubes: distinct nodes, with literals on them. A literal
// says that there are at least k edges with a label, or that a condition has a
// match, or the opposite. Conditions thus become labels of their own, called
// defined predicates (condition.go).
//
// The backward step is a question to a small solver: can a graph that has none of
// the cubes known so far have this cube after this rule? What is true afterwards is
// a formula in what was true before (after.go). "No match" is spelt out only over the
// nodes at hand, which are those of the rule and the cube; "some match" brings a
// witness to hand (witness.go). So the step loses nodes that nobody has named, and
// never an edge between named ones. A "no" is certain. A "yes" is a small graph.
//
// Basis adds the part of that graph which the question needed, until all answers
// are no. A Prover instead guesses a cheapest part of it that no graph of a sample
// has (guess.go), as Cubicle does: Conchon et al., "Invariants for Finite Instances
// and Beyond". It guesses in languages of growing size, and an attempt in one of them
// ends in a proof, or fails when its guesses cannot keep an error away (attempt.go).
//
// Samples only steer. A proof rests on the answers of the solver, on the sorts, and
// on no initial graph having a pattern, and package verify checks all three again.
//
// Work is counted in units of about 15 ns, the same on every machine.
package pattern
