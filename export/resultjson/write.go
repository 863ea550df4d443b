package resultjson

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/engine/trace"
)

// Write writes a result, less its Rounds and the morphisms of its trace. It buffers its output itself.
func Write(w io.Writer, r *search.Result) error {
	e := &encoder{w: w, buf: make([]byte, 0, flushSize+flushSize/8)}
	e.int("{\n  \"format\": ", Format)
	if e.raw(",\n  \"verdict\": "); r.Verdict == search.NoVerdict {
		e.raw("null")
	} else {
		e.string("", string(r.Verdict))
	}
	e.string(",\n  \"reason\": ", r.Reason)
	if sampled := r.Sampled(); len(sampled) > 0 {
		e.strings(",\n  \"sampled\": ", 1, sampled)
	}
	e.bool(",\n  \"complete\": ", r.Complete)
	e.lines(",\n  \"basis\": ", 1, len(r.Basis), func(i int) { e.graph("", r.Basis[i]) })
	e.patterns(",\n  \"patterns\": ", 1, r.Patterns)
	e.trace(r.Trace)
	e.strings(",\n  \"warnings\": ", 1, r.Warnings)
	e.strings(",\n  \"advice\": ", 1, r.Advice)
	e.system(cmp.Or(r.System, &system.System{}))
	e.stats(r.Stats)
	e.links(r.Links)
	e.proof(r.Proof)
	e.state(r)
	e.raw("\n}\n")
	e.flush()
	return e.err
}

func (e *encoder) strings(before string, depth int, list []string) {
	e.lines(before, depth, len(list), func(i int) { e.string("", list[i]) })
}

func (e *encoder) notations(before string, graphs []*graph.Graph) {
	e.lines(before, 2, len(graphs), func(i int) { e.string("", notation.Graph(graphs[i])) })
}

func (e *encoder) trace(t *trace.Trace) {
	items := 0
	if t != nil {
		items = 1 + len(t.Steps)
	} else {
		t = &trace.Trace{Initial: graph.Undefined, Error: graph.Undefined}
	}
	e.lines(",\n  \"trace\": ", 1, items, func(i int) {
		switch {
		case i == 0:
			e.graph(`{"graph": `, t.Start)
		case t.Steps[i-1].Lossy:
			e.raw(`{"lossy": true`)
			if b := t.Steps[i-1].Blocked; b != nil {
				e.string(`, "blocked": {"rule":`, b.Rule)
				e.inline(`,"guards":`, len(b.Guards), func(k int) { e.string("", b.Guards[k]) })
				e.raw("}")
			}
			e.graph(`, "graph": `, t.Steps[i-1].Graph)
		default:
			if e.string(`{"rule": `, t.Steps[i-1].Rule); t.Steps[i-1].Setup {
				e.raw(`, "setup": true`)
			}
			e.graph(`, "graph": `, t.Steps[i-1].Graph)
		}
		e.raw("}")
	})
	e.index(",\n  \"initial\": ", t.Initial)
	e.index(",\n  \"error\": ", t.Error)
}

func (e *encoder) stats(s search.Stats) {
	e.buf = fmt.Appendf(e.buf, ",\n  \"stats\": {\n    \"seconds\": %d.%09d", s.Elapsed/time.Second, s.Elapsed%time.Second)
	e.int(",\n    \"rounds\": ", s.Rounds)
	e.int(",\n    \"expanded\": ", s.Expanded)
	e.int(",\n    \"candidates\": ", s.Candidates)
	e.int(",\n    \"largest\": ", s.Largest)
	e.int(",\n    \"explored\": ", s.Explored)
	e.inline(",\n    \"history\": ", len(s.History), func(i int) {
		e.int("[", s.History[i].Expanded)
		e.int(",", s.History[i].Kept)
		e.int(",", s.History[i].Waiting)
		e.raw("]")
	})
	e.raw("\n  }")
}

func (e *encoder) links(links []search.Link) {
	e.lines(",\n  \"links\": ", 1, len(links), func(i int) {
		e.index(`{"error":`, links[i].Error)
		e.int(`,"steps":`, links[i].Steps)
		e.inline(`,"rules":`, len(links[i].Rules), func(k int) { e.index("", links[i].Rules[k]) })
		if e.index(`,"to":`, links[i].To); links[i].Guess {
			e.raw(`,"guess":true`)
		}
		e.raw("}")
	})
}
