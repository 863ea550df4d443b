package trace_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

func TestRunsWithSetUpStepsAndConditions(t *testing.T) {
	sys := &system.System{
		Matching: rewrite.Injective, Simple: rewrite.Facts{All: true}, Initial: et.Graphs("Up() Up()"),
		Setup: []*rewrite.Rule{et.Rule("add", "=> Key(k) Owned(k)")},
		Rules: []*rewrite.Rule{et.Rule("stop", "Up() =>"), et.Rule("lose", "Owned(k) => k | !Up()")},
	}
	lost, err := notation.ParsePattern("Key(k) !Owned(k)")
	if err != nil {
		t.Fatal(err)
	}
	sys.SetErrors([]*rewrite.Pattern{lost})
	if sys, err = sys.Ready(t.Context()); err != nil {
		t.Fatal(err)
	}
	step := func(rule, g string) trace.Step {
		return trace.Step{Rule: rule, Setup: rule == "add", Graph: et.Graph(g)}
	}
	add, stop, lose := step("add", "Up() Key(a) Owned(a)"), step("stop", "Key(b) Owned(b)"), step("lose", "Key(c)")

	run, err := trace.FromRun(t.Context(), sys, 0, []trace.Step{add, stop, lose, stop})
	if err != nil {
		t.Fatal(err)
	}
	if got := notation.Graph(run.Folded().Start); got != "Up() Key(k1) Owned(k1)" || len(run.Steps) != 3 || notation.Graph(run.Last()) != "Key(k1)" {
		t.Errorf("got %d steps, from %s to %s", len(run.Steps), got, notation.Graph(run.Last()))
	}

	unmarked, marked := add, stop
	unmarked.Setup, marked.Setup = false, true
	for want, steps := range map[string][]trace.Step{
		"step 2 of the trace is marked as set-up":                     {step("stop", ""), step("add", "Key(a) Owned(a)"), lose},
		`step 1 of the trace does not follow: no match of a rule "ad`: {unmarked, stop, lose},
		`step 2 of the trace does not follow: no match of a rule "st`: {add, marked, lose},
		`step 2 of the trace does not follow: no match of a rule "lo`: {add, step("lose", "Up() Key(a)")},
		"is not above error 1, Key(k) !Owned(k)":                      {add, stop},
	} {
		_, err := trace.Replay(t.Context(), sys, &trace.Trace{Start: run.Start, Steps: slices.Clone(steps)})
		if _, isGap := errors.AsType[*trace.Gap](err); !isGap || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
