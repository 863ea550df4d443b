package export_test

import (
	"context"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export"
)

// One order that is wrong in many ways gives every shape of diagram.
func TestCounterexamplesAreDrawn(t *testing.T) {
	turn := rule(t, notation.RuleText{Main: `'<b>&amp;"'(a,b) => '<b>&amp;"'(b,a)`})
	o := order.New(order.Definition{Name: "tangled", Leq: order.Subgraph.Leq, Steps: func(ctx context.Context, g *graph.Graph) ([]*graph.Morphism, error) {
		steps, err := order.Minor.Steps(ctx, g)
		for m := range turn.EveryMatch(ctx, g, rewrite.Injective) {
			if _, track := m.Apply(); len(g.Nodes) == 2 {
				steps = append(steps, track)
			}
		}
		return steps, err
	}})
	model := &system.System{Rules: []*rewrite.Rule{rule(t, notation.RuleText{Name: "loop", Main: `'<b>&amp;"'(a,a) => Done(a)`})}}
	report, err := laws.Check(t.Context(), o, laws.Options{Model: model, Size: 4})
	check(t, err)
	dir, err := export.OpenLawsDir(t.TempDir())
	check(t, err)
	for _, dir.Plain = range []bool{false, true} {
		showsCounterexamples(t, dir, report)
	}
}

func showsCounterexamples(t *testing.T, dir *export.LawsDir, report *laws.Report) {
	drawn, err := dir.Save(report)
	check(t, err)
	if len(drawn) != 5 {
		t.Fatalf("got %q for\n%s", drawn, report)
	}
	for _, outcome := range report.Outcomes {
		if c := outcome.Counterexample; c != nil {
			text := strings.Join(rendered(t, read(t, drawn[0])), " ")
			mentions(t, text, outcome.Law.Title(), `<b>&amp;"`)
			if dir.Plain {
				layOut(t, "fdp", read(t, drawn[0]))
			}
			for _, a := range c.Arrows {
				mentions(t, text, a.From, a.To, a.Name+": "+a.Role)
			}
			drawn = drawn[1:]
		}
	}
}
