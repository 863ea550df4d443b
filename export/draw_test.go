package export_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export"
)

func TestEverySubjectRendersAndSaysWhatItShould(t *testing.T) {
	unsafe, safe := unsafeResult(), safeResult()
	bare := &search.Result{System: unsafe.System, Verdict: search.Unknown}
	for name, c := range map[string]struct {
		subject export.Subject
		want    []string
	}{
		"empty graph": {export.Graphs(&graph.Graph{}), []string{"the empty graph"}},
		"no graphs":   {export.Graphs(), []string{"There is no graph."}},
		"graph":       {export.Graphs(enginetest.Graphs("Z() U(a) E(a,b) L(a,a) T(a,b,b) x")...), []string{"|Z|", "|U|", "|E|", "|L|", "|T|", "|1|", "|2|", "|3|", "|x|"}},
		"parallel":    {export.Graphs(enginetest.Graphs("P() P() P() P() P() W(a,b) W(a,b)")...), []string{"|P ×5|", "|W|W|"}},
		"graphs":      {export.Graphs(unsafe.Basis...), []string{"|#1|", "|#4|"}},
		"unless":      {export.Rule(unsafe.System.Rules[1]), []string{"|meet|", "|− Idle|", "|+ Talk|", "|Hub|", "unless", "|× Link|", "× forbidden"}},
		"merge":       {export.Rule(unsafe.System.Rules[2]), []string{"|p=q|", "= merged"}},
		"forall":      {export.Rule(unsafe.System.Rules[3]), []string{"for all", "every edge at h", "|− Link|", "|+ Link|"}},
		"system":      {export.System(unsafe.System), []string{"|arrive|", "|close|", "Initial graph 1", "Error 1", "injective matching"}},
		"grid":        {export.Basis(unsafe), []string{"Basis: 4 graphs", "#1: error 1", `"close" leads to #1`, `"meet" leads to #3`, "To error 1 in 3 steps"}},
		"tree":        {export.Basis(unsafe).With(export.Style{Tree: true}), []string{"Basis: 4 graphs", "#1: error 1", "|close|", "|fuse|", "|meet|", "error 1 in 3 steps"}},
		"trace":       {export.Trace(unsafe), []string{"in 5 steps, if it is lossy", "Step 1: arrive", "|+p|", "Step 4: lossy", "|− Noise|", "|a=p|", "|★ Busy|", "matched and kept"}},
		"proof":       {export.Result(safe), []string{"sample is safe", "Patterns: 2 graphs", "guess", "|Folded|", "Hub + 2 × Shut ≤ 3"}},
		"states":      {export.Result(finiteResult()), []string{"Reachable states: 2 graphs", "|Reached|"}},
		"bare result": {export.Result(bare), []string{"undecided", "Working set: 0 graphs"}},
		"hostile":     {export.Result(hostileResult()), []string{`\u{1b}[31m`}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dot := export.DOT(c.subject)
			mentions(t, "|"+strings.Join(rendered(t, dot), "|")+"|", c.want...)
			if export.DOT(c.subject) != dot || export.TikZ(c.subject) != export.TikZ(c.subject) { //nolint:staticcheck // two runs are compared
				t.Error("the same subject gave other bytes")
			}
		})
	}
}

func TestAProgramCanReadTheLinksAndEdges(t *testing.T) {
	query := func(subject export.Subject, program string) string {
		command := exec.CommandContext(t.Context(), enginetest.Program(t, "gvpr"), program)
		command.Stdin = strings.NewReader(export.DOT(subject))
		output, err := command.Output()
		check(t, err)
		return string(output)
	}
	r := unsafeResult()
	mentions(t, query(export.Basis(r), `E [tail.label == "#*"] { print(tail.label, " ", head.label); }`), "#2 #1\n")
	halos := query(export.Trace(r), `E [penwidth == "8"] { print($.class); }`)
	if halos == "" || strings.ReplaceAll(halos, "halo\n", "") != "" {
		t.Errorf("the bands behind edges have the classes %q", halos)
	}
}

func TestLabelsStayText(t *testing.T) {
	for shift := range 4 { // each label on an edge of each arity
		labels := append([]string{"A", "B", "C"}[:shift], hostileLabels...)
		texts := rendered(t, export.DOT(export.Graphs(hostileGraph(labels))))
		for _, label := range labels {
			if !slices.Contains(texts, label) {
				t.Errorf("label %q is not among %q", label, texts)
			}
		}
	}
}

func TestLargeSubjectsSayWhatIsLeftOut(t *testing.T) {
	t.Parallel()
	ring := ringResult(t, 10_000, 3)
	mentions(t, strings.Join(rendered(t, export.DOT(export.Graphs(ring.Trace.Start))), " "), "9900 more nodes")
	mentions(t, strings.Join(rendered(t, export.DOT(export.Trace(ring))), " "), "Step 3: pass", "+ Token", "− Token", "★ Goal", "more nodes")
	mentions(t, export.DOT(export.Basis(largeResult(1200))), "The first 1,000 of 1,200 graphs are drawn", "\n// #1001: Link(", "\n// #1200: Link(")
	mentions(t, export.TikZ(export.Trace(ringResult(t, 3, 300))), "Step~300:~pass", "202~steps~not~drawn", "\n% Step 150: pass")
}

func TestDrawWritesEachFormat(t *testing.T) {
	t.Parallel()
	enginetest.Program(t, "dot")
	for name, want := range map[string]string{
		"a.dot": "digraph", "a.gv": "digraph", "a.svg": `font-weight="bold"`, "a b.PNG": "\x89PNG", "a.pdf": "%PDF", "a.tex": `\begin{tikzpicture}`, "a.html": "<svg",
	} {
		path := filepath.Join(t.TempDir(), name)
		if notes, err := export.Draw(t.Context(), path, export.Trace(unsafeResult())); err != nil || len(notes) > 0 {
			t.Fatalf("%s: %v, %q", name, err, notes)
		}
		mentions(t, read(t, path), want)
	}
}

func TestDrawRefuses(t *testing.T) {
	folder := t.TempDir()
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := export.Draw(stopped, filepath.Join(folder, "a.dot"), export.Graphs()); !errors.Is(err, context.Canceled) {
		t.Errorf("stopped: %v", err)
	}
	t.Setenv("PATH", folder)
	for _, c := range []struct {
		name    string
		subject export.Subject
		want    string
	}{
		{"a.gif", export.Graphs(), "end the name in .dot, .svg"},
		{"a.svg", export.Graphs(), "install Graphviz"},
		{"a.dot", export.Trace(safeResult()), "no trace"},
		{"no/a.dot", export.Graphs(), "create the folder"},
	} {
		if _, err := export.Draw(t.Context(), filepath.Join(folder, c.name), c.subject); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
	if left := files(t, folder); len(left) > 0 {
		t.Errorf("refusals left %q", left)
	}
}

func TestTikZCompiles(t *testing.T) {
	t.Parallel()
	pdflatex, folder := enginetest.Program(t, "pdflatex"), t.TempDir()
	var alphabet []string
	for _, span := range [][2]rune{{1, 0x180}, {0x391, 0x3ca}, {0x2010, 0x2030}, {0x2190, 0x2195}, {0x2200, 0x2230}, {0x2260, 0x2266}} {
		for first := span[0]; first < span[1]; first += 32 {
			var label []rune
			for r := first; r < min(first+32, span[1]); r++ {
				label = append(label, r)
			}
			alphabet = append(alphabet, string(label))
		}
	}
	r := unsafeResult()
	paper := `\documentclass{article}\usepackage{tikz}\begin{document}`
	for name, subject := range map[string]export.Subject{
		"trace": export.Trace(r), "system": export.System(r.System), "basis": export.Basis(r), "proof": export.Result(safeResult()),
		"conditions": export.System(cacheSystem(t)), "patterns": export.Result(proofByPatterns(t)),
		"hostile": export.Trace(hostileResult()), "alphabet": export.Graphs(hostileGraph(alphabet)),
	} {
		check(t, os.WriteFile(filepath.Join(folder, name+".tex"), []byte(export.TikZ(subject)), 0o666))
		paper += `\resizebox{!}{0.5\textheight}{\input{` + name + `}}\newpage `
	}
	check(t, os.WriteFile(filepath.Join(folder, "paper.tex"), []byte(paper+`\end{document}`), 0o666))
	for name, pages := range map[string]string{"trace": "(1 page", "paper": "(8 pages"} {
		command := exec.CommandContext(t.Context(), pdflatex, "-interaction=nonstopmode", "-halt-on-error", name)
		command.Dir = folder
		if output, err := command.Output(); err != nil {
			t.Fatalf("%s: %v\n%s", name, err, output[max(0, len(output)-1500):])
		}
		log := read(t, filepath.Join(folder, name+".log"))
		if !strings.Contains(log, pages) || strings.Contains(log, "Missing character") {
			t.Errorf("%s: want %s) and no missing character:\n%s", name, pages, log[max(0, len(log)-1500):])
		}
	}
}

func TestEachVerdictHasItsOwnMeaning(t *testing.T) {
	seen := map[string]bool{"": true}
	for _, verdict := range []search.Verdict{search.NoVerdict, search.Safe, search.Unsafe, search.Unknown, search.SafeWithinBound, search.UnsafeIfLossy} {
		if seen[export.Meaning(verdict)] {
			t.Errorf("verdict %q has no meaning of its own", verdict)
		}
		seen[export.Meaning(verdict)] = true
	}
}
