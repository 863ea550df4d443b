package vm

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/lua/vm/internal/compile"
)

// LoadUserFile is [VM.LoadFile] for a file that the user wrote, as against a library.
// Once the chunk has run, slips returns warnings of what Lua allows and is rarely
// meant: a global that is read and never set, and a table that has a field twice.
func (m *VM) LoadUserFile(path string) (chunk *lua.LFunction, slips func() []string, err error) {
	m.searchBeside(path)
	text, err := m.read(path)
	if err != nil {
		return nil, nil, err
	}
	var survey compile.Survey
	proto, err := compile.Chunk(withoutShebang(text), path, m.runtime, &survey)
	if err != nil {
		return nil, nil, err
	}
	chunk = m.current.NewFunctionFromProto(proto)
	globals := chunk.Env
	reads := slices.DeleteFunc(survey.Reads, func(r compile.GlobalRead) bool { return globals.RawGetString(r.Name) != lua.LNil })
	return chunk, func() []string {
		warnings := append(repeatedFields(path, survey.Repeats), laterEscapes(path, survey.Escapes)...)
		// A script that arranges its own environment may find its names anywhere.
		if chunk.Env == globals && globals.Metatable == lua.LNil && !strings.Contains(text, "setfenv") {
			warnings = append(warnings, unsetGlobals(path, &survey, reads, globals)...)
		}
		return warnings
	}, nil
}

// mostSlips is how many warnings of one kind a file gets.
const mostSlips = 10

func repeatedFields(path string, repeats []compile.RepeatedField) (warnings []string) {
	for _, r := range repeats[:min(len(repeats), mostSlips)] {
		warnings = append(warnings, source.Errorf(source.Position{File: path, Line: r.Line},
			"this table has the field %s twice, here and in line %d, and Lua drops one of the values; join them, or take one out", r.Key, r.Earlier).Error())
	}
	return warnings
}

func laterEscapes(path string, escapes []compile.LaterEscape) (warnings []string) {
	escapes = slices.Compact(escapes)
	for _, e := range escapes[:min(len(escapes), mostSlips)] {
		warnings = append(warnings, source.Errorf(source.Position{File: path, Line: e.Line},
			`Lua 5.1 has no escape \%c, and reads it as the letter %[1]c; write the text itself, or bytes in decimal as in \65`, e.Letter).Error())
	}
	return warnings
}

// unsetGlobals warns of the reads that found nil. A name that the code tests, as
// in "if jit then", may well be unset, unless it looks like another misspelt.
func unsetGlobals(path string, survey *compile.Survey, reads []compile.GlobalRead, globals *lua.LTable) (warnings []string) {
	tested, settled := map[string]bool{}, map[string]bool{}
	for _, r := range reads {
		tested[r.Name] = tested[r.Name] || r.Test
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(survey.Locals)), maps.Keys(survey.Assigned))
	slices.Sort(names)
	for _, r := range reads {
		if settled[r.Name] || survey.Optional[r.Name] || len(warnings) == mostSlips {
			continue
		}
		settled[r.Name] = true
		var problem string
		switch line := survey.Assigned[r.Name]; {
		case line > 0 && r.Early && !tested[r.Name]:
			problem = fmt.Sprintf("is not set until line %d, so it is nil here; set it first", line)
		case line > 0 || globals.RawGetString(r.Name) != lua.LNil || isForeign(r.Name):
			continue
		case survey.Locals[r.Name]:
			problem = "is never set, so it is nil; the local of that name is not in scope here, so declare it earlier or further out"
		default:
			if meant := misspelt(r.Name, names); meant != "" {
				problem = "is never set, so it is nil; did you mean " + meant + "?"
			} else if tested[r.Name] {
				continue
			} else {
				problem = fmt.Sprintf("is never set, so it is nil; set it, or write %q in quotes if it is text", r.Name)
			}
		}
		warnings = append(warnings, source.Errorf(source.Position{File: path, Line: r.Line}, "the global %s %s", r.Name, problem).Error())
	}
	return warnings
}

// isForeign reports whether other versions of Lua, its usual interpreter or full
// access have such a global. Portable code copies these to locals, and tests them there.
func isForeign(name string) bool {
	return slices.Contains([]string{"_ENV", "arg", "bit", "bit32", "dofile", "jit", "loadfile", "rawlen", "utf8"}, name)
}

// misspelt returns the known name of which name is a likely misspelling, or "".
func misspelt(name string, known []string) string {
	const shortest, long, longest = 4, 5, 60
	for edits := 0; edits <= 2 && len(name) <= longest; edits++ {
		if edits == 1 && len(name) < shortest || edits == 2 && len(name) < long {
			break
		}
		for _, k := range known {
			if len(k) <= longest && levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(k)) == edits {
				return k
			}
		}
	}
	return ""
}
