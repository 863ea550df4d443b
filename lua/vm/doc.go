// Package vm runs Lua 5.1 on gopher-lua's virtual machine, so that a script
// means what it means to the reference interpreter, is safe to open, and can
// always be stopped. It knows nothing of graphs.
//
//	m := vm.New(vm.Config{Dir: filepath.Dir(path), Stdout: os.Stdout})
//	defer m.Close()
//	m.Register("greeter", func(*lua.LState) lua.LValue { ... })
//	chunk, err := m.LoadFile(path)
//	...
//	results, err := m.Call(ctx, chunk)
//
// Values and Go functions are gopher-lua's own, and so is most of the API that
// a binding uses. These parts of it are traps:
//
//	in place of                     use           because
//	LState.Load, DoString, DoFile   VM.LoadString gopher-lua's compiler miscompiles
//	LState.PCall, CallByParam       VM.Call       limits, cancellation, clean errors
//	LState.Where                    VM.Where      tail calls, built-in modules
//	LValue.String, ToStringMeta     VM.ToString   numbers print as in Lua
//	LTable.ForEach                  Pairs         the same order on every run
//	LTable.Len                      Length        the same answer as #
//
// LState.RaiseError and the Check functions are fine. [VM.Raise] raises a Go
// error that comes out of [VM.Call] as itself.
//
// A VM is for one goroutine at a time. A Go function that was called from Lua
// may let another goroutine use the VM while it waits.
//
// Of gopher-lua, only the machine and the values are used. The compiler is
// internal/compile, which explains how it avoids the machine's faults; the
// standard libraries are the files lib_*.go. The package changes nothing in
// gopher-lua, unless the host calls [CapSparseTables].
package vm
