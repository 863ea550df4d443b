package terminal

import (
	"fmt"

	"github.com/hypercover/hypercover/engine"
)

// Exploration writes the result of explore: the counts, the trace if there is one, how often each rule fired, and the first deadlocks.
func (t *Terminal) Exploration(x *engine.Exploration) {
	style, word, text := Doubtful, "partial", Count(x.States, "graph")+", "+Count(x.Deadlocks, "deadlock")
	if x.Complete {
		style, word = Good, "complete"
	}
	if x.Failing > 0 {
		style, word, text = Bad, "unsafe", text+", "+Number(x.Failing)+" with an error"
	} else if len(x.System.Errors) > 0 {
		text += ", no error"
	}
	if t.Answer(style, word, text+"; "+x.Reason); t.Quiet {
		return
	}
	if x.Trace != nil {
		t.Paragraph("Error " + x.System.ErrorName(x.Trace.Error) + " is reached in " + Count(len(x.Trace.Folded().Steps), "step") + ":")
		t.trace(x.System, x.Trace)
	}
	t.fired(x)
	if x.Deadlocks > 0 {
		t.Paragraph("No rule applies in:")
		if t.graphs(x.Stuck, shortList, nil); x.Deadlocks > len(x.Stuck) {
			t.Item(andMore(x.Deadlocks - len(x.Stuck)))
		}
	}
	if t.out.live {
		fmt.Fprintf(t.Out, "\n%s\n", t.Paint(Faint, Elapsed(x.Elapsed)))
	}
}

func andMore(n int) string { return "... and " + Number(n) + " more" }

// fired writes the table of rules. Of very many, it lists those that never fired first, and not all.
func (t *Terminal) fired(x *engine.Exploration) {
	const most = 200
	rules, setup := x.Firings()
	rules = append(rules, setup...)
	var rows, later [][]Cell
	for i, r := range rules {
		row := []Cell{{}, {Text: Number(r.Fired), Right: true}, {Text: r.Name}}
		if i >= len(rules)-len(setup) {
			row[2].Text = "set-up: " + r.Name
		}
		if r.Fired == 0 {
			row[1].Text, row[1].Style = "never", Doubtful
		}
		if r.Fired > 0 && len(rules) > most {
			later = append(later, row)
		} else {
			rows = append(rows, row)
		}
	}
	if rows = append(rows, later...); len(rows) == 0 {
		return
	}
	fmt.Fprintln(t.Out)
	t.Table(append([][]Cell{{{}, {Text: "fired", Style: Faint, Right: true}, {Text: "rule", Style: Faint}}}, rows[:min(len(rows), most)]...))
	if len(rows) > most {
		t.Item(andMore(len(rows) - most))
	}
}
