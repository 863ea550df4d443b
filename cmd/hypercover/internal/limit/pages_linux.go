package limit

import (
	"bytes"
	"iter"
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// UseHugePages asks for huge pages for the start of the heap, where Linux gives them only on request.
// A short run otherwise spends a third of its time or more on faulting small pages in, most of all in a
// virtual machine. It is only advice: nothing depends on its being taken, or on the addresses being right.
func UseHugePages() {
	if !hugePagesNeedRequest() {
		return
	}
	// Advice holds only for memory that is mapped already, and Go maps its heap bit by bit. A large stack makes
	// it map much at once, and goes back to the heap, untouched and without a collection, when its goroutine ends.
	var top uintptr // escapes, so it lies in the part of the heap that is in use
	next, stop := iter.Pull(func(func(struct{}) bool) { top = topOfLargeStack(nil) })
	next()
	stop()
	if start := uintptr(unsafe.Pointer(&top)) &^ (hugePage - 1); start < top {
		advise(start, top-start, unix.MADV_HUGEPAGE)
		advise(start, hugePage, unix.MADV_COLLAPSE) // this part has small pages already
	}
}

func hugePagesNeedRequest() bool {
	fd, err := unix.Open("/sys/kernel/mm/transparent_hugepage/enabled", unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer func() { _ = unix.Close(fd) }()
	var setting [64]byte
	_, err = unix.Read(fd, setting[:])
	return err == nil && bytes.Contains(setting[:], []byte("[madvise]"))
}

// largeArgument makes for a stack of 64 MiB, which holds what a run allocates before its first collection:
// a frame has room for two copies of it, and the size of a stack is a power of two.
type largeArgument [20 << 20]byte

// topOfLargeStack grows the stack, and returns an address near its upper end. Given nil, it writes nothing to its frame.
//
//go:noinline
func topOfLargeStack(argument *largeArgument) uintptr {
	if argument != nil {
		take(*argument)
	}
	return uintptr(unsafe.Pointer(&argument))
}

//go:noinline
func take(largeArgument) {}

func advise(start, length, advice uintptr) {
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, start, length, advice)
}
