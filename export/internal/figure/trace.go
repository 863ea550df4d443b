package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// Run is a trace as it is shown: the initial graph, a frame for each step, and
// the last state once more, with the error pattern marked.
type Run struct {
	Frames []Frame
	Marks  sketch.Marks
}

// Frame is a panel of a run.
type Frame struct {
	Panel
	State *graph.Graph
	Step  *trace.Step // nil for the first frame and the last
	Shown bool        // or else it has only words
}

// TraceKey says how to read the frames of a run.
const TraceKey = "Each step shows the state after a rule was applied, and also, dashed, what the rule removed."

// NewRun prepares the result's trace. If that has more frames than the limit, those
// in the middle are not shown. Once ctx is cancelled, only the last ones are.
func NewRun(ctx context.Context, r *search.Result, o Options) Run {
	t := withMorphisms(ctx, r)
	start := Panel{Title: fmt.Sprintf("Start: initial graph %d", t.Initial+1)}
	if n := t.SetupSteps(); n > 0 && !o.Setup {
		start = Panel{Title: "Start: after the set-up", Notes: []string{fmt.Sprintf("Initial graph %d, then %s", t.Initial+1, ruleTally(t.Steps[:n]))}}
		t = t.Folded()
	}
	run := Run{Frames: make([]Frame, 0, len(t.Steps)+2)}
	var batch batch
	add := func(frame Frame, d sketch.Diagram, focus []int) {
		const tail = 6
		next := len(run.Frames)
		switch frame.Shown = next >= cap(run.Frames)-tail || next < o.Limit-tail && ctx.Err() == nil; {
		case frame.Shown && o.Plain:
			frame.rows, frame.Notes = []row{{sides: []view{{Diagram: d, focus: focus}}}}, nil // the marks say as much
		case frame.Shown:
			part, omitted := d.Fit(maxNodes, excerptNodes, focus...)
			frame.Notes, run.Marks = sentences(append(frame.Notes, omitted)...), run.Marks|part.Marks()
			if !batch.fits(part) {
				batch.flush(run.Frames)
			}
			batch.add(next, part)
		}
		run.Frames = append(run.Frames, frame)
	}

	fresh := len(t.Start.Nodes)
	ids := graph.Identity(t.Start).Nodes
	var focus []int
	if len(t.Steps) > 0 && t.Steps[0].Match != nil {
		focus = t.Steps[0].Match.Nodes
	}
	add(Frame{Panel: start, State: t.Start}, sketch.Of(t.Start), focus)
	setup := t.SetupSteps()
	for i, step := range t.Steps {
		c := change{step.Track, step.Match}
		next, origins := c.follow(ids, &fresh)
		d, notes := c.diagram(ids, next, origins)
		panel := Panel{Title: fmt.Sprintf("Step %d: %s", i+1-setup, step.Rule), Notes: notes}
		if i < setup {
			panel.Title = fmt.Sprintf("Set-up %d: %s", i+1, step.Rule)
		} else if step.Lossy {
			panel = Panel{Title: fmt.Sprintf("Step %d: lossy", i+1-setup), Tone: Lossy, Notes: append(notes, "No rule does this: it is a step down the order.")}
			if step.Blocked != nil {
				panel.Notes = append(panel.Notes, Sentence("it is needed since "+step.Blocked.String()))
			}
		}
		add(Frame{Panel: panel, State: step.Graph, Step: &t.Steps[i]}, d, nil)
		ids = next
	}
	d, notes := lastState(ctx, r.System, t, ids)
	add(Frame{Panel: Panel{Title: fmt.Sprintf("Error %s is reached", r.System.ErrorName(t.Error)), Tone: Bad, Notes: notes, name: "end"}, State: t.Last()}, d, nil)
	batch.flush(run.Frames)
	return run
}

// ruleTally names the rules of some steps, each once, with how often it is applied.
func ruleTally(steps []trace.Step) string {
	var names []string
	times := map[string]int{}
	for _, step := range steps {
		if times[step.Rule]++; times[step.Rule] == 1 {
			names = append(names, step.Rule)
		}
	}
	for i, name := range names {
		if names[i] = `"` + name + `"`; times[name] > 1 {
			names[i] += fmt.Sprintf(" ×%d", times[name])
		}
	}
	return strings.Join(names, ", ")
}

// withMorphisms returns the result's trace with a track for every step. If a
// trace from a file does not replay, what changed is told from the names alone.
func withMorphisms(ctx context.Context, r *search.Result) *trace.Trace {
	t := *r.Trace
	if t.Found != nil && !slices.ContainsFunc(t.Steps, func(s trace.Step) bool { return s.Track == nil }) {
		return &t
	}
	ctx, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	if r.System.Order != nil {
		if replayed, err := trace.Replay(ctx, r.System, &t); err == nil {
			return replayed
		}
	}
	t.Steps = slices.Clone(t.Steps)
	before := t.Start
	for i := range t.Steps {
		step := &t.Steps[i]
		if step.Track == nil {
			step.Track = graph.ByName(before, step.Graph)
		}
		before = step.Graph
	}
	return &t
}

// batch is consecutive frames that are drawn together, so that nodes keep their
// places. A new batch starts when nodes that came and went would take most of the room.
type batch struct {
	frames   []int
	diagrams []sketch.Diagram
	places   map[string]bool
	largest  int
}

func (b *batch) fits(d sketch.Diagram) bool {
	needed, all := d.Places(), len(b.places)
	for _, place := range needed {
		if !b.places[place] {
			all++
		}
	}
	return all <= max(12, max(b.largest, len(needed))*4/3+2)
}

func (b *batch) add(frame int, d sketch.Diagram) {
	if b.places == nil {
		b.places = map[string]bool{}
	}
	needed := d.Places()
	for _, place := range needed {
		b.places[place] = true
	}
	b.frames, b.diagrams, b.largest = append(b.frames, frame), append(b.diagrams, d), max(b.largest, len(needed))
}

func (b *batch) flush(frames []Frame) {
	for i, body := range sketch.Draw(b.diagrams...) {
		frames[b.frames[i]].Body = body
	}
	*b = batch{}
}

// Headline states the result's verdict in a line.
func Headline(r *search.Result) string {
	name := cmp.Or(r.System.Name, "The system")
	switch t := r.Trace; {
	case t != nil && t.IsLossy():
		return fmt.Sprintf("%s reaches error %s in %s, if it is lossy", name, r.System.ErrorName(t.Error), Count(len(t.Folded().Steps), "step"))
	case t != nil:
		return fmt.Sprintf("%s reaches error %s in %s", name, r.System.ErrorName(t.Error), Count(len(t.Folded().Steps), "step"))
	case r.Verdict == search.Safe:
		return name + " is safe"
	case r.Verdict == search.SafeWithinBound:
		return name + " is safe within the bound"
	case r.Verdict == search.Unknown:
		return name + " is undecided"
	}
	return name
}

// Trace shows the result's trace like a comic strip.
func Trace(ctx context.Context, r *search.Result, o Options) Figure {
	run := NewRun(ctx, r, o)
	s := Section{Title: Headline(r), Explanation: TraceKey + " " + Key, Marks: run.Marks, Arrange: strip}
	for i, frame := range run.Frames {
		if frame.Shown {
			s.Panels = append(s.Panels, frame.Panel)
			continue
		}
		s.Listed = append(s.Listed, fmt.Sprint(frame.Title, " ", frame.Notes))
		if run.Frames[i+1].Shown { // the last frames always are
			missing := Panel{Title: Count(len(s.Listed), "step") + " not drawn", Tone: Dropped, Notes: []string{"They are listed at the end of the picture's source file."}}
			if s.Panels = append(s.Panels, missing); o.Plain {
				s.Census = missing.Title + ". " + missing.Notes[0]
			}
		}
	}
	return Figure{s}
}
