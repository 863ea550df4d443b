package vm

import (
	"fmt"
	"iter"
	"runtime"
	"sync"

	lua "github.com/yuin/gopher-lua"
)

// A coroutine runs on a goroutine of its own, in step with the one that resumes
// it. gopher-lua's coroutines cannot tell when a yield would cut through Go code.
type coroutine struct {
	body    *lua.LFunction
	status  string
	globals *lua.LTable  // of its thread, while that does not exist
	thread  *lua.LState  // from the first resume until death
	values  []lua.LValue // on their way in or out
	failed  *failure
	resumer *coroutine // while active; nil for the main thread
	handle  *handle    // while active
	depth   int        // VM.depth while its own code runs

	resume func() (struct{}, bool)
	yield  func(struct{}) bool
	stop   func()
}

// handle is a coroutine as a Lua value. A suspended goroutine does not refer
// to it, so the collector can tell when a script has dropped it.
type handle struct{ *coroutine }

func (h *handle) String() string       { return fmt.Sprintf("thread: %p", h) }
func (h *handle) Type() lua.LValueType { return lua.LTThread }

// coroutines keeps track of those of a VM.
type coroutines struct {
	running   *coroutine
	suspended map[*coroutine]bool // all that have yielded and not died
	spare     []*lua.LState
	dropped   *dropped
}

// dropped is filled by the collector's goroutine.
type dropped struct {
	sync.Mutex
	list []*coroutine
}

func (d *dropped) add(co *coroutine) {
	d.Lock()
	defer d.Unlock()
	d.list = append(d.list, co)
}

func (d *dropped) take() (list []*coroutine) {
	d.Lock()
	defer d.Unlock()
	list, d.list = d.list, nil
	return list
}

// threads yields the running thread and those that wait for it.
func (m *VM) threads() iter.Seq[*lua.LState] {
	return func(yield func(*lua.LState) bool) {
		for co := m.coroutines.running; co != nil; co = co.resumer {
			if !yield(co.thread) {
				return
			}
		}
		yield(m.main)
	}
}

func coroutineLibrary() library {
	return library{
		"create":  func(c invocation) int { return c.results(c.newCoroutine()) },
		"resume":  coroutineResume,
		"running": coroutineRunning,
		"status":  func(c invocation) int { return c.results(lua.LString(c.coroutine(1).status)) },
		"wrap":    coroutineWrap,
		"yield":   coroutineYield,
	}
}

func (c invocation) newCoroutine() *handle {
	body, ok := c.l.Get(1).(*lua.LFunction)
	if !ok || body.IsG {
		c.badArgument(1, "Lua function expected")
	}
	return &handle{&coroutine{body: body, status: "suspended", globals: c.l.Env}}
}

func (c invocation) coroutine(n int) *handle {
	h, ok := c.l.Get(n).(*handle)
	if !ok {
		c.badArgument(n, "coroutine expected")
	}
	return h
}

func coroutineRunning(c invocation) int {
	if co := c.coroutines.running; co != nil {
		return c.results(co.handle)
	}
	return c.results(lua.LNil)
}

func coroutineResume(c invocation) int {
	values, ok := c.resume(c.coroutine(1), stackValues(c.l, 2))
	return c.results(lua.LBool(ok)) + c.results(values...)
}

func coroutineWrap(c invocation) int {
	h := c.newCoroutine()
	return c.results(c.newFunction(func(c invocation) int {
		values, ok := c.resume(h, stackValues(c.l, 1))
		if ok {
			return c.results(values...)
		}
		if message, isText := asString(values[0]); isText && values[0] != c.raised.message {
			c.fail("%s", message)
		}
		throw(values[0])
		return 0
	}))
}

func coroutineYield(c invocation) int {
	co := c.coroutines.running
	if co == nil || c.depth != co.depth {
		throw(lua.LString("attempt to yield across metamethod/C-call boundary"))
	}
	co.values = stackValues(c.l, 1)
	if !co.yield(struct{}{}) {
		throw(lua.LNil) // it was dropped; as a yield crosses no pcall, nothing catches this
	}
	return c.results(co.values...)
}

// resume returns what the coroutine yields or returns, or else an error value.
func (m *VM) resume(h *handle, arguments []lua.LValue) (values []lua.LValue, ok bool) {
	co, all := h.coroutine, &m.coroutines
	if co.status != "suspended" {
		return []lua.LValue{lua.LString("cannot resume " + co.status + " coroutine")}, false
	}
	m.checkDepth()
	if co.thread == nil {
		m.start(co)
	}
	thread, resumer, depth := m.current, all.running, m.depth
	if resumer != nil {
		resumer.status = "normal"
	}
	co.status, co.resumer, co.handle, co.depth, co.values = "running", resumer, h, depth+1, arguments
	m.current, all.running, m.depth = co.thread, co, co.depth
	co.thread.SetContext(m.ctx)

	_, yielded := co.resume()

	m.current, all.running, m.depth = thread, resumer, depth
	if resumer != nil {
		resumer.status = "running"
	}
	values = co.values
	co.status, co.resumer, co.handle, co.values = "suspended", nil, nil, nil
	if !yielded {
		m.bury(co)
	} else if !all.suspended[co] {
		all.suspended[co] = true
		runtime.AddCleanup(h, all.dropped.add, co)
	}
	m.checkStop()
	if co.failed != nil {
		return []lua.LValue{co.failed.value}, false
	}
	return values, true
}

func (m *VM) start(co *coroutine) {
	all := &m.coroutines
	for _, unreachable := range all.dropped.take() {
		m.bury(unreachable)
	}
	if last := len(all.spare) - 1; last >= 0 {
		co.thread, all.spare = all.spare[last], all.spare[:last]
	} else {
		co.thread = lua.NewState(coroutineOptions())
		co.thread.G = m.main.G
	}
	l := co.thread
	l.Env = co.globals
	co.resume, co.stop = iter.Pull(func(yield func(struct{}) bool) {
		co.yield = yield
		co.failed = m.protect(l, nil, func() {
			l.Push(co.body)
			l.Call(invocation{m, l}.results(co.values...), lua.MultRet)
			co.values = stackValues(l, 1)
		})
	})
}

// bury ends a coroutine that has started, and keeps its thread for another.
func (m *VM) bury(co *coroutine) {
	const maxSpare = 32
	if co.thread == nil {
		return
	}
	all, depth := &m.coroutines, m.depth
	co.stop()
	m.depth = depth
	if len(all.spare) < maxSpare {
		all.spare = append(all.spare, co.thread)
	}
	delete(all.suspended, co)
	*co = coroutine{status: "dead", failed: co.failed, globals: co.thread.Env}
}

// environment returns where the coroutine's table of globals is kept.
func (co *coroutine) environment() **lua.LTable {
	if co.thread != nil {
		return &co.thread.Env
	}
	return &co.globals
}
