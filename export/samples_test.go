package export_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// hostileLabels mean something to DOT, HTML, JavaScript, Go's quoting or TeX.
var hostileLabels = []string{
	`say "hi"`, `back\slash`, `ends in \`, `\N \G \E \T \H \L \l \n`, `&amp;`, `&#60; &lt`, `<b>bold</b>`, `</script><script>alert(1)</script>`,
	`<img src=x onerror=alert(1)>`, `<!-- -->`, "no\u00a0break", "tab\there", `{a|b}`, `100%s %d`, `$x^2_i$ #~`, `\end{document}`, "^^5c `--'",
	"Größe", "Ключ", "鍵", "مفتاح", "λ→∞", "🔑",
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func rule(t testing.TB, text notation.RuleText) *rewrite.Rule {
	t.Helper()
	r, err := notation.ParseRule(text)
	check(t, err)
	return r
}

// unsafeResult has every kind of rule, of edge and of step. Its trace has no morphisms, as if read from a file.
func unsafeResult() *search.Result {
	sys := &system.System{
		Name: "sample", Order: order.Subgraph, Matching: rewrite.Injective,
		Rules: []*rewrite.Rule{
			enginetest.Rule("arrive", "Open() Hub(h) => Hub(h) Idle(p) Link(h,p)"),
			enginetest.Rule("meet", "Idle(p) Idle(q) Hub(h) => Talk(p,q,h) Hub(h)", "Link(p,q)", "Link(p,x)"),
			enginetest.Rule("fuse", "Talk(p,q,h) => Busy(p=q) h"),
			enginetest.Rule("close", "Hub(h) => Shut(h)", "Link(h,x) => Link(x,x)"),
		},
		Initial: enginetest.Graphs("Open() Hub(h) Idle(a) Noise(h)"),
		Errors:  enginetest.Graphs("Busy(x) Shut(y)"),
	}
	states := enginetest.Graphs("Hub(h) Idle(a) Noise(h) Idle(p) Link(h,p)", "Hub(h) Noise(h) Talk(a,p,h) Link(h,p)", "Hub(h) Noise(h) Busy(a) Link(h,a)", "Hub(h) Busy(a) Link(h,a)", "Shut(h) Busy(a) Link(a,a)")
	run := &trace.Trace{Start: sys.Initial[0]}
	for i, name := range []string{"arrive", "meet", "fuse", "", "close"} {
		run.Steps = append(run.Steps, trace.Step{Rule: name, Lossy: name == "", Graph: states[i]})
	}
	basis := enginetest.Graphs("Busy(x) Shut(y)", "Busy(x) Hub(y)", "Talk(p,q,h) Hub(h)", "Idle(p) Idle(q) Hub(h)")
	dropped := enginetest.Graph("Talk(p,q,h) Hub(h) Link(h,p)")
	return &search.Result{
		System: sys, Verdict: search.UnsafeIfLossy, Reason: "an error is reached", Complete: true, Trace: run, Warnings: []string{"a warning"},
		Basis: basis,
		Links: []search.Link{{To: graph.Undefined}, {Steps: 1, Rules: []int{3}, To: 0}, {Steps: 2, Rules: []int{2}, To: 1}, {Steps: 3, Rules: []int{1}, To: 2}},
		Rounds: []search.Round{
			{WorkingSet: basis[:1], Added: basis[:1]},
			{WorkingSet: []*graph.Graph{basis[0], basis[1], dropped}, Added: []*graph.Graph{basis[1], dropped}},
			{WorkingSet: basis, Added: basis[2:], Removed: []*graph.Graph{dropped}},
		},
	}
}

// safeResult has patterns and every kind of invariant.
func safeResult() *search.Result {
	r := unsafeResult()
	r.Verdict, r.Complete, r.Trace, r.Rounds = search.Safe, false, nil, nil
	r.Basis, r.Links = r.Basis[:2], []search.Link{r.Links[0], {Guess: true}}
	r.Stats.History = []search.Sample{{Kept: 1, Waiting: 1}, {Expanded: 2, Kept: 2}}
	r.Proof = &search.Proof{
		Order:      "subgraph",
		TypeGraphs: [][]*graph.Graph{enginetest.Graphs("Folded(h) Link(h,p) Link(p,p)")},
		Counts:     []search.Count{{Weights: []search.Weight{{Label: "Hub", Weight: 1}, {Label: "Shut", Weight: 2}}, Limit: 3}},
	}
	return r
}

// finiteResult is proved by its reachable states.
func finiteResult() *search.Result {
	return &search.Result{System: unsafeResult().System, Verdict: search.Safe, Proof: &search.Proof{States: enginetest.Graphs("", "Reached(x)")}}
}

// hostileGraph has each label once, on edges of every arity.
func hostileGraph(labels []string) *graph.Graph {
	g := &graph.Graph{}
	for i, label := range labels {
		e := graph.Edge{Label: label}
		for range i % 4 {
			e.Nodes, g.Nodes = append(e.Nodes, len(g.Nodes)), append(g.Nodes, fmt.Sprint("n", len(g.Nodes)))
		}
		g.Edges = append(g.Edges, e)
	}
	return g
}

// hostileResult has hostile text wherever a model can put text.
func hostileResult() *search.Result {
	text := strings.Join(hostileLabels, " ")
	g := hostileGraph(append([]string{"", "line\nbreak", "\x00\x1b[31m\u202e\uffff\xff", strings.Repeat("long ", 5000)}, hostileLabels...))
	sys := &system.System{Name: text, Order: order.Subgraph, Rules: []*rewrite.Rule{{Name: text, Morphism: graph.Identity(g)}}, Initial: []*graph.Graph{g}, Errors: []*graph.Graph{g}}
	return &search.Result{
		System: sys, Verdict: search.Unsafe, Reason: text, Warnings: []string{text},
		Basis: []*graph.Graph{g, g}, Links: []search.Link{{}, {Steps: 1}},
		Trace: &trace.Trace{Start: g, Found: graph.Identity(g), Steps: []trace.Step{{Rule: text, Graph: g, Match: graph.Identity(g), Track: graph.Identity(g)}}},
	}
}

// largeResult has n small graphs. Graph i has the label Seventh if 7 divides i.
func largeResult(n int) *search.Result {
	r := unsafeResult()
	r.Rounds, r.Basis, r.Links = nil, make([]*graph.Graph, n), make([]search.Link, n)
	for i := range r.Basis {
		g := &graph.Graph{Nodes: graph.Letters(6)}
		for v, code := 1, i; v < 6; v, code = v+1, code/v {
			g.Edges = append(g.Edges, graph.Edge{Label: "Link", Nodes: []int{code % v, v}})
		}
		g.Edges = append(g.Edges, graph.Edge{Label: "Hub", Nodes: []int{i % 6}}, graph.Edge{Label: "Idle", Nodes: []int{i % 5}})
		if i%7 == 0 {
			g.Edges = append(g.Edges, graph.Edge{Label: "Seventh", Nodes: []int{0}})
		}
		r.Basis[i], r.Links[i] = g, search.Link{Steps: i, Rules: []int{0}, To: i / 2}
	}
	return r
}

// ringResult has a trace in which a token moves along a ring.
func ringResult(t testing.TB, nodes, steps int) *search.Result {
	ring := &graph.Graph{Nodes: graph.Letters(nodes)}
	for v := range nodes {
		ring.Edges = append(ring.Edges, graph.Edge{Label: "Link", Nodes: []int{v, (v + 1) % nodes}})
	}
	ring = ring.With(graph.Edge{Label: "Goal", Nodes: []int{steps % nodes}})
	state := func(i int) *graph.Graph { return ring.With(graph.Edge{Label: "Token", Nodes: []int{i % nodes}}) }
	pass := rule(t, notation.RuleText{Name: "pass", Main: "Token(a) Link(a,b) => Link(a,b) Token(b)"})
	sys := &system.System{Order: order.Subgraph, Rules: []*rewrite.Rule{pass}, Initial: []*graph.Graph{state(0)}, Errors: enginetest.Graphs("Goal(x) Token(x)")}
	run := &trace.Trace{Start: state(0)}
	for i := range steps {
		before, after := run.Last(), state(i+1)
		track := graph.Inclusion(before, after)
		track.Edges[nodes+1] = graph.Undefined
		match := &graph.Morphism{Source: pass.Left(), Target: before, Nodes: []int{i % nodes, (i + 1) % nodes}, Edges: []int{nodes + 1, i % nodes}}
		run.Steps = append(run.Steps, trace.Step{Rule: "pass", Graph: after, Match: match, Track: track})
	}
	var err error
	run.Found, err = order.Morphism(t.Context(), order.Subgraph, run.Last(), sys.Errors[0])
	check(t, err)
	return &search.Result{System: sys, Verdict: search.Unsafe, Trace: run}
}

func read(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
	return string(content)
}

// rendered returns the lines of text that real Graphviz draws. Any warning fails the test.
func rendered(t testing.TB, dot string) []string {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), enginetest.Program(t, "dot"), "-Tsvg")
	command.Stdin, command.Stderr = strings.NewReader(dot), &complaints
	svg, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("dot: %v: %s", err, &complaints)
	}
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		check(t, err)
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "text" {
			var text string
			check(t, decoder.DecodeElement(&text, &start))
			texts = append(texts, text)
		}
	}
}

// mentions fails the test unless text holds each of the wanted strings.
func mentions(t testing.TB, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from %.1500q", want, text)
		}
	}
}
