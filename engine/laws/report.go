package laws

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// Law is a condition on an order. Its value is its name in JSON and in Lua.
type Law string

// The laws, in the order in which they are tried.
const (
	Steps           Law = "steps"
	Antisymmetry    Law = "antisymmetry"
	Leq             Law = "leq"
	Preservation    Law = "preservation"
	Closure         Law = "closure"
	Complements     Law = "complements"
	DownwardClosure Law = "downward-closure"
	Conditions      Law = "conditions"
	Compatibility   Law = "compatibility"
)

// All returns every law.
func All() []Law {
	return []Law{Steps, Antisymmetry, Leq, Preservation, Closure, Complements, DownwardClosure, Conditions, Compatibility}
}

func (l Law) describe() (title, consequence string) {
	const missed = "the search can miss predecessors, and a verdict of safe or safe-within-bound may be wrong"
	switch l {
	case Steps:
		return "well-defined steps", "the steps define no order that a search can use, and a verdict of safe or safe-within-bound may be wrong"
	case Antisymmetry:
		return "antisymmetry", "the basis is not unique: of graphs that are below each other, the search keeps the one that it meets first"
	case Leq:
		return "agreement of leq with steps", "the search mixes two orders, and a verdict of safe or safe-within-bound may be wrong"
	case Preservation:
		return "preservation by total pushouts", "the basis may hold graphs that reach no error, and a safe system may go unproved"
	case Closure:
		return "pushout closure", missed
	case Complements:
		return "minimal pushout complements", missed
	case DownwardClosure:
		return "downward closure of Q", "the search can drop a graph that stands for others inside Q, and a verdict of safe-within-bound may be wrong"
	case Conditions:
		return "preservation of unless", missed
	default:
		return "compatibility", "the basis is that of a lossy system, which may also step down the order: safe still holds, but the verdict may be unsafe-if-lossy"
	}
}

// Title names the law in the paper's words.
func (l Law) Title() string {
	title, _ := l.describe()
	return title
}

// Consequence says, in a clause, what a failure means for a search and its verdict.
func (l Law) Consequence() string {
	_, consequence := l.describe()
	return consequence
}

// Status is what became of a law.
type Status string

const (
	// Passed means that no counterexample was found.
	Passed Status = "passed"
	// Failed comes with a counterexample.
	Failed Status = "failed"
	// Missing is for an order that needs further pushout complements and gives
	// none. The framework applies to it, but its definition is not finished.
	Missing Status = "missing"
	// Skipped means that there was nothing to try.
	Skipped Status = "skipped"
)

// Outcome is what was tried for one law, and what was found.
type Outcome struct {
	Law            Law
	Status         Status
	Small          int    // the cases tried smallest first
	UpTo           int    // they hold every case in which no graph has more nodes and edges than this
	Random         int    // the cases tried at random
	Reason         string // why the law was skipped
	Counterexample *Counterexample
}

// Explanation says what is wrong and what follows from it, or else what was tried.
func (o Outcome) Explanation() string {
	if o.Counterexample == nil {
		return o.tried()
	}
	return o.Counterexample.Summary + " As a result, " + o.Law.Consequence() + "."
}

// Report is the outcome of every law.
type Report struct {
	Order    string
	Labels   []graph.Label
	Matching rewrite.Matching
	Seed     uint64
	Size     int // of the random graphs
	Outcomes []Outcome
}

// Passed reports whether no law failed.
func (r *Report) Passed() bool { return len(r.with(Failed)) == 0 }

// with returns the titles of the laws that have the status.
func (r *Report) with(status Status) (titles []string) {
	for _, o := range r.Outcomes {
		if o.Status == status {
			titles = append(titles, o.Law.Title())
		}
	}
	return titles
}

// Cases returns the number of cases that were tried.
func (r *Report) Cases() (n int) {
	for _, o := range r.Outcomes {
		n += o.Small + o.Random
	}
	return n
}

// Summary gives the answer in one sentence.
func (r *Report) Summary() string {
	switch r.Answer() {
	case "fail":
		return fmt.Sprintf("order %q breaks %s", r.Order, strings.Join(r.with(Failed), ", "))
	case "incomplete":
		return fmt.Sprintf("order %q kept the paper's laws in %d cases, which is no proof, but do not search with it until it has a complements function", r.Order, r.Cases())
	}
	return fmt.Sprintf("order %q kept the laws in %d cases, which is no proof", r.Order, r.Cases())
}

// Answer is "fail" if a law failed, "incomplete" if the order lacks its complements, and otherwise "pass".
func (r *Report) Answer() string {
	switch {
	case !r.Passed():
		return "fail"
	case len(r.with(Missing)) > 0:
		return "incomplete"
	}
	return "pass"
}

// String writes the answer, the summary and the details. It is safe to print on a terminal.
func (r *Report) String() string {
	return strings.ToUpper(r.Answer()) + "  " + source.Printable(r.Summary()) + "\n\n" + r.Details()
}

// Details says what was tried for each law, and shows each counterexample. It is safe to print on a terminal.
func (r *Report) Details() string {
	var lines []string
	for _, o := range r.Outcomes {
		lines = append(lines, fmt.Sprintf("  %-8s %-31s %s", o.Status, o.Law.Title(), o.tried()))
	}
	labels := make([]string, len(r.Labels))
	for i, label := range r.Labels {
		labels[i] = fmt.Sprintf("%s/%d", notation.Label(label.Name), label.Arity)
	}
	if len(labels) == 0 {
		labels = []string{"none"}
	}
	lines = append(lines, "", fmt.Sprintf("Labels %s; %s matching; seed %d. A size counts nodes and edges.", strings.Join(labels, " "), r.Matching, r.Seed))
	if r.Passed() {
		lines = append(lines, "Larger graphs and other labels were not tried, nor whether this is a well-quasi-order on Q.")
	}
	for _, o := range r.Outcomes {
		if c := o.Counterexample; c != nil {
			lines = slices.Concat(lines, []string{"", "Counterexample to " + o.Law.Title(), ""}, c.lines(), []string{""}, wrap(o.Explanation()))
		}
	}
	for i, line := range lines {
		lines[i] = source.Printable(line)
	}
	return strings.Join(lines, "\n")
}

func (o Outcome) tried() string {
	switch {
	case o.Status == Skipped:
		return o.Reason
	case o.Counterexample == nil:
		return fmt.Sprintf("%d small cases (all up to size %d), %d at random", o.Small, o.UpTo, o.Random)
	case o.Counterexample.argued:
		return "by argument"
	case o.Counterexample.Smallest:
		return fmt.Sprintf("at case %d, the smallest that fails", o.Small)
	}
	return fmt.Sprintf("at case %d, then shrunk", o.Small+o.Random)
}

// wrap breaks a paragraph into indented lines.
func wrap(text string) (lines []string) {
	const width = 96
	line := " "
	for word := range strings.SplitSeq(text, " ") {
		if len(line)+len(word) >= width && line != " " {
			lines, line = append(lines, line), " "
		}
		line += " " + word
	}
	return append(lines, line)
}
