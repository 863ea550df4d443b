package examples_test

import (
	"io"
	"slices"
	"strconv"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/lua"
)

// load reads a model as the command would, given its arguments.
func load(t testing.TB, args ...string) *engine.System {
	t.Helper()
	var overrides lua.Overrides
	config := lua.Config{Params: map[string]string{}, Stdout: io.Discard, Stderr: io.Discard}
	for i := 1; i < len(args); i += 2 {
		switch flag, value := args[i], args[i+1]; flag {
		case "--errors":
			overrides.Errors = value
		case "--order":
			overrides.Order = value
		case "--matching":
			overrides.Matching = value
		case "--max-path":
			overrides.MaxPath = &order.Limit{}
			if n, err := strconv.Atoi(value); err == nil {
				*overrides.MaxPath = order.AtMost(n)
			}
		default:
			config.Params[flag] = value
		}
	}
	runtime := lua.New(config)
	t.Cleanup(runtime.Close)
	model, err := runtime.LoadModel(t.Context(), args[0], overrides)
	if err != nil {
		t.Fatal(err)
	}
	return model.System
}

func basis(t testing.TB, sys *engine.System) *engine.Result {
	t.Helper()
	r, err := engine.Basis(t.Context(), sys, engine.Options{})
	if err != nil || !r.Complete {
		t.Fatalf("no complete basis: %v", err)
	}
	return r
}

func check(t testing.TB, sys *engine.System) *engine.Result {
	t.Helper()
	r, err := engine.Check(t.Context(), sys, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func verify(t testing.TB, r *engine.Result) {
	t.Helper()
	if _, err := engine.Verify(t.Context(), r, 0); err != nil {
		t.Fatalf("verify: %v", err)
	}
}

func corpusCase(t testing.TB, name string, further ...string) *engine.System {
	t.Helper()
	cases := enginetest.Cases(t)
	return load(t, append(cases[slices.IndexFunc(cases, func(c enginetest.Case) bool { return c.Name == name })].Args, further...)...)
}

func TestCorpus(t *testing.T) {
	for _, c := range enginetest.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			sys := load(t, c.Args...)
			r := basis(t, sys)
			enginetest.SameGraphs(t, r.Basis, enginetest.Expected(t, c.Name))
			if !slices.Contains(c.Verdicts, string(r.Verdict)) {
				t.Errorf("got verdict %q, want one of %q", r.Verdict, c.Verdicts)
			}
			if c.Size < 100 || c.Size < 1000 && enginetest.Thorough() {
				verify(t, r)
			}
			if len(sys.Initial) == 0 {
				return
			}
			checked := check(t, sys)
			verify(t, checked)
			if weak := r.Verdict == search.SafeWithinBound || r.Verdict == search.UnsafeIfLossy; checked.Verdict != r.Verdict && (!weak || checked.Verdict != search.Safe && checked.Verdict != search.Unsafe) {
				t.Errorf("check says %s, basis %s", checked.Verdict, r.Verdict)
			}
		})
	}
}
