package export_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/export"
)

func plain(s export.Subject) string { return export.DOT(s.With(export.Style{Plain: true})) }

// plainFiles returns a file of every kind, by name, with the number of clusters that it should have.
func plainFiles(t *testing.T) (names, dots []string, clusters []int) {
	add := func(name, dot string, n int) {
		names, dots, clusters = append(names, name), append(dots, dot), append(clusters, n)
	}
	unsafe, proof := unsafeResult(), proofByPatterns(t)
	add("graph", plain(export.Graphs(enginetest.Graph("Z() U(a) E(a,b) E(a,b) L(a,a) T(a,b,b) x node cluster_g"))), 0)
	add("empty graph", plain(export.Graphs(&graph.Graph{})), 0)
	add("no graphs", plain(export.Graphs()), 0)
	add("pattern", plain(export.Pattern(proof.System.Lemmas[0])), 2)
	add("rule", plain(export.Rule(unsafe.System.Rules[3])), 4)
	add("system", plain(export.System(proof.System)), 16)
	add("trace", plain(export.Trace(unsafe)), 7)
	add("set-up", export.DOT(export.Trace(runWithSetup(t)).With(export.Style{Plain: true, Setup: true})), 6)
	add("basis", plain(export.Basis(largeResult(20))), 20)
	add("tree", export.DOT(export.Basis(unsafe).With(export.Style{Plain: true, Tree: true})), 4)
	add("proof", plain(export.Result(safeResult())), 3)
	add("proof by patterns", plain(export.Result(proof)), 5)
	add("hostile", plain(export.Graphs(hostileGraph(hostileLabels), hostileGraph([]string{"", "line\nbreak", "%1", "new"}))), 2)

	folder := t.TempDir()
	t.Setenv("PATH", folder) // the report needs no pictures here
	dir, err := export.OpenDir(folder)
	check(t, err)
	dir.Style.Plain = true
	for _, saved := range []struct {
		save  func() ([]string, error)
		files map[string]int
	}{
		{func() ([]string, error) { return dir.Save(t.Context(), proof) }, map[string]int{"patterns/001.dot": 0}},
		{func() ([]string, error) { return dir.Save(t.Context(), unsafe) }, map[string]int{"steps/002.dot": 5, "basis.dot": 4, "basis/001.dot": 0, "trace.dot": 7}},
	} {
		_, err = saved.save()
		check(t, err)
		for name, n := range saved.files {
			add(name, read(t, filepath.Join(folder, name)), n)
		}
	}
	if slices.ContainsFunc(files(t, folder), func(name string) bool { return strings.HasPrefix(name, "patterns") }) {
		t.Error("the patterns of the earlier result are left")
	}
	return names, dots, clusters
}

func TestEveryKindOfPlainFileIsLaidOutByBothEngines(t *testing.T) {
	var names, dots []string
	var clusters []int
	if !t.Run("writing", func(t *testing.T) { names, dots, clusters = plainFiles(t) }) {
		return
	}
	for i, dot := range dots {
		if names[i] != "hostile" && strings.ContainsFunc(dot, func(r rune) bool { return r > '~' }) {
			t.Errorf("%s has a character for which a Graphviz without Pango has no width", names[i])
		}
		_, body, _ := strings.Cut(dot, "\n\n")
		for _, attribute := range []string{"pos=", "color=", "style=", "shape=", "font", "penwidth="} {
			if strings.Contains(body, attribute) {
				t.Errorf("%s has %s below its top", names[i], attribute)
			}
		}
	}
	for _, engine := range []string{"dot", "fdp"} {
		for i, g := range layOut(t, engine, dots...) {
			frames := slices.DeleteFunc(slices.Clone(g.Objects), func(o laidOut) bool { return !strings.HasPrefix(o.Name, "cluster_") || o.BB == "" })
			if size := g.box().Size(); len(frames) != clusters[i] || len(frames) > 4 && max(size.X, size.Y) > 5*min(size.X, size.Y) {
				t.Errorf("%s, %s: %d clusters in %v, want %d and no strip", engine, names[i], len(frames), size, clusters[i])
			}
			for k, a := range frames {
				for _, b := range frames[:k] {
					if nested := strings.HasPrefix(a.Name, b.Name+"_not") || strings.HasPrefix(b.Name, a.Name+"_not"); !nested && a.box().Grown(-1).Overlap(b.box()) > 0 {
						t.Errorf("%s, %s: %s overlaps %s", engine, names[i], a.Name, b.Name)
					}
				}
			}
			for _, e := range g.edges(t) {
				if e.Pos == "" || e.Label != "" && len(e.Text) == 0 {
					t.Errorf("%s, %s: the edge %q or its label is not drawn", engine, names[i], e.Label)
				}
			}
		}
	}
}

func TestAPlainFileIsItsGraph(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(5, 6))
	graphs, dots := make([]*graph.Graph, 30), make([]string, 30)
	for i := range graphs {
		g := &graph.Graph{Nodes: graph.Letters(1 + random.IntN(4))}
		for range random.IntN(9) {
			e := graph.Edge{}
			for range random.IntN(4) {
				e.Nodes = append(e.Nodes, random.IntN(len(g.Nodes)))
			}
			e.Label = fmt.Sprint("L", len(e.Nodes))
			g.Edges = append(g.Edges, e)
		}
		graphs[i], dots[i] = g, plain(export.Graphs(g))
	}
	for i, g := range layOut(t, "dot", dots...) {
		var items []string
		legs := map[int][]string{}
		for _, e := range g.edges(t) {
			if label, isLeg := strings.CutSuffix(e.Class, " leg"); isLeg {
				if g.Objects[e.Head].Shape == "box" {
					e.Tail, e.Head = e.Head, e.Tail
				}
				legs[e.Tail] = append(legs[e.Tail], e.Label+" "+g.Objects[e.Head].Name)
			} else {
				items = append(items, fmt.Sprintf("%s(%s,%s)", strings.Fields(label)[0], g.Objects[e.Tail].Name, g.Objects[e.Head].Name))
			}
		}
		for _, o := range g.Objects {
			if o.Shape == "box" {
				slices.Sort(legs[o.ID])
				ends := strings.NewReplacer("1 ", "", "2 ", "", "3 ", "").Replace(strings.Join(legs[o.ID], ","))
				items = append(items, strings.Fields(o.Class)[0]+"("+ends+")")
			} else if o.Pos != "" {
				items = append(items, o.Name)
			}
		}
		if back := enginetest.Graph(strings.Join(items, " ")); graph.SameByName(graphs[i], back) == nil {
			t.Errorf("%s is written as %s", notation.Graph(graphs[i]), notation.Graph(back))
		}
	}
}

func TestOneLineAtTheTopStylesAMark(t *testing.T) {
	dot := plain(export.Trace(unsafeResult()))
	for _, look := range []string{"deleted_tag", "new_arrow"} {
		top := "subgraph " + look + " { "
		before, after, _ := strings.Cut(dot, top)
		dot = before + top + strings.Replace(after, "]", ", style=bold]", 1)
	}
	g := layOut(t, "dot", dot)[0]
	var bold []string
	for _, item := range slices.Concat(g.Objects, g.edges(t)) {
		if item.Style == "bold" {
			bold = append(bold, item.Class)
		}
	}
	slices.Sort(bold)
	want := "Hub deleted tag, Idle deleted tag, Idle deleted tag, Link new arrow, Link new arrow, Noise deleted tag"
	if got := strings.Join(bold, ", "); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
