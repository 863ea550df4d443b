package resultjson

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/search"
)

// stages are the names of the values of search.Stage.
var stages = [...]string{search.Waiting: "waiting", search.Kept: "kept", search.Expanded: "expanded", search.Dropped: "dropped"}

// checksum notices an edited state, from which a search could go on to a wrong
// basis. It goes by values, not by the file's bytes, so JSON may be reformatted.
type checksum struct {
	sum uint32
	buf []byte
}

func (c *checksum) add(text []byte, f search.Found) {
	c.buf = append(append(append(c.buf, text...), 0), stages[f.Stage]...)
	c.buf = strconv.AppendInt(append(c.buf, 0), int64(f.Parent+1), 10)
	c.buf = strconv.AppendInt(append(c.buf, 0), int64(f.Rule+1), 10)
	if c.buf = append(c.buf, 0); len(c.buf) > flushSize {
		c.sum, c.buf = crc32.Update(c.sum, crc32.IEEETable, c.buf), c.buf[:0]
	}
}

func (c *checksum) String() string {
	return fmt.Sprintf("%08x", crc32.Update(c.sum, crc32.IEEETable, c.buf))
}

func (e *encoder) state(s *search.State, basis int) {
	if e.raw(",\n  \"state\": "); s == nil {
		e.raw("null")
		return
	}
	var sum checksum
	var text []byte
	e.int("{\n    \"round\": ", s.Round)
	e.int(",\n    \"basis\": ", basis)
	e.lines(",\n    \"found\": ", 2, s.Len, func(i int) {
		f := s.At(i)
		var plain bool
		if text, plain = appendPlainNotation(text[:0], f.Graph); plain {
			e.buf = append(append(append(e.buf, `["`...), text...), '"')
		} else {
			text = append(text[:0], notation.Graph(f.Graph)...)
			e.string("[", string(text))
		}
		sum.add(text, f)
		e.string(",", stages[f.Stage])
		e.index(",", f.Parent)
		e.index(",", f.Rule)
		e.raw("]")
	})
	e.string(",\n    \"checksum\": ", sum.String())
	e.raw("\n  }")
}

// appendPlainNotation is notation.Graph without allocation, for the usual small graph whose names need neither
// quotes nor escapes; it reports whether g is one. A stopped search has a second to save a million of them.
func appendPlainNotation(b []byte, g *graph.Graph) (_ []byte, plain bool) {
	var mentioned uint64
	if len(g.Nodes) > 64 || slices.ContainsFunc(g.Nodes, needsCare) {
		return b, false
	}
	for i := range g.Edges {
		e := &g.Edges[i]
		if e.Name != "" || needsCare(e.Label) {
			return b, false
		}
		b = append(append(b, e.Label...), '(')
		for k, v := range e.Nodes {
			b, mentioned = append(comma(b, k), g.Nodes[v]...), mentioned|1<<v
		}
		b = append(b, ')', ' ')
	}
	for v, name := range g.Nodes {
		if mentioned&(1<<v) == 0 {
			b = append(append(b, name...), ' ')
		}
	}
	return b[:max(len(b)-1, 0)], true
}

// needsCare reports whether a name is anything but ASCII letters, digits and _.
func needsCare(name string) bool {
	for _, c := range []byte(name) {
		if (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') && (c < '0' || c > '9') && c != '_' {
			return true
		}
	}
	return name == ""
}

// state returns nil for a state that does not fit the rest of the result.
func (d *decoder) state(r *search.Result) *search.State {
	var found []search.Found
	var sum checksum
	written, round, basis := "", 0, 0
	for key := range d.object("round", "basis", "found", "checksum") {
		switch key {
		case "round":
			round = d.int()
		case "basis":
			basis = d.int()
		case "found":
			found = listOf(d, func() search.Found { return d.found(&sum) })
		case "checksum":
			written = d.string()
		default:
			d.unknown("round", "basis", "found", "checksum")
		}
	}
	if written != sum.String() || basis != len(r.Basis) {
		return nil
	}
	for i, f := range found {
		choices := len(r.System.Rules)
		if f.Parent == graph.Undefined {
			choices = len(r.System.Errors)
		}
		if f.Parent >= i || f.Rule == graph.Undefined || f.Rule >= choices {
			return nil
		}
	}
	return search.NewState(round, found)
}

func (d *decoder) found(sum *checksum) (f search.Found) {
	at, text, items := d.next(), "", 0
	for i := range d.list() {
		switch items++; i {
		case 0:
			text = d.string()
		case 1:
			name := d.string()
			if stage := slices.Index(stages[:], name); stage >= 0 {
				f.Stage = search.Stage(stage)
			} else {
				d.fail(at, "%q is no stage of a search; choose from %q", name, stages)
			}
		case 2:
			f.Parent = d.index()
		default:
			f.Rule = d.index()
		}
	}
	if items != 4 {
		d.fail(at, `an item of "found" is a list of a graph, a stage, a parent and a rule`)
	}
	f.Graph = d.parseGraph(text, at)
	sum.add([]byte(text), f)
	return f
}
