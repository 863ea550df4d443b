package vm

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
)

// ExitError reports that a script called os.exit.
type ExitError struct{ Status int }

func (e *ExitError) Error() string { return fmt.Sprintf("the script exited with status %d", e.Status) }

// raised remembers the Go error behind the latest message that had one.
type raised struct {
	message lua.LString
	err     error
}

// Raise raises err from a Go function that Lua called, and does not return.
// Lua sees err.Error(), with no position added. If no script catches that, or
// one raises it again unchanged, [VM.Call] returns err itself.
func (m *VM) Raise(err error) {
	if exit, ok := errors.AsType[*ExitError](err); ok {
		m.exit = exit
	}
	m.raised = raised{lua.LString(err.Error()), err}
	throw(m.raised.message)
}

// fail raises a message at the line that called the running library function or operator.
func (m *VM) fail(format string, args ...any) {
	caller, _ := m.level(0)
	if !caller.isLua() {
		caller, _ = m.level(1)
	}
	message := fmt.Sprintf(format, args...)
	throw(located(caller.position(), message[:min(len(message), maxString)]))
}

func located(at source.Position, message string) lua.LString {
	if at.Line == 0 {
		return lua.LString(message)
	}
	return lua.LString(at.String() + ": " + message)
}

// goError turns what a script raised into an error for the host.
func (m *VM) goError(failed *failure) error {
	if m.raised.err != nil && failed.value == m.raised.message {
		return m.raised.err
	}
	message, ok := asString(failed.value)
	if !ok {
		message = fmt.Sprintf("the script raised a %s value as an error", failed.value.Type())
		if m.current.GetMetaField(failed.value, "__tostring") != lua.LNil {
			m.protect(m.current, nil, func() { message = m.ToString(failed.value) })
		}
	}
	at, rest := splitPosition(message)
	// Each coroutine.wrap or assert that passes an error on adds its own line.
	for inner, after := splitPosition(rest); inner.Line != 0 && inner.File == at.File; inner, after = splitPosition(rest) {
		at, rest = inner, after
	}
	if at.Line == 0 || isBuiltin(at.File) && failed.at.Line != 0 {
		at = failed.at
	}
	return &source.Error{Position: at, Message: rest}
}

// splitPosition takes a leading "file:line: " off a message.
func splitPosition(message string) (source.Position, string) {
	head, rest, found := strings.Cut(message, ": ")
	if colon := strings.LastIndexByte(head, ':'); found && colon > 0 && !strings.Contains(head, "\n") {
		if line, err := strconv.Atoi(head[colon+1:]); err == nil && line > 0 {
			return source.Position{File: head[:colon], Line: line}, rest
		}
	}
	return source.Position{}, message
}
