package lua

import (
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/search"
)

func example(t testing.TB, name string) string {
	return filepath.Join(enginetest.Root(t), "examples", name)
}

func basisOf(t testing.TB, params map[string]string, path string, overrides Overrides) *engine.Result {
	t.Helper()
	model, err := newRuntime(t, Config{Params: params}).LoadModel(t.Context(), path, overrides)
	must(t, err)
	result, err := engine.Basis(hangGuard(t), model.System, engine.Options{Policy: model.Policy})
	must(t, err)
	return result
}

func TestTokenRingFailsWithTooManyTokens(t *testing.T) {
	for i := range 3 * 3 * 2 {
		n, tokens, capacity := 1+i%3, 1+i/3%3, 1+i/9
		params := map[string]string{"n": strconv.Itoa(n), "tokens": strconv.Itoa(tokens), "capacity": strconv.Itoa(capacity)}
		want := search.Safe
		if min(n, tokens) > capacity {
			want = search.Unsafe
		}
		if got := basisOf(t, params, example(t, "token_ring.lua"), Overrides{}).Verdict; got != want {
			t.Errorf("%v: got %s, want %s", params, got, want)
		}
	}
}

func TestTokenRingTable(t *testing.T) {
	var out strings.Builder
	must(t, newRuntime(t, Config{AllowIO: true, Stdout: &out}).Run(hangGuard(t), example(t, "scripts/token_ring_table.lua")))
	if want := "capacity 3: unsafe with 4 tokens"; !strings.Contains(out.String(), want) {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestGrowingPathsStopsAnEndlessSearch(t *testing.T) {
	policy := example(t, "policies/growing_paths.lua")
	result := basisOf(t, nil, example(t, "token_ring.lua"), Overrides{Order: "subgraph", Policy: policy})
	if result.Verdict != search.Unknown || !strings.Contains(result.Reason, "paths have grown for 4 rounds") {
		t.Errorf("got %s: %s", result.Verdict, result.Reason)
	}
	if result := basisOf(t, nil, example(t, "token_ring.lua"), Overrides{Policy: policy}); !result.Complete {
		t.Errorf("it stopped a search that ends: %s", result.Reason)
	}
}

func TestInvariantsOfAProofHoldForwards(t *testing.T) {
	models := []string{example(t, "firewall.lua"), example(t, "public_private_server.lua"), example(t, "ticket_lock.lua")}
	config := Config{AllowIO: true, Args: models}
	must(t, newRuntime(t, config).Run(hangGuard(t), filepath.Join("testdata", "models", "lib", "invariants.lua")))
}

// BenchmarkRightsWithStepsOnly includes loading, and the quick round of the laws.
func BenchmarkRightsWithStepsOnly(b *testing.B) {
	for b.Loop() {
		result := basisOf(b, nil, example(b, "rights.lua"), Overrides{Order: "testdata/models/lib/steps_only.lua"})
		enginetest.SameGraphs(b, result.Basis, basisOf(b, nil, example(b, "rights.lua"), Overrides{}).Basis)
	}
}

func BenchmarkLoadRing(b *testing.B) {
	for _, n := range []string{"3", "10000"} {
		b.Run(n, func(b *testing.B) {
			path := example(b, "token_ring.lua")
			for b.Loop() {
				rt := New(Config{Params: map[string]string{"n": n}})
				_, err := rt.LoadModel(b.Context(), path, Overrides{})
				must(b, err)
				rt.Close()
			}
		})
	}
}
