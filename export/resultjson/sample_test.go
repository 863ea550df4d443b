package resultjson_test

import (
	"bytes"
	"context"
	"reflect"
	"testing"
	"time"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
	"github.com/hypercover/hypercover/export/resultjson"
)

func graphs(texts ...string) (all []*graph.Graph) {
	for _, text := range texts {
		all = append(all, enginetest.Graph(text))
	}
	return all
}

// sample returns a result that uses every field of a search over plain graphs. No search would give it.
func sample() *search.Result {
	rule := func(line int, text notation.RuleText) *rewrite.Rule {
		r, err := notation.ParseRule(text)
		if err != nil {
			panic(err)
		}
		r.Position = source.Position{File: "door.lua", Line: line}
		return r
	}
	everything := func(context.Context, *graph.Graph) (bool, error) { return true, nil }
	g := enginetest.Graph
	return &search.Result{
		System: &system.System{
			Name:     "door",
			Order:    order.New(order.Definition{Name: "subgraph", Within: everything}),
			Matching: rewrite.Injective,
			Bound:    order.Bound{Path: order.AtMost(0), Multiplicity: order.AtMost(2), Within: everything},
			Rules: []*rewrite.Rule{
				rule(4, notation.RuleText{Name: "enter", Main: "Idle(p) => In(p)", Unless: []string{"'has key'(p,k)"}}),
				rule(5, notation.RuleText{Name: "join", Main: "In(p) In(q) => In(p=q) Done()", Forall: []string{"'has key'(p,k) => k"}}),
			},
			Initial:  graphs("", "Idle(p) 'has key'(p,k)"),
			Errors:   graphs("Done()", "e:In(p)"),
			Position: source.Position{File: "door.lua", Line: 2},
			Warnings: []string{"from reading"},
			Code:     &system.Code{Files: map[string]string{"door.lua": "-- \"text\"\nreturn 1\n", "b.lua": ""}, Settings: map[string]string{"n": "3"}},
		},
		Verdict:  search.UnsafeIfLossy,
		Reason:   "error 2 is reached",
		Complete: true,
		Basis:    graphs("Done()", "e:In(p)", "Idle(a) b"),
		Links: []search.Link{
			{Error: 0, To: graph.Undefined},
			{Error: 1, To: graph.Undefined},
			{Error: 1, Steps: 1, Rules: []int{0}, To: 1, Guess: true},
		},
		Trace: &trace.Trace{Initial: 1, Error: 1, Start: g("Idle(p) 'has key'(p,k)"), Steps: []trace.Step{
			{Lossy: true, Graph: g("Idle(p) k")},
			{Rule: "enter", Graph: g("In(p) k")},
		}},
		Proof: &search.Proof{
			Order:      "subgraph",
			TypeGraphs: [][]*graph.Graph{graphs("Idle(a) In(a)", ""), graphs("a")},
			Counts:     []search.Count{{Weights: []search.Weight{{Label: "Idle", Weight: 1}, {Label: "In", Weight: 2}}, Limit: 3}},
			States:     graphs("Idle(a)"),
		},
		State: search.NewState(2, []string{"Done()", "In(a) In(b)", "e:In(p)", "Idle(a) b"}, []search.Found{
			{Parent: graph.Undefined, Rule: 0, Stage: search.Expanded},
			{Parent: 0, Rule: 1, Stage: search.Dropped},
			{Parent: graph.Undefined, Rule: 1, Stage: search.Kept},
			{Parent: 2, Rule: 0, Stage: search.Waiting},
		}),
		Warnings: []string{"from reading", "from searching"},
		Stats: search.Stats{Rounds: 1, Expanded: 2, Candidates: 3, Largest: 4, Explored: 5,
			History: []search.Sample{{Expanded: 0, Kept: 1, Waiting: 2}, {Expanded: 3, Kept: 4, Waiting: 5}}, Elapsed: 61*time.Second + 7},
	}
}

// patternSample returns a result that uses the other fields.
func patternSample() *search.Result {
	patterns := func(texts ...string) (all []*rewrite.Pattern) {
		for _, text := range texts {
			p, err := notation.ParsePattern(text)
			if err != nil {
				panic(err)
			}
			all = append(all, p)
		}
		return all
	}
	write, err := notation.ParseRule(notation.RuleText{Name: "write", Main: "=> Dirty(c) | Cache(c) !Dirty(?) !Copy(c)", Each: []string{"Copy(?d) ?d != c =>"}})
	if err != nil {
		panic(err)
	}
	leave := enginetest.Rule("leave", "Cache(c) =>")
	leave.Deletes, leave.MayIdle, leave.Case = []string{"c"}, true, true
	sys := &system.System{Order: order.Subgraph, Matching: rewrite.Injective, Simple: rewrite.Facts{Labels: []string{"Copy", "Dirty"}},
		Setup: []*rewrite.Rule{enginetest.Rule("add", "=> Cache(c)")}, Rules: []*rewrite.Rule{write, leave}, Initial: graphs(""), Lemmas: patterns("Dirty(c) !Cache(c)")}
	sys.SetErrors(patterns("Dirty(c) Dirty(d)", "Dirty(c) !Copy(c)"))
	sys.ErrorNames, sys.Watched = []string{"two writers"}, []string{"Copy"}
	return &search.Result{
		System: sys, Verdict: search.Safe, Basis: graphs("Dirty(a) Dirty(b)"), Links: []search.Link{{To: graph.Undefined}},
		Patterns: patterns("Dirty(a) Copy(?b) ?b != a", "!( Copy(?n) !Cache(?n) )"),
		Trace:    &trace.Trace{Start: graphs("")[0], Steps: []trace.Step{{Rule: "add", Setup: true, Graph: graphs("Cache(c1)")[0]}}},
		Proof: &search.Proof{Order: "subgraph", ByPatterns: &search.ByPatterns{
			Setup:    patterns("Dirty(?)"),
			Sorts:    [][]search.Port{{{Label: "Cache"}, {Label: "Next", End: 1}}},
			Balances: []search.Balance{{Weights: []search.Weight{{Label: "Copy", Weight: -1}, {Label: "Dirty", Weight: 1}}, Limit: -2}},
			Depth:    2,
			Obvious:  []search.Obvious{{Line: "one Dirty at most", Basis: []int{0}, Patterns: []int{1}}},
		}},
	}
}

func TestPatternsAndSetUpStepsComeBack(t *testing.T) {
	for _, simple := range []rewrite.Facts{patternSample().System.Simple, {All: true}} {
		r := patternSample()
		r.System.Simple = simple
		text := written(t, r)
		sameResult(t, parsed(t, text), r)
		hasKeys(t, text, `{"patterns": ["Dirty(a) Copy(?b) ?b != a", "!( Copy(?n) !Cache(?n) )"], "trace": [{"graph": {"nodes": [], "edges": []}},
			{"rule": "add", "setup": true, "graph": {"nodes": ["c1"], "edges": [{"label": "Cache", "nodes": ["c1"]}]}}]}`)
	}
}

func written(t testing.TB, r *search.Result) string {
	t.Helper()
	var b bytes.Buffer
	if err := resultjson.Write(&b, r); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func parsed(t testing.TB, text string) *search.Result {
	t.Helper()
	r, err := resultjson.Parse("result.json", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// sameResult compares all that the format holds, without the help of the writer.
func sameResult(t *testing.T, got, want *search.Result) {
	t.Helper()
	enginetest.SameSystem(t, got.System, want.System)
	settings := func(s *system.System) []any {
		all := []any{s.Order.Name(), order.IsBuiltin(s.Order), s.Order.Class() != nil, s.Matching, s.Bound.String(), s.Position, s.Warnings, s.Code}
		for _, r := range s.Rules {
			all = append(all, r.Position)
		}
		return all
	}
	same(t, "system", reflect.ValueOf(settings(got.System)), reflect.ValueOf(settings(want.System)))
	a, b := *got, *want
	a.System, b.System = nil, nil
	same(t, "result", reflect.ValueOf(a), reflect.ValueOf(b))
}

// same is reflect.DeepEqual, but blind to caches and to the difference between nil and empty slices.
func same(t *testing.T, path string, got, want reflect.Value) {
	t.Helper()
	switch kind := want.Kind(); {
	case want.Type() == reflect.TypeFor[search.State]():
		same(t, path, listed(got), listed(want))
	case kind == reflect.Struct:
		for i := range want.NumField() {
			if field := want.Type().Field(i); field.IsExported() {
				same(t, path+"."+field.Name, got.Field(i), want.Field(i))
			}
		}
	case kind == reflect.Slice && got.Len() == want.Len():
		for i := range want.Len() {
			same(t, path+"[]", got.Index(i), want.Index(i))
		}
	case (kind == reflect.Pointer || kind == reflect.Interface) && !got.IsNil() && !want.IsNil():
		same(t, path, got.Elem(), want.Elem())
	case !reflect.DeepEqual(got.Interface(), want.Interface()):
		t.Errorf("%s: got %+v, want %+v", path, got, want)
	}
}

// listed returns a search.State with all its graphs made.
func listed(v reflect.Value) reflect.Value {
	state := v.Interface().(search.State)
	all := struct {
		Round  int
		Graphs []string
		Found  []search.Found
	}{Round: state.Round}
	for i := range state.Len {
		text, found := state.At(i, nil)
		all.Graphs, all.Found = append(all.Graphs, string(text)), append(all.Found, found)
	}
	return reflect.ValueOf(all)
}

// A new field in a result must get into the sample, and so into the format.
func TestSampleUsesEveryField(t *testing.T) {
	used := map[string]bool{"Result.Rounds": true, "Trace.Found": true, "Step.Match": true, "Step.Track": true, "System.Places": true, "System.Advice": true, "Rule.Context": true} // not stored
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		if v.IsValid() && v.Type() == reflect.TypeFor[search.State]() {
			v = listed(v)
		}
		switch v.Kind() {
		case reflect.Pointer:
			walk(v.Elem())
		case reflect.Slice:
			for i := range v.Len() {
				walk(v.Index(i))
			}
		case reflect.Struct:
			for i := range v.NumField() {
				if field := v.Type().Field(i); field.IsExported() {
					name := v.Type().Name() + "." + field.Name
					used[name] = used[name] || !v.Field(i).IsZero()
					walk(v.Field(i))
				}
			}
		}
	}
	walk(reflect.ValueOf([]*search.Result{advisedSample(), patternSample()}))
	walk(reflect.ValueOf(rewrite.Facts{All: true}))
	for name, isUsed := range used {
		if !isUsed {
			t.Errorf("the sample leaves %s empty", name)
		}
	}
}

// Never change the stored file: it stands for those that users have.
func TestFormat1StillOpens(t *testing.T) {
	got, err := resultjson.Read("testdata/format1.json")
	if err != nil {
		t.Fatal(err)
	}
	sameResult(t, got, sample())
}
