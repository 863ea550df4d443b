package resultjson

import (
	"math"
	"slices"
	"time"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/trace"
)

// MaxFileSize is the limit on a result, in bytes: several million graphs.
const MaxFileSize = 4 << 30

// Read reads a result. It checks the form and believes nothing: whether the
// verdict, the trace and its indices are right is for engine.Verify to find out.
// Links and State are nil if the file has none, or was edited so that they no longer fit.
//
// An order that is not built in and Bound.Within are placeholders that fail on
// every call. System.Code has what it takes to make the real ones.
func Read(path string) (*search.Result, error) {
	data, err := source.ReadFile(path, MaxFileSize)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse is Read for the bytes of the named file. Errors are of type *source.Error.
func Parse(file string, data []byte) (*search.Result, error) {
	text, err := source.Decode(file, data, nil)
	if err != nil {
		return nil, err
	}
	d := &decoder{file: file, text: text.Content, arity: map[string]firstUse{}}
	d.checkSyntax()
	r := d.result()
	if d.err != nil {
		return nil, d.err
	}
	if text.Warning != "" {
		r.Warnings = append(r.Warnings, text.Warning)
	}
	return r, nil
}

// result reads the keys in an order of its own: the format first, since it says what the others mean.
func (d *decoder) result() *search.Result {
	start := d.next()
	if d.err == nil && d.text[start] != '{' {
		d.fail(start, "this JSON is no result, which is one object; a result is written by --out or --json")
	}
	offsets := map[string]int{}
	for key := range d.object() {
		offsets[key] = d.next()
		d.skip()
	}
	seek := func(key string) bool {
		at, ok := offsets[key]
		d.at, d.key = at, key
		return ok && d.err == nil
	}
	need := func(key string) *decoder {
		if !seek(key) {
			d.fail(start, "the key %q is missing, so this is no result; a result is written by --out or --json", key)
		}
		return d
	}
	if format := need("format").int(); format > Format {
		d.fail(d.at, "this result has format %d, which is newer than format %d that this version reads; update Hypercover", format, Format)
	} else if format < 1 {
		d.fail(d.at, "there is no format %d; formats count from 1", format)
	}
	r := &search.Result{System: need("system").system()}
	r.Verdict = need("verdict").verdict()
	r.Complete = need("complete").bool()
	r.Basis = listOf(need("basis"), d.graph)
	if seek("patterns") {
		r.Patterns = listOf(d, d.pattern)
	}
	if seek("reason") {
		r.Reason = d.string()
	}
	if seek("trace") {
		r.Trace = d.trace()
	}
	ends := [2]int{graph.Undefined, graph.Undefined}
	for i, key := range []string{"initial", "error"} {
		if seek(key) {
			ends[i] = d.index()
		}
	}
	if r.Trace != nil {
		r.Trace.Initial, r.Trace.Error = ends[0], ends[1]
	}
	if seek("warnings") {
		r.Warnings = listOf(d, d.string)
	}
	if seek("advice") {
		r.Advice = listOf(d, d.string)
	}
	if seek("stats") {
		r.Stats = d.stats()
	}
	if seek("links") {
		r.Links = fittingLinks(listOf(d, d.link), r)
	}
	if seek("proof") && !d.null() {
		r.Proof = d.proof(r)
	}
	seal := ""
	if seek("seal") {
		seal = d.string()
	}
	if seek("state") && !d.null() {
		r.State = d.state(r, seal)
	}
	return r
}

func (d *decoder) verdict() search.Verdict {
	if d.null() {
		return search.NoVerdict
	}
	known := []string{string(search.Safe), string(search.Unsafe), string(search.Unknown), string(search.SafeWithinBound), string(search.UnsafeIfLossy)}
	verdict := d.string()
	if !slices.Contains(known, verdict) {
		d.fail(d.at, "%q is no verdict%s", verdict, source.Suggest(verdict, known))
	}
	return search.Verdict(verdict)
}

// trace takes its first item as the start, even if an edit has left a rule there.
func (d *decoder) trace() *trace.Trace {
	steps := listOf(d, func() (step trace.Step) {
		for key := range d.object("graph") {
			switch key {
			case "graph":
				step.Graph = d.graph()
			case "rule":
				if !d.null() {
					step.Rule = d.string()
				}
			case "lossy":
				step.Lossy = d.bool()
			case "blocked":
				step.Blocked = d.blocked()
			case "setup":
				step.Setup = d.bool()
			default:
				d.unknown("graph", "rule", "lossy", "blocked", "setup")
			}
		}
		return step
	})
	if len(steps) == 0 {
		return nil
	}
	return &trace.Trace{Start: steps[0].Graph, Steps: append([]trace.Step(nil), steps[1:]...)}
}

func (d *decoder) blocked() *trace.Blocked {
	b := &trace.Blocked{}
	for key := range d.object("rule") {
		switch key {
		case "rule":
			b.Rule = d.string()
		case "guards":
			b.Guards = listOf(d, d.string)
		default:
			d.unknown("rule", "guards")
		}
	}
	return b
}

func (d *decoder) stats() (s search.Stats) {
	counts := map[string]*int{"rounds": &s.Rounds, "expanded": &s.Expanded, "candidates": &s.Candidates, "largest": &s.Largest, "explored": &s.Explored}
	for key := range d.object() {
		switch {
		case counts[key] != nil:
			*counts[key] = d.int()
		case key == "seconds":
			const longest = 1e9
			s.Elapsed = time.Duration(math.Round(min(max(d.float(), 0), longest) * float64(time.Second)))
		case key == "history":
			s.History = listOf(d, d.sample)
		default:
			d.skip()
		}
	}
	return s
}

func (d *decoder) sample() search.Sample {
	n := listOf(d, d.int)
	if len(n) != 3 {
		d.fail(d.at, `an item of "history" is three numbers: graphs expanded, kept and waiting`)
		return search.Sample{}
	}
	return search.Sample{Expanded: n[0], Kept: n[1], Waiting: n[2]}
}

func (d *decoder) link() (l search.Link) {
	for key := range d.object("error", "steps", "rules", "to") {
		switch key {
		case "error":
			l.Error = d.index()
		case "steps":
			l.Steps = d.int()
		case "rules":
			l.Rules = listOf(d, d.index)
		case "to":
			l.To = d.index()
		case "guess":
			l.Guess = d.bool()
		default:
			d.skip()
		}
	}
	return l
}

func fittingLinks(links []search.Link, r *search.Result) []search.Link {
	if len(links) != len(r.Basis) || slices.ContainsFunc(links, func(l search.Link) bool {
		return l.Error == graph.Undefined || l.Error >= len(r.System.Errors) || l.To >= len(r.Basis) ||
			slices.ContainsFunc(l.Rules, func(rule int) bool { return rule == graph.Undefined || rule >= len(r.System.Rules) })
	}) {
		return nil
	}
	return links
}
