package figure

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
	"github.com/hypercover/hypercover/export/internal/layout"
	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// oneStep returns a result as a file gives it: without morphisms.
func oneStep(t *testing.T, o order.Order, rule, start, end, bad string) *search.Result {
	r, err := notation.ParseRule(notation.RuleText{Name: "r", Main: rule})
	if err != nil {
		t.Fatal(err)
	}
	sys := &system.System{Order: o, Initial: []*graph.Graph{enginetest.Graph(start)}, Errors: []*graph.Graph{enginetest.Graph(bad)}}
	sys.Rules = append(sys.Rules, r)
	return &search.Result{System: sys, Trace: &trace.Trace{Start: sys.Initial[0], Steps: []trace.Step{{Rule: "r", Graph: enginetest.Graph(end)}}}}
}

func TestARunSaysWhatChanged(t *testing.T) {
	for _, c := range []struct {
		name   string
		result *search.Result
		want   string
		marked sketch.Mark
	}{
		{"a deleted node takes its edges", oneStep(t, order.Subgraph, "A(x) => B(y)", "A(a) E(a,b)", "B(c) b", "B(x)"),
			"− A(a), E(a,b), node a; + B(c), node c / The error pattern is B(x); Here it is B(c)", sketch.Deleted},
		{"merges", oneStep(t, order.Subgraph, "e:A(x) f:A(y) E(x,y) => e=f:A(x=y)", "A(a) A(b) E(a,b)", "A(a)", "A(x)"),
			"− E(a,b); merged: b into a, A(b) / The error pattern is A(x); Here it is A(a)", sketch.Merged},
		{"a minor", oneStep(t, order.Minor, "A(x) => A(x)", "A(a) E(a,b) B(b)", "A(a) E(a,b) B(b)", "A(x) B(x)"),
			"Nothing changes. / The error pattern is A(x) B(x); Here it is A(a), B(b); after contracting E(a,b)", sketch.Matched},
		{"a trace that does not replay", oneStep(t, order.Subgraph, "Z(x) =>", "A(a)", "B(a)", "B(x)"),
			"− A(a); + B(a) / The error pattern is B(x)", sketch.New},
	} {
		run := NewRun(t.Context(), c.result, Options{Limit: 100})
		if got := strings.Join(run.Frames[1].Notes, "; ") + " / " + strings.Join(run.Frames[2].Notes, "; "); got != c.want || run.Marks&(1<<c.marked) == 0 {
			t.Errorf("%s: got %q with the marks %b, want %q", c.name, got, run.Marks, c.want)
		}
		if c.result.Trace.Steps[0].Track != nil {
			t.Errorf("%s: drawing changed the result", c.name)
		}
	}
}

func TestAnEditedTraceIsStillDrawn(t *testing.T) {
	for _, index := range []int{-1, 7} {
		r := oneStep(t, nil, "A(x) =>", "A(a)", "", "")
		r.Trace.Initial, r.Trace.Error = index, index
		if dot := Trace(t.Context(), r, Options{Limit: 100, Tree: true}).Picture().DOT(); !strings.Contains(dot, "Step 1: r") {
			t.Error(dot)
		}
	}
}

func TestLinksThatFormACycleStillMakeAForest(t *testing.T) {
	r := oneStep(t, nil, "=>", "", "", "")
	for _, to := range []int{graph.Undefined, 0, 3, 2, 4, graph.Undefined, 1} {
		r.Basis, r.Links = append(r.Basis, enginetest.Graph("x")), append(r.Links, search.Link{Steps: len(r.Links), Rules: []int{0}, To: to})
	}
	if roots, children := forest(r); fmt.Sprint(roots, children) != "[0 3 4 5] [[1] [6] [] [2] [] [] []]" {
		t.Errorf("got the roots %v and the children %v", roots, children)
	}
	dot := Basis(t.Context(), r, Options{Limit: 100, Tree: true}).Picture().DOT()
	for _, link := range []string{`\"r\" leads to #3`, `\"r\" leads to #5`, `\"r\" leads to the error`} { // those without an arrow
		if !strings.Contains(dot, link) {
			t.Errorf("%q is missing", link)
		}
	}
}

func TestNoFrameOfAStripIsMostlyEmpty(t *testing.T) {
	r := oneStep(t, nil, "=>", "E(a,b) Phase0()", "E(a,b) Phase1()", "")
	for i, state := range []string{"", "E(b,c) E(c,a)", "E(b,c) E(c,d) E(d,e) E(e,a) A(c) B(c) C(c) D(c)", "", ""} {
		r.Trace.Steps = append(r.Trace.Steps, trace.Step{Rule: "r", Graph: enginetest.Graph(fmt.Sprintf("E(a,b) Phase%d() %s", i+2, state))})
	}
	frames := 0
	for _, row := range strip(Trace(t.Context(), r, Options{Limit: 100})[0].Panels).Children {
		for _, frame := range row.Block.Children {
			if size := frame.Block.Size; frame.Block.Frame.Stroke != "" {
				if used := inked(frame.Block, scene.Point{}).Size(); used.X*used.Y < 0.5*size.X*size.Y {
					t.Errorf("frame %d has %v, and uses %v", frames, size, used)
				}
				frames++
			}
		}
	}
	if frames != 8 {
		t.Errorf("%d frames", frames)
	}
}

// inked returns the rectangle around the shapes of a block.
func inked(b scene.Block, corner scene.Point) layout.Rect {
	all := layout.Nowhere()
	for _, s := range b.Shapes {
		all = all.Union(layout.Around(corner.Add(s.Centre), s.Size))
	}
	for _, child := range b.Children {
		all = all.Union(inked(child.Block, corner.Add(child.Corner)))
	}
	return all
}
