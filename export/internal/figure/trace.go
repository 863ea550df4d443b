package figure

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
	"github.com/hypercover/hypercover/export/internal/scene"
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
	Drawn bool // or else it has no Body
}

// TraceKey says how to read the frames of a run.
const TraceKey = "Each step shows the state after a rule was applied, and also, dashed, what the rule removed."

// NewRun prepares the result's trace. If that has more than limit frames, those
// in the middle are not drawn. Once ctx is cancelled, only the last ones are.
func NewRun(ctx context.Context, r *search.Result, limit int) Run {
	t := withMorphisms(ctx, r)
	run := Run{Frames: make([]Frame, 0, len(t.Steps)+2)}
	const tail = 6
	wanted := func() bool {
		next := len(run.Frames)
		return next >= cap(run.Frames)-tail || next < limit-tail && ctx.Err() == nil
	}
	var batch batch
	add := func(frame Frame, d sketch.Diagram, focus []int) {
		if frame.Drawn = wanted(); frame.Drawn {
			part, omitted := d.Fit(maxNodes, excerptNodes, focus...)
			frame.Notes, run.Marks = sentences(append(frame.Notes, omitted)...), run.Marks|part.Marks()
			if !batch.fits(part) {
				batch.flush(run.Frames)
			}
			batch.add(len(run.Frames), part)
		}
		run.Frames = append(run.Frames, frame)
	}

	fresh := len(t.Start.Nodes)
	ids := graph.Identity(t.Start).Nodes
	var focus []int
	if len(t.Steps) > 0 && t.Steps[0].Match != nil {
		focus = t.Steps[0].Match.Nodes
	}
	add(Frame{Panel: Panel{Title: fmt.Sprintf("Start: initial graph %d", t.Initial+1)}, State: t.Start}, sketch.Of(t.Start), focus)
	for i, step := range t.Steps {
		c := change{step.Track, step.Match}
		next, origins := c.follow(ids, &fresh)
		d, notes := c.diagram(ids, next, origins)
		panel := Panel{Title: fmt.Sprintf("Step %d: %s", i+1, step.Rule), Notes: notes}
		if step.Lossy {
			panel = Panel{Title: fmt.Sprintf("Step %d: lossy", i+1), Tone: Lossy, Notes: append(notes, "No rule does this: it is a step down the order.")}
		}
		add(Frame{Panel: panel, State: step.Graph}, d, nil)
		ids = next
	}
	d, where := identified(t.Last(), ids), []string(nil)
	if t.Found != nil {
		d, where = errorPattern(t.Found, ids)
	}
	panel := Panel{Title: fmt.Sprintf("Error %d is reached", t.Error+1), Tone: Bad, Notes: append(sentences(errorNote(r)), where...)}
	add(Frame{Panel: panel, State: t.Last()}, d, nil)
	batch.flush(run.Frames)
	return run
}

func errorNote(r *search.Result) string {
	if r.Trace.Error < 0 || r.Trace.Error >= len(r.System.Errors) {
		return ""
	}
	return "The error pattern is " + trace.Quote(r.System.Errors[r.Trace.Error])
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
		return fmt.Sprintf("%s reaches error %d in %s, if it is lossy", name, t.Error+1, Count(len(t.Steps), "step"))
	case t != nil:
		return fmt.Sprintf("%s reaches error %d in %s", name, t.Error+1, Count(len(t.Steps), "step"))
	case r.Verdict == search.Safe:
		return name + " is safe"
	case r.Verdict == search.SafeWithinBound:
		return name + " is safe within the bound"
	case r.Verdict == search.Unknown:
		return name + " is undecided"
	}
	return name
}

// Trace draws the result's trace like a comic strip, in up to limit frames.
func Trace(ctx context.Context, r *search.Result, limit int) scene.Picture {
	run := NewRun(ctx, r, limit)
	var p scene.Picture
	var panels []Panel
	width := 170.0
	for i, frame := range run.Frames {
		if frame.Drawn {
			if frame.width() > max(width, frame.Body.Size.X) { // a rule's name is better not broken
				frame.Title = strings.Replace(frame.Title, ": ", ":\n", 1)
			}
			panels, width = append(panels, frame.Panel), max(width, frame.width())
			continue
		}
		p.Listed = append(p.Listed, fmt.Sprint(frame.Title, " ", frame.Notes))
		if run.Frames[i+1].Drawn { // the last frames always are
			panels = append(panels, Panel{Title: Count(len(p.Listed), "step") + " not drawn", Tone: Dropped, Notes: []string{"They are listed at the end of the picture's source file."}})
		}
	}
	p.Block = section(Headline(r), TraceKey+" "+Key, run.Marks, strip(panels, width))
	return p
}

// strip puts panels of one width in rows, with an arrow from each to the next.
func strip(panels []Panel, width float64) scene.Block {
	const arrow, page = 18, 1150
	blocks := make([]scene.Block, len(panels))
	area, heading := 0.0, 0.0
	for _, panel := range panels {
		heading = max(heading, panel.title(width).Size.Y)
	}
	for i, panel := range panels {
		blocks[i] = panel.block(width, heading)
		area += blocks[i].Size.X * blocks[i].Size.Y
	}
	columns := max(2, int(max(page, math.Sqrt(area))/(blocks[0].Size.X+arrow+8)))
	rows := (len(blocks) + columns - 1) / columns
	columns = (len(blocks) + rows - 1) / rows // evens out the rows
	var lines []scene.Block
	for row := range slices.Chunk(blocks, columns) {
		var line []scene.Block
		for _, b := range row {
			line = append(line, b, scene.Arrow(arrow))
		}
		if len(lines) == (len(blocks)-1)/columns {
			line = line[:len(line)-1]
		}
		lines = append(lines, scene.Row(4, line...))
	}
	return scene.Column(gap, lines...)
}
