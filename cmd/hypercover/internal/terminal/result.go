package terminal

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
)

// shortList is how many entries of a list are shown when the list is not what was asked for.
const shortList = 20

// VerdictStyle returns the colour of a verdict.
func VerdictStyle(v search.Verdict) Style {
	switch v {
	case search.Safe:
		return Good
	case search.Unsafe:
		return Bad
	case search.NoVerdict:
		return Strong
	}
	return Doubtful
}

// Verdict writes the result of check: the answer, then the trace or the proof, and any advice.
func (t *Terminal) Verdict(r *search.Result) {
	if !t.lead(r) {
		return
	}
	cut := false
	switch {
	case r.Verdict == search.Safe:
		cut = t.proof(r)
	case r.Verdict == search.SafeWithinBound && len(r.Basis) > 0:
		t.Paragraph("No run that stays inside the bound reaches a graph that contains " + patterns(len(r.Basis), r.System.Order))
		cut = t.graphs(r.Basis, shortList, nil)
	}
	if cut {
		t.Paragraph("To see them all, add --json or --out DIR.")
	}
	if len(r.Advice) > 0 {
		t.Paragraph("How far the check came, and what might help:")
	}
	for _, line := range r.Advice {
		t.flow("  - ", 4, words(line))
	}
	t.settings(r)
}

// Basis writes the result of basis: the answer, the trace if there is one, and every graph.
func (t *Terminal) Basis(r *search.Result) {
	if !t.lead(r) {
		return
	}
	var comment func(int) string
	if len(r.Links) == len(r.Basis) {
		comment = func(i int) string { return link(r, i) }
	}
	switch all := len(r.Basis) + len(r.Patterns); {
	case r.IsByPatterns() && r.Complete:
		t.Paragraph("The basis has " + Count(all, "pattern") + ":")
		t.patternList(r.AllPatterns(), all)
	case all > 0 && (r.IsByPatterns() || r.System.NeedsPatterns()):
		t.Paragraph("The basis is not complete. The search had found " + Count(all, "pattern") + ":")
		if t.patternList(r.AllPatterns(), shortList) {
			t.Paragraph("To see them all, add --json or --out DIR.")
		}
	case r.Complete:
		t.Paragraph("The basis has " + Count(len(r.Basis), "graph") + ":")
		t.graphs(r.Basis, len(r.Basis), comment)
	case len(r.Basis) > 0:
		t.Paragraph("The basis is not complete. The working set had " + Count(len(r.Basis), "graph") + ":")
		if t.graphs(r.Basis, shortList, comment) {
			t.Paragraph("To see them all, add --json or --out DIR.")
		}
	}
	t.settings(r)
}

// lead writes the answer and the trace, and reports whether more is wanted.
func (t *Terminal) lead(r *search.Result) bool {
	word := string(r.Verdict)
	if r.Verdict == search.NoVerdict {
		word = "no verdict"
	}
	t.Answer(VerdictStyle(r.Verdict), word, headline(r))
	if !t.Quiet && r.Trace != nil {
		t.trace(r.System, r.Trace)
	}
	return !t.Quiet
}

// headline is the reason, with the names of the model and the error where it has only their numbers.
func headline(r *search.Result) string {
	const longestError = 50
	if r.Trace == nil {
		return r.Reason
	}
	who, what := "initial graph "+strconv.Itoa(r.Trace.Initial+1), "error "+r.System.ErrorName(r.Trace.Error)
	rest, ok := strings.CutPrefix(r.Reason, who+" reaches "+what)
	if !ok {
		return r.Reason
	}
	if r.System.Name != "" && len(r.System.Initial) == 1 {
		who = r.System.Name
	}
	if text := strings.Join(shownPattern(r.System.ErrorPatterns()[r.Trace.Error]), " "); columns(text) <= longestError {
		what += ", " + text + ","
	}
	return who + " reaches " + what + rest
}

// link says how graph i of the basis leads to an error.
func link(r *search.Result, i int) string {
	l := r.Links[i]
	goal := "error " + r.System.ErrorName(l.Error)
	switch {
	case l.Guess:
		return "guessed"
	case len(l.Rules) == 0:
		return goal
	case l.To != graph.Undefined:
		goal = "graph " + strconv.Itoa(l.To+1)
	}
	return r.Way(l) + " -> " + goal
}

// settings writes what the result holds for. Only a terminal gets the time, so that saved output can be compared.
func (t *Terminal) settings(r *search.Result) {
	s := r.System
	if len(s.Errors) == 0 {
		return // the model was never loaded
	}
	rules := Count(len(s.Rules), "rule")
	if len(s.Setup) > 0 {
		rules += " and " + Count(len(s.Setup), "set-up rule")
	}
	text := fmt.Sprintf("%s; order: %s; matching: %s; bound: %s", rules, s.Order.Name(), s.Matching, s.Class())
	if t.out.live {
		text += "; " + Elapsed(r.Stats.Elapsed)
	}
	line := words(text)
	for i := range line {
		line[i].style = Faint
	}
	fmt.Fprintln(t.Out)
	t.flow("", 0, line)
}

// Elapsed writes a time with as many digits as a person cares for.
func Elapsed(d time.Duration) string {
	switch {
	case d < 10*time.Millisecond:
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	case d < time.Minute:
		return fmt.Sprintf("%.1f s", d.Seconds())
	}
	return d.Round(time.Second).String()
}
