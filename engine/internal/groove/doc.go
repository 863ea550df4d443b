// Package groove reads the grammars of GROOVE, and translates them into systems
// with the same steps. What has no exact translation is refused by name.
//
// Reading gives a Grammar: its settings (properties.go), type graph (types.go),
// start graph (start.go) and rules (rule.go, level.go), whose labels are prefixes (label.go)
// before a regular expression (path.go). Translation then has three stages:
//
//   - What a rule matches becomes a formula (formula.go, match.go), in which any two
//     nodes may be one unless it says otherwise. Priorities, the dangling check and
//     quantifiers that change nothing are all conditions in it.
//   - What a rule changes is added, which gives one step for each case (step.go). The
//     notation deletes and merges only nodes that differ from the others, so a step
//     is split by the ways in which those coincide (coincide.go, merge.go).
//   - Each step is written in the notation (write.go). A node gets a plain name if it
//     is known to differ from the others (marks.go), and a "?" otherwise.
//
// Types and flags become edges with one end, labelled "type:A" and "flag:a". Under
// a type graph a node has an edge for its type and for each supertype.
package groove
