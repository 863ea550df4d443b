package luamodel_test

import (
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export/luamodel"
	"github.com/hypercover/hypercover/lua"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// save writes a file into a new folder, and returns its path.
func save[T any](t *testing.T, name string, write func(io.Writer, T) error, value T) string {
	t.Helper()
	var content bytes.Buffer
	must(t, write(&content, value))
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, content.Bytes(), 0o600))
	return path
}

func load(t *testing.T, path string, overrides lua.Overrides) *system.System {
	t.Helper()
	rt := lua.New(lua.Config{Stdout: io.Discard, Stderr: io.Discard})
	t.Cleanup(rt.Close)
	model, err := rt.LoadModel(t.Context(), path, overrides)
	must(t, err)
	return model.System
}

func rule(t *testing.T, text notation.RuleText) *rewrite.Rule {
	t.Helper()
	r, err := notation.ParseRule(text)
	must(t, err)
	return r
}

func TestLayout(t *testing.T) {
	long := strings.Repeat("Neighbour(a,b) ", 7)
	var got strings.Builder
	must(t, luamodel.Write(&got, &system.System{
		Name: `the "door"`, Matching: rewrite.Injective, Bound: order.Bound{Path: order.AtMost(0), Multiplicity: order.AtMost(2)},
		Rules: []*rewrite.Rule{
			rule(t, notation.RuleText{Name: "arrive", Main: "=> 'is idle'(p)"}),
			rule(t, notation.RuleText{Name: "enter", Main: "p => In(p)", Unless: []string{"In(q)"}}),
			rule(t, notation.RuleText{Name: "a process that is up wakes its neighbours", Main: "Up(x) => Done(x)", Forall: []string{"E(x,y) => Up(y)"}}),
			rule(t, notation.RuleText{Name: "many", Main: "x => x", Unless: []string{"A(x)", "B(x)"}, Forall: []string{"C(x) =>"}}),
			rule(t, notation.RuleText{Name: "long", Main: long + "=> a"}),
		},
		Errors: []*graph.Graph{enginetest.Graph("In(p) In(q)"), {}},
	}))
	const want = `local hc = require "hypercover"

return hc.system {
  name = "the \"door\"",
  order = "subgraph",
  matching = "injective",
  bound = { path = 0, multiplicity = 2 },

  rules = {
    hc.rule("arrive", "=> 'is idle'(p)"),
    hc.rule("enter", "p => In(p)", { unless = { "In(q)" } }),
    hc.rule("a process that is up wakes its neighbours", "Up(x) => Done(x)",
      { forall = { "E(x,y) => Up(y)" } }),
    hc.rule("many", "x => x", {
      unless = {
        "A(x)",
        "B(x)",
      },
      forall = { "C(x) =>" },
    }),
    hc.rule("long",
      [[
        Neighbour(a,b) Neighbour(a,b) Neighbour(a,b) Neighbour(a,b) Neighbour(a,b) Neighbour(a,b)
        Neighbour(a,b)
        => a
      ]]),
  },

  initial = {}, -- add the graphs that a run may start from
  errors = {
    "In(p) In(q)",
    "",
  },
}
`
	if got.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &got, want)
	}
}

// oddGraphs returns for each awkward label a graph that fits on a line, and one that does not.
func oddGraphs() (graphs []*graph.Graph) {
	labels := []string{"", `"\'`, `a\`, "]]", "]=] [[", "--", " => ", "two  spaces", "a\x001", "a\r\nb", "\u00a0\u202e\ufeff\ufffd", "鍵 🔑"}
	for c := range rune(0x100) {
		labels = append(labels, string(c)+"7")
	}
	for _, label := range labels {
		edge := notation.Label(label) + "(a) "
		graphs = append(graphs, enginetest.Graph(edge), enginetest.Graph(strings.Repeat(edge, 30)))
	}
	return graphs
}

func TestAnyLabelSurvives(t *testing.T) {
	sys := &system.System{Name: "a\n\"", Errors: oddGraphs()}
	for _, g := range sys.Errors[:24] {
		sys.Rules = append(sys.Rules, &rewrite.Rule{Name: "r " + g.Edges[0].Label, Morphism: graph.Identity(g), Unless: []*graph.Graph{g}})
	}
	enginetest.SameSystem(t, load(t, save(t, "odd.lua", luamodel.Write, sys), lua.Overrides{}), sys)
}

func TestRealLuaReadsTheSameGraphs(t *testing.T) {
	want := oddGraphs()
	cmd := exec.Command(enginetest.Program(t, "lua5.1"), "-e", `io.write(table.concat(dofile("odd.lua"), "\255"))`)
	cmd.Dir = filepath.Dir(save(t, "odd.lua", luamodel.WriteGraphs, want))
	out, err := cmd.Output()
	must(t, err)
	got := &system.System{}
	for text := range strings.SplitSeq(string(out), "\xff") {
		got.Errors = append(got.Errors, enginetest.Graph(text))
	}
	enginetest.SameSystem(t, got, &system.System{Errors: want})
}

func TestRefusesByName(t *testing.T) {
	for words, sys := range map[string]*system.System{
		`order "mine"`: {Order: order.New(order.Definition{Name: "mine"})},
		"within":       {Bound: order.Bound{Within: func(context.Context, *graph.Graph) (bool, error) { return true, nil }}},
		`label "\xff"`: {Errors: []*graph.Graph{{Edges: []graph.Edge{{Label: "\xff"}}}}},
	} {
		var written bytes.Buffer
		if err := luamodel.Write(&written, sys); err == nil || !strings.Contains(err.Error(), words) || written.Len() > 0 {
			t.Errorf("got %v and %d bytes, want an error with %q and none", err, written.Len(), words)
		}
	}
}
