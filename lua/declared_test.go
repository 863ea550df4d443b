package lua_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/resultjson"
	"github.com/hypercover/hypercover/lua"
)

// asSteps is an order file with the steps that two lists stand for. Its leq only saves time.
const asSteps = `local hc = require "hypercover"
local keep, contract = {}, {}
for _, label in ipairs { %[1]s } do keep[label] = true end
for _, label in ipairs { %[2]s } do contract[label] = true end
local dangling, declared = require "hypercover.orders.parts.dangling", hc.order { keep = { %[1]s }, contract = { %[2]s } }
return hc.order {
  steps = function(g)
    local down = {}
    for _, e in ipairs(g:edges()) do
      if not keep[e.label] then down[#down + 1] = g:delete_edge(e) end
      for _, f in ipairs(contract[e.label] and g:contractions(e) or {}) do down[#down + 1] = f end
    end
    for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
    return down
  end,
  leq = function(a, b) return declared:leq(a, b) end,
  complements = next(keep) and function(complement, bound)
    local kept = {}
    for _, label in ipairs(bound.labels) do kept[#kept + 1] = keep[label.name] and label or nil end
    return dangling(complement, { labels = kept, multiplicity = bound.multiplicity, path = bound.path })
  end,
}`

// twoForms is a random system under random lists, declared and written as steps.
type twoForms struct{ declared, written *engine.System }

func randomForms(t *rapid.T, dir string) twoForms {
	kind := et.Kind{Order: order.Minor}
	if et.Draw(t, 2) == 0 {
		kind = et.Kind{Order: order.Induced, Matching: rewrite.Matching(et.Draw(t, 2)), Unless: et.Draw(t, 2) == 0}
	}
	sys := et.RandomSystem(t, kind, 3)
	var names []string
	for _, label := range append(sys.Labels(), graph.Label{Name: "Absent"}) {
		if et.Draw(t, 2) == 0 {
			names = append(names, fmt.Sprintf("%q", label.Name))
		}
	}
	keep, contract := strings.Join(names, ", "), ""
	if kind.Order == order.Minor {
		if keep, contract = "", keep; len(names) < len(sys.Labels()) {
			sys.Bound.Path = order.AtMost(1 + et.Draw(t, 3))
		}
	}
	t.Logf("keep %s; contract %s", keep, contract)
	rt := lua.New(lua.Config{})
	t.Cleanup(rt.Close)
	under := func(text string) *engine.System {
		path, with := filepath.Join(dir, "order.lua"), *sys
		err := os.WriteFile(path, []byte(text), 0o600)
		if err == nil {
			with.Order, err = rt.LoadOrder(t.Context(), path)
		}
		if err != nil {
			t.Fatal(err)
		}
		ready, err := with.Ready(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return ready
	}
	forms := twoForms{
		under(fmt.Sprintf(`return require("hypercover").order { keep = { %s }, contract = { %s } }`, keep, contract)),
		under(fmt.Sprintf(asSteps, keep, contract)),
	}
	if !et.EndsWithin(forms.declared, 150) {
		t.Skip()
	}
	return forms
}

// The search that is not told of the order's likeness takes the literal step, and asks Lua everything.
func TestDeclaredOrdersAgreeWithTheirStepsInLua(t *testing.T) {
	dir, between := t.TempDir(), 0
	et.Check(t, 60, func(t *rapid.T) {
		forms := randomForms(t, dir)
		got, err := engine.Basis(t.Context(), forms.declared, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		plain, err := search.New(forms.written, search.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if done, err := plain.Run(t.Context(), 3000); err != nil {
			t.Fatal(err)
		} else if !done {
			t.Skip()
		}
		et.SameGraphs(t, got.Basis, plain.Snapshot().Basis)
		if !slices.ContainsFunc(order.Builtins(), func(o order.Order) bool { return order.Same(o, forms.declared.Order) }) {
			between++
		}
	})
	if between < 15 {
		t.Errorf("only %d of the orders were no built-in one", between)
	}
}

// A search that knows the likeness must find the same, however much of it it is told.
func TestALikenessChangesNoBasis(t *testing.T) {
	dir := t.TempDir()
	et.Check(t, 8, func(t *rapid.T) {
		forms := randomForms(t, dir)
		found, err := laws.Screen(t.Context(), forms.written)
		if err != nil || len(found.Failures) > 0 || !found.Likeness.Exact {
			t.Fatalf("got %+v, %v", found, err)
		}
		want, _ := engine.Basis(t.Context(), forms.declared, engine.Options{})
		for _, likeness := range []order.Likeness{found.Likeness, {Floor: found.Likeness.Floor}, {Envelope: order.Minor}} {
			s, err := search.New(forms.written, search.Options{Likeness: likeness})
			if err != nil {
				t.Fatal(err)
			}
			if done, err := s.Run(t.Context(), 5000); err != nil {
				t.Fatal(err)
			} else if done {
				et.SameGraphs(t, s.Snapshot().Basis, want.Basis)
			}
		}
	})
}

// stored returns a result as it is after having been written and read.
func stored(t *rapid.T, r *engine.Result) *engine.Result {
	var text bytes.Buffer
	if err := resultjson.Write(&text, r); err != nil {
		t.Fatal(err)
	}
	read, err := resultjson.Parse("result.json", text.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func TestDeclaredOrdersAreCheckedResumedAndVerified(t *testing.T) {
	dir, verdicts := t.TempDir(), map[search.Verdict]int{}
	et.Check(t, 60, func(t *rapid.T) {
		sys := randomForms(t, dir).declared
		run := func(f func(context.Context, *engine.System, engine.Options) (*engine.Result, error), options engine.Options) *engine.Result {
			r, err := f(t.Context(), sys, options)
			if err == nil {
				r = stored(t, r)
				_, err = engine.Verify(t.Context(), r, 1)
			}
			if err != nil {
				t.Fatal(err)
			} else if r.System.Code != nil || len(r.Sampled()) > 0 {
				t.Fatalf("the result needs code, or rests on %q", r.Sampled())
			}
			return r
		}
		whole := run(engine.Basis, engine.Options{})
		stopped := run(engine.Basis, engine.Options{Policy: func(*engine.Search) (string, error) { return "enough", nil }})
		et.SameGraphs(t, run(engine.Basis, engine.Options{Resume: stopped}).Basis, whole.Basis)
		if whole.Verdict != search.Safe && whole.Verdict != search.Unsafe && !et.Thorough() {
			return // check takes its time over a weak verdict
		}
		checked := run(engine.Check, engine.Options{})
		verdicts[checked.Verdict]++
		if checked.Verdict == search.Safe && et.ReachesError(sys, order.Bound{}, 40) || whole.Verdict == search.Safe && checked.Verdict != search.Safe {
			t.Fatalf("check says %s, and basis %s", checked.Verdict, whole.Verdict)
		}
	})
	if verdicts[search.Safe] < 5 || verdicts[search.Unsafe] < 3 {
		t.Errorf("the systems are one-sided: %v", verdicts)
	}
}
