package lua_test

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/lua"
)

func shippedOrder(t testing.TB, name string) string {
	return filepath.Join(enginetest.Root(t), "scripts", "hypercover", "orders", name+".lua")
}

func orderExample(t testing.TB, name string) string {
	return filepath.Join(enginetest.Root(t), "examples", "orders", name+".lua")
}

func modelUnder(t testing.TB, path, order string) *system.System {
	t.Helper()
	rt := lua.New(lua.Config{})
	t.Cleanup(rt.Close)
	model, err := rt.LoadModel(t.Context(), path, lua.Overrides{Order: order})
	if err != nil {
		t.Fatal(err)
	}
	return model.System
}

// basisUnder also fails on a warning from the quick round of the laws.
func basisUnder(t *testing.T, path, order string) *engine.Result {
	t.Helper()
	r, err := engine.Basis(t.Context(), modelUnder(t, path, order), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !r.Complete || strings.Contains(strings.Join(r.Warnings, "\n"), "hypercover laws") {
		t.Fatalf("complete: %v, with warnings %q", r.Complete, r.Warnings)
	}
	return r
}

func TestOrdersInLuaGiveTheCorpusBases(t *testing.T) {
	t.Parallel()
	for _, c := range enginetest.Cases(t) {
		if filepath.Base(filepath.Dir(c.Args[0])) != "small" || c.Size > 25 && !enginetest.Thorough() { // the larger ones take too long for every run
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			r := basisUnder(t, c.Args[0], shippedOrder(t, c.Uses[0]))
			enginetest.SameGraphs(t, r.Basis, enginetest.Expected(t, c.Name))
			if !slices.Contains(c.Verdicts, string(r.Verdict)) {
				t.Errorf("got verdict %q, want one of %q", r.Verdict, c.Verdicts)
			}
		})
	}
}

func TestLawsOfTheShippedOrders(t *testing.T) {
	t.Parallel()
	for name, want := range map[string][]laws.Law{
		"subgraph": nil, "induced": nil, "minor": nil, "induced_minor": nil,
		"topological_minor": {laws.Preservation, laws.Closure},
	} {
		if !enginetest.Thorough() && name != "subgraph" {
			continue // the manual's page on orders runs two more
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rt := lua.New(lua.Config{})
			defer rt.Close()
			o, err := rt.LoadOrder(t.Context(), shippedOrder(t, name))
			if err != nil {
				t.Fatal(err)
			}
			report, err := laws.Check(t.Context(), o, laws.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var got []laws.Law
			for _, outcome := range report.Outcomes {
				if outcome.Counterexample != nil {
					got = append(got, outcome.Law)
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("want %q to fail, got\n%s", want, report)
			}
		})
	}
}

func TestTheExampleOfANewOrder(t *testing.T) {
	t.Parallel()
	files, secrecy := orderExample(t, "files"), orderExample(t, "secrecy")
	if r := basisUnder(t, files, "subgraph"); r.Verdict != search.UnsafeIfLossy {
		t.Errorf("under the subgraph order, got %s", r.Verdict)
	}
	model := modelUnder(t, files, secrecy)
	if report, err := laws.Check(t.Context(), model.Order, laws.Options{Model: model}); err != nil || report.Answer() != "pass" {
		t.Errorf("got %v, %v", report, err)
	}
	if r := basisUnder(t, files, secrecy); r.Verdict != search.SafeWithinBound {
		t.Errorf("under the new order, got %s", r.Verdict)
	}
}

func TestCheckLaws(t *testing.T) {
	t.Parallel()
	rt := lua.New(lua.Config{Stdout: io.Discard})
	defer rt.Close()
	if err := rt.Run(t.Context(), filepath.Join("testdata", "laws", "check_laws.lua")); err != nil {
		t.Fatal(err)
	}
}

func BenchmarkQuickLaws(b *testing.B) {
	for _, name := range []string{"subgraph", "induced", "minor", "topological_minor"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := laws.Quick(b.Context(), modelUnder(b, orderExample(b, "files"), shippedOrder(b, name))); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
