package export_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/trace"
	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/export/internal/layout"
)

// laidOut is a graph, a subgraph, a node or an edge, as Graphviz describes it in JSON.
type laidOut struct {
	Name, Label, Class, Shape, Style string
	BB, Pos, Width                   string
	ID                               int `json:"_gvid"`
	Tail, Head                       int
	Objects                          []laidOut
	Nodes                            []int
	Edges                            json.RawMessage // edges for the graph, and their numbers for a subgraph
	Text                             []struct {
		Op, Text, Align string
		Pt              [2]float64
		Width           float64
	} `json:"_ldraw_"`
}

func (o laidOut) box() (r layout.Rect) {
	_, _ = fmt.Sscanf(o.BB, "%g,%g,%g,%g", &r.Min.X, &r.Min.Y, &r.Max.X, &r.Max.Y) // empty unless it is a cluster
	return r
}

func (o laidOut) edges(t testing.TB) (edges []laidOut) {
	if o.Edges != nil {
		check(t, json.Unmarshal(o.Edges, &edges))
	}
	return edges
}

// layOut gives graphs to real Graphviz. Any warning fails the test.
func layOut(t testing.TB, engine string, dots ...string) []laidOut {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), enginetest.Program(t, engine), "-Tjson")
	command.Stdin, command.Stderr = strings.NewReader(strings.Join(dots, "")), &complaints
	output, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v: %s", engine, err, &complaints)
	}
	graphs, decoder := make([]laidOut, len(dots)), json.NewDecoder(bytes.NewReader(output))
	for i := range graphs {
		check(t, decoder.Decode(&graphs[i]))
	}
	return graphs
}

// Graphviz measures the text in the font that this machine has for Helvetica, which on Debian is DejaVu Sans.
func TestTextFitsItsShapeAndThePicture(t *testing.T) {
	t.Parallel()
	var alphabet []string
	for r := '!'; r <= '~'; r++ {
		alphabet = append(alphabet, strings.Repeat(string(r), 12))
	}
	bold, g := hostileResult(), hostileGraph(alphabet[:60])
	bold.System.Name, bold.Trace = "MMM WWW", &trace.Trace{Start: g, Found: graph.Identity(g)} // all of it is the error
	texts := 0
	for _, picture := range layOut(t, "dot", export.DOT(export.Trace(unsafeResult())), export.DOT(export.Result(proofByPatterns(t))),
		export.DOT(export.Graphs(hostileGraph(alphabet))), export.DOT(export.Trace(bold))) {
		for _, node := range picture.Objects {
			var centre, inches float64
			if _, err := fmt.Sscanf(node.Width+" "+node.Pos, "%g %g", &inches, &centre); err != nil {
				continue // a cluster
			}
			for _, text := range node.Text {
				if text.Op != "T" {
					continue
				}
				left := text.Pt[0] - map[string]float64{"c": text.Width / 2}[text.Align]
				const rounding = 1.5
				if texts++; text.Width > 72*inches+rounding || left < picture.box().Min.X-rounding || left+text.Width > picture.box().Max.X+rounding {
					t.Errorf("%q is %g wide, from %g on, in a shape of %g and a picture of %s", text.Text, text.Width, left, 72*inches, picture.BB)
				}
			}
		}
	}
	if texts < 300 {
		t.Errorf("only %d texts were measured", texts)
	}
}

func TestStockGraphvizKeepsBoldText(t *testing.T) {
	command := exec.CommandContext(t.Context(), enginetest.Program(t, "dot"), "-Tsvg")
	command.Stdin = strings.NewReader(export.DOT(export.Trace(unsafeResult())))
	svg, err := command.Output()
	check(t, err)
	for text, bold := range map[string]bool{">Step 1: arrive<": true, ">+ Talk<": true, ">− Noise<": false} {
		before, _, found := strings.Cut(string(svg), text)
		if element := before[strings.LastIndex(before, "<"):]; !found || strings.Contains(element, `font-weight="bold"`) != bold || !strings.Contains(element, "sans-") {
			t.Errorf("%s is in %s", text, element)
		}
	}
}

func TestABasisOfFortyGraphsFitsAPage(t *testing.T) {
	r := largeResult(40)
	for i := range r.Basis {
		r.Basis[i] = enginetest.Graph([]string{"Leader(a,b) P1(b,a) M1(b)", "Leader(a,b) P1(b,a) P1(b,c)", "P1(a,b) P2(c,b) P2(c,a)"}[i%3])
		r.Links[i].Steps = (i * 5) % 7
	}
	picture := layOut(t, "dot", export.DOT(export.Basis(r)))[0]
	// At half its size, the picture fits between the margins of A4, and its labels have 5.5 points.
	if size := picture.box().Size(); size.X > 2*520 || size.Y > 2*760 {
		t.Errorf("the picture has %v points", size)
	}
	var headings []string
	for _, node := range picture.Objects {
		if strings.HasPrefix(node.Label, "To error") && (headings == nil || headings[len(headings)-1] != node.Label) {
			headings = append(headings, node.Label)
		}
	}
	if len(headings) != 6 || !slices.IsSorted(headings) {
		t.Errorf("the headings are %q", headings)
	}
}
