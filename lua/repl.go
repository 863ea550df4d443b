package lua

import (
	"context"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/lua/vm"
)

// promptName is the file that positions at the REPL name.
const promptName = "repl"

// repl returns the script in which Eval runs. Like one that Run runs, it has the global hc.
func (rt *Runtime) repl() *script {
	if rt.prompt == nil {
		rt.prompt = rt.newScript(place{dir: "."}, rt.params)
		rt.prompt.asProgram(rt.config.Args)
	}
	return rt.prompt
}

// Define makes a model the value of a global at the REPL.
func (rt *Runtime) Define(name string, model *Model) {
	s := rt.repl()
	sys := model.value
	if sys == nil {
		sys = &systemValue{System: *model.System}
	}
	s.vm.State().SetGlobal(name, s.wrap(sys))
}

// compile reads a chunk as a list of expressions if it can, and otherwise as statements.
func (s *script) compile(chunk string) (*glua.LFunction, error) {
	expression, asExpression := s.vm.LoadString("return "+strings.TrimPrefix(chunk, "="), promptName)
	if asExpression == nil {
		return expression, nil
	}
	statements, err := s.vm.LoadString(chunk, promptName)
	if err != nil && vm.Incomplete(asExpression) {
		err = asExpression
	}
	return statements, err
}

// Incomplete reports whether a chunk ends too soon, so that the REPL should read another line.
func (rt *Runtime) Incomplete(chunk string) bool {
	_, err := rt.repl().compile(chunk)
	return vm.Incomplete(err)
}

// Eval runs a chunk, and returns each of its values as text that is safe for a
// terminal and may have several lines. Globals last from one chunk to the next.
func (rt *Runtime) Eval(ctx context.Context, chunk string) (printed []string, err error) {
	s := rt.repl()
	fn, err := s.compile(chunk)
	if err != nil {
		return nil, err
	}
	values, err := s.vm.Call(ctx, fn)
	if err != nil {
		return nil, err
	}
	err = s.protect(ctx, "", source.Position{File: promptName}, func(c call) {
		for _, value := range values {
			lines := strings.Split(c.show(value), "\n")
			for i, line := range lines {
				lines[i] = source.Printable(strings.ReplaceAll(line, "\t", "    "))
			}
			printed = append(printed, strings.Join(lines, "\n"))
		}
	})
	return printed, err
}

// Complete returns the ways to finish the name at the end of a line, each as the
// whole line, sorted. It runs none of the user's code.
func (rt *Runtime) Complete(line string) []string {
	s := rt.repl()
	start := strings.LastIndexFunc(line, func(r rune) bool { return !isNameRune(r) && !strings.ContainsRune(".:[]", r) })
	chain := line[start+1:]
	if i := strings.LastIndex(chain, ".."); i >= 0 {
		chain = chain[i+2:]
	}
	if strings.Count(chain, "[") > strings.Count(chain, "]") {
		chain = chain[strings.LastIndex(chain, "[")+1:]
	}
	chain = chain[strings.IndexFunc(chain+"_", isNameRune):]
	cut := strings.LastIndexAny(chain, ".:") + 1
	begun := chain[cut:]

	var lines []string
	_ = s.protect(context.Background(), "", source.Position{}, func(c call) { // a name that leads nowhere has no completions
		var value glua.LValue = c.l.G.Global
		for _, name := range strings.FieldsFunc(chain[:cut], func(r rune) bool { return !isNameRune(r) }) {
			value = c.peek(value, name)
		}
		for _, name := range c.namesIn(value, strings.HasSuffix(chain[:cut], ":")) {
			if rest, ok := strings.CutPrefix(name, begun); ok && isIdentifier(name) {
				lines = append(lines, line+rest)
			}
		}
	})
	slices.Sort(lines)
	return lines
}

func isNameRune(r rune) bool {
	return r == '_' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

func isIdentifier(name string) bool {
	return name != "" && (name[0] < '0' || name[0] > '9') && !strings.ContainsFunc(name, func(r rune) bool { return !isNameRune(r) })
}

// peek reads a field or an item, but through no metatable of the user's.
func (c call) peek(value glua.LValue, name string) glua.LValue {
	if t, ok := value.(*glua.LTable); ok {
		if index, ok := vm.ParseNumber(name); ok {
			return t.RawGet(glua.LNumber(index))
		}
		return t.RawGetString(name)
	}
	if _, ok := as[object](value); ok {
		return c.l.GetField(value, name)
	}
	return glua.LNil
}

// namesIn returns what may follow a value after a dot, or after a colon.
func (c call) namesIn(value glua.LValue, colon bool) []string {
	if value.Type() == glua.LTString && colon {
		value = c.l.G.Global.RawGetString("string")
	}
	if t, ok := value.(*glua.LTable); ok {
		return keys(t)
	}
	var names []string
	if o, ok := as[object](value); ok {
		for _, m := range o.class().members {
			if m.method == colon {
				names = append(names, m.name)
			}
		}
	}
	return names
}
