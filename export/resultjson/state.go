package resultjson

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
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

// seal ties the checksum of a state to its system, as this version writes that.
func seal(sys *system.System, checksum string) string {
	hash := crc32.NewIEEE()
	e := &encoder{w: hash}
	e.system(cmp.Or(sys, &system.System{}))
	e.raw(checksum)
	e.flush()
	return fmt.Sprintf("%08x", hash.Sum32())
}

func (e *encoder) state(r *search.Result) {
	s, basis := r.State, len(r.Basis)
	if e.raw(",\n  \"state\": "); s == nil {
		e.raw("null")
		return
	}
	var sum checksum
	var text []byte
	e.int("{\n    \"round\": ", s.Round)
	e.int(",\n    \"basis\": ", basis)
	e.lines(",\n    \"found\": ", 2, s.Len, func(i int) {
		var f search.Found
		if text, f = s.At(i, text[:0]); isAllPlain(text) {
			e.buf = append(append(append(e.buf, `["`...), text...), '"')
		} else {
			e.string("[", string(text))
		}
		sum.add(text, f)
		e.string(",", stages[f.Stage])
		e.index(",", f.Parent)
		e.index(",", f.Rule)
		e.raw("]")
	})
	e.string(",\n    \"checksum\": ", sum.String())
	if e.raw("\n  }"); !s.Unsealed {
		e.string(",\n  \"seal\": ", seal(r.System, sum.String()))
	}
}

func isAllPlain(text []byte) bool {
	for _, c := range text {
		if !isPlain(c) {
			return false
		}
	}
	return true
}

// state returns nil for a state that does not fit the rest of the result.
func (d *decoder) state(r *search.Result, sealed string) *search.State {
	var graphs []string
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
			found = listOf(d, func() search.Found {
				text, f := d.found()
				sum.add([]byte(text), f)
				graphs = append(graphs, text)
				return f
			})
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
	state := search.NewState(round, graphs, found)
	state.Unsealed = d.err != nil || sealed != seal(r.System, written)
	return state
}

func (d *decoder) found() (text string, f search.Found) {
	at, items := d.next(), 0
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
	return text, f
}
