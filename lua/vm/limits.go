package vm

import lua "github.com/yuin/gopher-lua"

// The limits at run time. Those on source text are the compiler's.
const (
	maxString         = 128 << 20 // bytes in a string
	maxCalls          = 20000     // Lua calls in progress
	maxCoroutineCalls = 8000      // the same in a coroutine, where each costs a byte in advance
	maxGoCalls        = 200       // calls from Go to Lua in progress: pcall, resume, callbacks, require
	handlerHeadroom   = 20        // more of those for the handler of xpcall, which may have to report the overflow
	maxResults        = 100000    // values from unpack or string.byte
)

// gopher-lua grows a thread's values by a fixed step and copies them each
// time, so the step has to be a fair part of the maximum.
func mainThreadOptions() lua.Options {
	return lua.Options{
		SkipOpenLibs: true, MinimizeStackMemory: true, CallStackSize: maxCalls,
		RegistrySize: 1 << 10, RegistryGrowStep: 1 << 15, RegistryMaxSize: 1 << 20,
	}
}

func coroutineOptions() lua.Options {
	return lua.Options{
		SkipOpenLibs: true, MinimizeStackMemory: true, CallStackSize: maxCoroutineCalls,
		RegistrySize: 1 << 7, RegistryGrowStep: 1 << 12, RegistryMaxSize: 1 << 17,
	}
}
