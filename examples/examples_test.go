package examples_test

import (
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
	"github.com/hypercover/hypercover/examples"
)

// Arguments are a file, then pairs of a flag or a parameter and its value.
func TestBases(t *testing.T) {
	for args, want := range map[string]struct {
		size    int
		verdict search.Verdict
	}{
		"rights.lua":                             {4, search.Safe},
		"leader_election.lua n 2":                {19, search.Safe},
		"leader_election.lua":                    {38, search.Safe},
		"leader_election.lua n 4":                {65, search.Safe},
		"leader_election.lua n 5":                {101, search.Safe},
		"leader_election.lua n 6":                {147, search.Safe},
		"leader_election.lua n 7":                {204, search.Safe},
		"leader_election.lua n 10":               {451, search.Safe},
		"termination_detection.lua":              {101, search.Safe},
		"termination_detection.lua faulty true":  {69, search.Unsafe},
		"public_private_server.lua":              {14, search.SafeWithinBound},
		"public_private_server.lua --max-path 6": {16, search.SafeWithinBound},
		"public_private_server.lua --max-path 7": {18, search.SafeWithinBound},
		"transitive_closure.lua":                 {1, search.Safe},
		"dining_philosophers.lua":                {12, search.Safe},
		"burns.lua":                              {618, search.Safe},
		"firewall.lua --max-path 4":              {1337, search.SafeWithinBound},
		"firewall.lua --max-path 6":              {32313, search.SafeWithinBound},
	} {
		t.Run(args, func(t *testing.T) {
			if r := basis(t, load(t, strings.Fields(args)...)); len(r.Basis) != want.size || r.Verdict != want.verdict || len(r.Warnings) > 0 {
				t.Errorf("got %d graphs, %s, with warnings %q", len(r.Basis), r.Verdict, r.Warnings)
			}
		})
	}
}

const safe = -1

// shortest has the steps of a shortest trace, those of the set-up included.
var shortest = map[string]int{
	"rights.lua":                                safe,
	"leader_election.lua":                       safe,
	"termination_detection.lua":                 safe,
	"termination_detection.lua faulty true":     7,
	"public_private_server.lua":                 safe,
	"public_private_server.lua --max-path none": safe,
	"transitive_closure.lua":                    safe,
	"transitive_closure.lua guarded false":      2,
	"dining_philosophers.lua":                   safe,
	"dining_philosophers.lua n 50":              safe,
	"burns.lua":                                 safe,
	"burns.lua n 8":                             safe,
	"minsky.lua":                                3,
	"firewall.lua":                              safe,
	"ticket_lock.lua":                           safe,
	"ticket_lock.lua faulty true":               6,
	"petri_net.lua":                             safe,
	"petri_net.lua stages 25":                   safe,
	"petri_net.lua stages 1 faulty true":        6,
	"token_ring.lua":                            safe,
	"german.lua":                                safe,
	"german.lua faulty true":                    10,
	"lock_server.lua":                           safe,
	"lock_server.lua faulty true":               10,
	"two_phase_commit.lua":                      safe,
	"two_phase_commit.lua faulty true":          6,
	"heap.lua":                                  safe,
	"heap.lua faulty true":                      7,
}

func TestVerdicts(t *testing.T) {
	for args, steps := range shortest {
		t.Run(args, func(t *testing.T) {
			r := check(t, load(t, strings.Fields(args)...))
			if steps == safe && r.Verdict != search.Safe || steps != safe && (r.Verdict != search.Unsafe || len(r.Trace.Steps) != steps) {
				t.Fatalf("%s: %s", r.Verdict, r.Reason)
			}
			if verify(t, r); len(r.Warnings) > 0 {
				t.Errorf("warnings: %q", r.Warnings)
			}
		})
	}
}

func TestEveryExampleIsChecked(t *testing.T) {
	files, _ := fs.Glob(examples.FS, "*.lua")
	for _, file := range files {
		if _, ok := shortest[file]; !ok {
			t.Errorf("no test checks %s", file)
		}
	}
}

func TestADeepFaultInALargeNet(t *testing.T) {
	r := check(t, load(t, "petri_net.lua", "stages", "25", "faulty", "true"))
	if verify(t, r); r.Verdict != search.Unsafe {
		t.Errorf("%s: %s", r.Verdict, r.Reason)
	}
}

func TestTheCounterMachineCheatsOutsideTheBound(t *testing.T) {
	r := basis(t, load(t, "minsky.lua"))
	if r.Verdict != search.Unsafe || !slices.ContainsFunc(r.Trace.Steps, func(s trace.Step) bool { return s.Graph.LongestPath(t.Context()) > 2 }) {
		t.Errorf("%s: %s", r.Verdict, r.Reason)
	}
}

func TestCorpusModelsAreProvedWithoutABound(t *testing.T) {
	for name, idle := range map[string]int{"bakery-2": 3, "firewall-2": 1, "server-5": 0} {
		t.Run(name, func(t *testing.T) {
			r := check(t, corpusCase(t, name, "--max-path", "none"))
			if verify(t, r); r.Verdict != search.Safe || len(r.Warnings) != idle {
				t.Fatalf("%s, with warnings %q", r.Verdict, r.Warnings)
			}
			if name == "bakery-2" && !strings.Contains(r.Warnings[0], `"Process enters critical section if it has lowest ticket" never fires`) {
				t.Errorf("got %q", r.Warnings[0])
			}
		})
	}
}
