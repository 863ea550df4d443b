package vm

import (
	"fmt"
	"iter"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
)

type state struct{}

func (m *VM) release() { m.main.Close() }

func (m *VM) threads() iter.Seq[*lua.LState] {
	return func(yield func(*lua.LState) bool) { yield(m.current) }
}

func (m *VM) examine(_ *lua.LState, thrown any, failed *failure) {
	failed.at = m.Where(true)
	failed.value = lua.LString(fmt.Sprint(thrown))
	if e, ok := thrown.(*lua.ApiError); ok {
		failed.value = e.Object
	}
}

func (m *VM) compile(text, name string) (*lua.LFunction, error) {
	fn, err := m.current.Load(strings.NewReader(text), name)
	if err == nil {
		return fn, nil
	}
	cause := source.Errorf(source.Position{File: name}, "%v", err)
	if strings.Contains(err.Error(), "at EOF") {
		return nil, incomplete{cause}
	}
	return nil, cause
}

func (m *VM) openLibraries() {
	l := m.main
	l.OpenLibs()
	l.Register("print", func(l *lua.LState) int {
		var words []string
		for _, v := range stackValues(l, 1) {
			words = append(words, m.ToString(v))
		}
		fmt.Fprintln(m.config.Stdout, strings.Join(words, "\t"))
		return 0
	})
	l.GetField(l.GetGlobal("package"), "loaders").(*lua.LTable).Insert(1, l.NewFunction(func(l *lua.LState) int {
		name := l.CheckString(1)
		if open, ok := m.modules[name]; ok {
			return push(l, l.NewFunction(func(l *lua.LState) int { return push(l, open(l)) }))
		}
		var fn *lua.LFunction
		var err error
		if text, ok := m.config.Builtin[name]; ok {
			fn, err = m.LoadString(text, builtinPrefix+name)
		} else if path := filepath.Join(m.config.Dir, strings.ReplaceAll(name, ".", "/")+".lua"); m.exists(path) {
			fn, err = m.LoadFile(path)
		} else {
			return 0
		}
		if err != nil {
			m.Raise(err)
		}
		return push(l, fn)
	}))
}
