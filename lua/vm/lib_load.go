package vm

import (
	"errors"
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/lua/vm/internal/compile"
)

// fileLoaders are the basic functions that need full access.
func fileLoaders() library { return library{"dofile": baseDofile, "loadfile": baseLoadfile} }

func baseLoadstring(c invocation) int {
	text := c.text(1)
	return c.loadText(text, c.textOr(2, text))
}

func baseLoad(c invocation) int {
	reader, name := c.function(1), c.textOr(2, "=(load)")
	var text strings.Builder
	failed := c.protect(c.l, nil, func() {
		for {
			c.checkStop()
			value := c.apply(c.l, reader)
			piece, ok := asString(value)
			if !ok && value != lua.LNil {
				c.fail("reader function must return a string")
			}
			if piece == "" {
				return
			}
			c.write(&text, piece)
		}
	})
	if failed != nil {
		c.checkStop()
		return c.results(lua.LNil, failed.value)
	}
	return c.loadText(text.String(), name)
}

func (c invocation) loadText(text, name string) int {
	const atRunTime, inSyntaxErrors = 43, 63 // how much of a name Lua shows
	chunk, err := c.LoadString(text, shortName(name, atRunTime))
	if mistake, ok := errors.AsType[*compile.Error](err); ok {
		mistake.Cause.File = shortName(name, inSyntaxErrors)
		mistake.Cause.Message = strings.TrimSuffix(mistake.Cause.Message, mistake.Habit) // scripts match on Lua's own words
	}
	return c.loadResults(chunk, err)
}

func baseLoadfile(c invocation) int { return c.loadResults(c.loadNamedFile()) }

func baseDofile(c invocation) int {
	chunk, err := c.loadNamedFile()
	if err != nil {
		c.Raise(err)
	}
	c.l.SetTop(0)
	c.l.Push(chunk)
	c.call(c.l, 0, lua.MultRet)
	return c.count()
}

// loadNamedFile loads the file that the first argument names, or else standard input.
func (c invocation) loadNamedFile() (*lua.LFunction, error) {
	if !c.omitted(1) {
		return c.loadFile(c.text(1))
	}
	const name = "stdin"
	data, err := io.ReadAll(io.LimitReader(c.streams.stdin.reader, maxString+1))
	if err != nil {
		return nil, err
	}
	c.checkLength(len(data))
	text, err := source.Decode(name, data, nil)
	if err != nil {
		return nil, err
	}
	return c.LoadString(withoutShebang(text.Content), name)
}

// loadResults returns a chunk, or nil and a message of one line.
func (c invocation) loadResults(chunk *lua.LFunction, err error) int {
	if err == nil {
		return c.results(chunk)
	}
	if mistake, ok := errors.AsType[*source.Error](err); ok {
		err = &source.Error{Position: mistake.Position, Message: mistake.Message}
	}
	return c.results(lua.LNil, lua.LString(err.Error()))
}

// stringPrefix starts the name of a chunk that is named after its text.
const stringPrefix = `[string "`

// shortName turns a chunk name of Lua's into what messages show.
func shortName(name string, room int) string {
	if strings.HasPrefix(name, "=") || strings.HasPrefix(name, "@") {
		return name[1:]
	}
	shown := name[:min(len(name), room)]
	if end := strings.IndexAny(shown, "\r\n"); end >= 0 {
		shown = shown[:end]
	}
	if len(shown) < len(name) {
		shown += "..."
	}
	return stringPrefix + shown + `"]`
}
