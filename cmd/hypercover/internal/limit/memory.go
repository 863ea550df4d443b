package limit

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const (
	firstMemoryReading = 40 * time.Millisecond
	memoryInterval     = 10 * time.Millisecond
)

// DefaultMemory returns most of what the machine has, or the container if that
// has less. It is 0 if neither is known.
func DefaultMemory() Size {
	total, _ := memlimit.FromSystem()
	if allowed, err := memlimit.FromCgroup(); err == nil && (total == 0 || allowed < total) {
		total = allowed
	}
	return Size(total / 5 * 4)
}

// gauge compares the memory in use with a limit. It sets itself up at its first
// reading, which a short run never takes.
type gauge struct {
	limit   Size
	reserve func() Size
	ready   bool
}

// exhausted reports whether the work must stop now for its result to fit within the limit too.
func (g *gauge) exhausted() bool {
	if !g.ready {
		g.ready = true
		switch g.limit {
		case 0:
			g.limit = DefaultMemory()
		case Share:
			g.limit = DefaultMemory() / Size(allCores) * Size(runtime.GOMAXPROCS(0))
		}
		if g.limit > 0 && os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(int64(g.limit / 8 * 7))
		}
	}
	if g.limit == 0 || !g.above(g.limit/2) {
		return false
	}
	// The figures may be stale, or count garbage. A large heap takes too long to collect for a second look.
	const quickToCollect = 256 << 20
	if held() < quickToCollect {
		debug.FreeOSMemory()
		return g.above(g.limit / 5 * 2) // with a margin, or each reading would collect
	}
	return true
}

// above reports whether the live data pass the mark, or together with the reserve one and a half times it.
func (g *gauge) above(mark Size) bool {
	live := liveHeap()
	return live > mark || held() > g.limit || g.reserve != nil && live+g.reserve() > mark/2*3
}

// Hurry turns the collector off, short of the memory limit, for a process that
// has only to build its result and end: nearly all of that is live.
func Hurry() {
	if debug.SetMemoryLimit(-1) != math.MaxInt64 {
		debug.SetGCPercent(-1)
	}
}

// liveHeap is what the last collection found reachable.
func liveHeap() Size { return metric("/gc/heap/live:bytes") }

// held is what the process has taken from the system and not given back.
func held() Size {
	return metric("/memory/classes/total:bytes") - metric("/memory/classes/heap/released:bytes")
}

func metric(name string) Size {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return Size(sample[0].Value.Uint64())
}

// RelaxCollector lets the heap grow to some dozen megabytes between collections,
// so that a small search has none. A larger heap is collected as Go always does.
func RelaxCollector() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

// pace sets the collector's goal from the live heap, now and after each collection until the heap is large.
func pace(live Size) {
	const (
		roomy   = 48 << 20
		goFloor = 4 << 20 // Go's least goal, which it scales by the percentage too
	)
	percent := max(100, 100*roomy/max(live, goFloor)-100)
	if debug.SetGCPercent(int(percent)) < 0 {
		debug.SetGCPercent(-1) // by Hurry
	} else if percent > 100 {
		runtime.AddCleanup(new(*byte), func(struct{}) { pace(liveHeap()) }, struct{}{})
	}
}

// GrowStack gives the calling goroutine a stack that is large enough for most work. That costs
// little while the stack is shallow; later, each doubling has to look up every function on it.
//
//go:noinline
func GrowStack() { reserve(nil) }

// reserve has a large frame, to which it writes nothing if it is given nil.
//
//go:noinline
func reserve(from *[40 << 10]byte) {
	if from != nil {
		frame := *from
		runtime.KeepAlive(&frame)
	}
}
