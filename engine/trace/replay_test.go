package trace_test

import (
	"errors"
	"strings"
	"testing"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

func TestReplayNamesTheGap(t *testing.T) {
	sys := &system.System{Order: order.Subgraph, Initial: et.Graphs("A(a) Lock(a)"), Errors: et.Graphs("C(x)"),
		Rules: []*rewrite.Rule{et.Rule("one", "A(x) => B(x)", "Lock(x)"), et.Rule("two", "B(x) => x C(y)")}}
	// A run is its first graph, then a rule or ~ with a graph for each step.
	for run, want := range map[string]string{
		"A(a) Lock(a); ~ A(a); one B(a); two a C(b)": "",
		"A(z) Lock(z); ~ A(y); one B(x); two w C(v)": "",
		"A(a); one B(a); two a C(b)":                 "does not start at initial graph 1",
		"A(a) Lock(a); one B(a) Lock(a)":             "step 1 of the trace does not follow",
		"A(a) Lock(a); ~ A(a); two a C(b)":           "step 2 of the trace does not follow",
		"A(a) Lock(a); ~ A(a); two B(a); two a C(b)": "step 2 of the trace does not follow",
		"A(a) Lock(a); ~ A(a); one B(a); two C(a)":   "step 3 of the trace does not follow",
		"A(a) Lock(a); ~ C(a)":                       "not below the one before",
		"A(a) Lock(a); ~ A(a); one B(a)":             "is not above error 1",
	} {
		items := strings.Split(run, "; ")
		given := &trace.Trace{Start: et.Graph(items[0])}
		for _, item := range items[1:] {
			rule, text, _ := strings.Cut(item, " ")
			given.Steps = append(given.Steps, trace.Step{Rule: rule, Lossy: rule == "~", Graph: et.Graph(text)})
		}
		replayed, err := trace.Replay(t.Context(), sys, given)
		if _, gap := errors.AsType[*trace.Gap](err); gap != (want != "") || gap && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", run, err)
		} else if !gap && (replayed.Found.Validate() != nil || replayed.Steps[1].Match.Validate() != nil || replayed.Steps[2].Track.Validate() != nil) {
			t.Errorf("%s: the morphisms do not fit", run)
		}
	}
}
