package lua

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
)

type resultValue struct {
	*engine.Result
	job *job // nil unless a script has started the search
}

func (*resultValue) kind() string { return "result" }

// String gives the verdict with its reason, the advice and, if there is one, the trace.
func (r *resultValue) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s", cmp.Or(r.Verdict, "no verdict"), r.Reason)
	for _, line := range r.Advice {
		b.WriteString("\n  - " + line)
	}
	if r.Trace == nil {
		return b.String()
	}
	const start, lossy = "start", "(lossy)"
	width := len(lossy)
	run := r.Trace.Folded()
	for _, step := range run.Steps {
		width = max(width, len([]rune(step.Rule)))
	}
	fmt.Fprintf(&b, "\n     %-*s  %s", width, start, visible(run.Start))
	for i, step := range run.Steps {
		fmt.Fprintf(&b, "\n%3d  %-*s  %s", i+1, width, cmp.Or(step.Rule, lossy), visible(step.Graph))
		if step.Blocked != nil {
			fmt.Fprintf(&b, "  # %s", step.Blocked)
		}
	}
	return b.String()
}

func (*resultValue) class() class {
	index := func(pick func(*resultValue) int) func(call, *resultValue) glua.LValue {
		return func(_ call, r *resultValue) glua.LValue {
			if r.Trace == nil {
				return glua.LNil
			}
			return glua.LNumber(pick(r) + 1)
		}
	}
	return class{members: append([]member{
		field("verdict", func(_ call, r *resultValue) glua.LValue { return optionalText(string(r.Verdict)) }),
		field("reason", func(_ call, r *resultValue) glua.LValue { return glua.LString(r.Reason) }),
		field("complete", func(_ call, r *resultValue) glua.LValue { return glua.LBool(r.Complete) }),
		field("basis", func(c call, r *resultValue) glua.LValue { return c.graphList(r.Basis) }),
		field("patterns", func(c call, r *resultValue) glua.LValue { return c.patternList(r.Patterns, r.System.Simple) }),
		field("trace", traceList),
		field("initial", index(func(r *resultValue) int { return r.Trace.Initial })),
		field("error", index(func(r *resultValue) int { return r.Trace.Error })),
		field("proof", proofTable),
		field("rounds", roundList),
		field("stats", statsTable),
		field("warnings", func(c call, r *resultValue) glua.LValue { return c.strings(r.Warnings) }),
		field("advice", func(c call, r *resultValue) glua.LValue { return c.strings(r.Advice) }),
		method("verify", 0, verify),
		method("save", 2, saveResult),
	}, pictureMethods()...)}
}

// traceList has the shape of the trace in result.json, with the morphisms of each step added.
func traceList(c call, r *resultValue) glua.LValue {
	items := c.l.NewTable()
	if r.Trace == nil {
		return items
	}
	const kind = "a step of a trace"
	fields := []string{"graph", "rule", "lossy", "match", "track", "setup", "blocked"}
	before := &graphValue{Graph: r.Trace.Start}
	items.Append(c.record(kind, fields, c.wrap(before)))
	for _, step := range r.Trace.Steps {
		var lossy, match glua.LValue = glua.LTrue, glua.LNil
		if !step.Lossy {
			lossy, match = glua.LNil, c.wrap(&morphismValue{step.Match, &graphValue{Graph: step.Match.Source}, before})
		}
		track, setup := before.step(step.Track), glua.LNil
		if step.Setup {
			setup = glua.LTrue
		}
		blocked := glua.LNil
		if b := step.Blocked; b != nil {
			blocked = c.record("the cause of a lossy step", []string{"rule", "guards"}, glua.LString(b.Rule), c.strings(b.Guards))
		}
		items.Append(c.record(kind, fields, c.wrap(track.target), optionalText(step.Rule), lossy, match, c.wrap(track), setup, blocked))
		before = track.target
	}
	return items
}

func proofTable(c call, r *resultValue) glua.LValue {
	if r.Proof == nil {
		return glua.LNil
	}
	const kind = "an invariant"
	fields := []string{"kind", "graphs", "weights", "limit"}
	invariants := list(c.script, r.Proof.TypeGraphs, func(graphs []*graph.Graph) glua.LValue {
		return c.record(kind, fields, glua.LString("type graph"), c.graphList(graphs))
	})
	counts := slices.Clone(r.Proof.Counts)
	if by := r.Proof.ByPatterns; by != nil {
		for _, balance := range by.Balances {
			counts = append(counts, search.Count(balance))
		}
	}
	for _, count := range counts {
		weights := c.l.NewTable()
		for _, w := range count.Weights {
			weights.RawSetString(w.Label, glua.LNumber(w.Weight))
		}
		invariants.Append(c.record(kind, fields, glua.LString("count"), glua.LNil, weights, glua.LNumber(count.Limit)))
	}
	return c.record("a proof", []string{"order", "patterns", "invariants", "states"},
		glua.LString(r.Proof.Order), c.errorList(r.AllPatterns(), r.System.Simple), invariants, c.graphList(r.Proof.States))
}

func roundList(c call, r *resultValue) glua.LValue {
	return list(c.script, r.Rounds, func(round search.Round) glua.LValue {
		return c.record("a round", []string{"working_set", "added", "removed"},
			c.graphList(round.WorkingSet), c.graphList(round.Added), c.graphList(round.Removed))
	})
}

func statsTable(c call, r *resultValue) glua.LValue {
	s := r.Stats
	return c.record("stats", []string{"rounds", "expanded", "candidates", "largest", "explored", "elapsed"},
		glua.LNumber(s.Rounds), glua.LNumber(s.Expanded), glua.LNumber(s.Candidates),
		glua.LNumber(s.Largest), glua.LNumber(s.Explored), glua.LNumber(s.Elapsed.Seconds()))
}

// verify returns what was confirmed. A refutation of a result that no one has edited is a fault, so it is raised.
func verify(c call, r *resultValue) glua.LValue {
	shown, err := engine.Verify(c.context(), r.Result, c.rt.config.Jobs)
	c.check(err)
	return c.strings(shown)
}
