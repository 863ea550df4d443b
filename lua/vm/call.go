package vm

import (
	"context"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
)

// Call calls fn and returns all its results. It may be used from a Go function
// that Lua called; ctx should then be [VM.Context] or derived from it.
//
// The error is the cause of ctx if that was cancelled, an [*ExitError] after
// os.exit, what was given to [VM.Raise], or else a [*source.Error].
// The VM stays usable after each.
func (m *VM) Call(ctx context.Context, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	l, outer := m.current, m.ctx
	if ctx.Done() == nil {
		ctx = outer // what cannot be cancelled must not shield a script from its caller's context
	}
	m.setContext(ctx)
	defer m.setContext(outer)

	var results []lua.LValue
	failed := m.protect(l, nil, func() {
		m.checkStop()
		l.Push(fn)
		for _, arg := range args {
			l.Push(arg)
		}
		m.call(l, len(args), lua.MultRet)
		results = stackValues(l, 1)
	})
	if failed == nil {
		return results, nil
	}
	err := m.stopCause()
	if m.depth == 0 {
		m.exit = nil
	}
	if err == nil {
		err = m.goError(failed)
	}
	return nil, err
}

func (m *VM) setContext(ctx context.Context) {
	m.ctx = ctx
	m.current.SetContext(ctx)
}

// stopCause says why the script must stop, or is nil if it may go on.
func (m *VM) stopCause() error {
	if m.exit != nil {
		return m.exit
	}
	select {
	case <-m.ctx.Done():
		return context.Cause(m.ctx)
	default:
		return nil
	}
}

// checkStop unwinds the stack if the script must stop. Long library functions
// call it as they go, and all that catch errors call it afterwards.
func (m *VM) checkStop() {
	if err := m.stopCause(); err != nil {
		throw(lua.LString(err.Error()))
	}
}

// call is LState.Call within the limit on nested calls from Go.
func (m *VM) call(l *lua.LState, args, results int) {
	m.checkDepth()
	if fn := l.Get(-args - 1); fn.Type() != lua.LTFunction && l.GetMetaField(fn, "__call").Type() != lua.LTFunction {
		throw(lua.LString("attempt to call a " + fn.Type().String() + " value"))
	}
	m.depth++ // an error skips the decrement; protect makes up for that
	l.Call(args, results)
	m.depth--
}

func (m *VM) checkDepth() {
	if m.depth >= maxGoCalls+m.headroom {
		m.fail("stack overflow: more than %d nested calls through pcall, coroutines, callbacks or require", maxGoCalls)
	}
}

// apply calls fn for its first result.
func (m *VM) apply(l *lua.LState, fn lua.LValue, args ...lua.LValue) lua.LValue {
	l.Push(fn)
	for _, arg := range args {
		l.Push(arg)
	}
	m.call(l, len(args), 1)
	result := l.Get(-1)
	l.Pop(1)
	return result
}

// failure is a Lua error that was caught.
type failure struct {
	value    lua.LValue
	at       source.Position // the nearest line of the user's, when it was raised
	overflow bool            // the stack had no room left for a handler
}

// protection is a protected call in progress.
type protection struct {
	body    func()
	handler func(*failure)
	failed  *failure
}

// protect runs body with an empty stack and catches what it raises.
// The handler, if any, sees a failure before the stack is unwound, unless that is full.
func (m *VM) protect(l *lua.LState, handler func(*failure), body func()) *failure {
	// PCall corrupts a stack that has no room for one more call, so try that first.
	l.Push(m.probe)
	l.Call(0, 0)

	p, depth, headroom := &protection{body: body, handler: handler}, m.depth, m.headroom
	m.protection = p
	l.Push(m.guard)
	_ = l.PCall(0, 0, nil) // guarded has kept the error in p
	m.depth, m.headroom = depth, headroom
	return p.failed
}

// guarded is the function that PCall calls. It catches errors before PCall
// does, which would spend time quadratic in the depth on a traceback.
func (m *VM) guarded(l *lua.LState) int {
	p := m.protection
	defer func() {
		if thrown := recover(); thrown != nil {
			defer func() {
				_ = recover() // a handler that cannot even start leaves the failure as it is
				throw(lua.LNil)
			}()
			p.failed = &failure{value: lua.LString("stack overflow")}
			m.examine(l, thrown, p.failed)
			if p.handler != nil && !p.failed.overflow {
				p.failed.overflow = true // unless the handler finds room to run
				m.headroom = handlerHeadroom
				p.handler(p.failed)
				p.failed.overflow = false
			}
		}
	}()
	p.body()
	return 0
}

// throw raises a value as it is. The traceback is filled in to keep PCall from computing one.
func throw(value lua.LValue) {
	panic(&lua.ApiError{Type: lua.ApiErrorRun, Object: value, StackTrace: "-"})
}

// stackValues copies the stack from the given index up.
func stackValues(l *lua.LState, from int) []lua.LValue {
	values := make([]lua.LValue, max(l.GetTop()-from+1, 0))
	for i := range values {
		values[i] = l.Get(from + i)
	}
	return values
}
