package limit

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const memoryInterval = 10 * time.Millisecond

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
	limit Size
	ready bool
}

// exhausted reports whether the work must stop now for its result to fit within the limit too.
func (g *gauge) exhausted() bool {
	if !g.ready {
		g.ready = true
		if g.limit == 0 {
			g.limit = DefaultMemory()
		}
		if g.limit > 0 && os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(int64(g.limit / 8 * 7))
		}
	}
	full := func() bool { return liveHeap() > g.limit/2 || held() > g.limit }
	if g.limit == 0 || !full() {
		return false
	}
	// The figures may be stale, or count garbage. A large heap takes too long to collect for a second look.
	const quickToCollect = 256 << 20
	if held() < quickToCollect {
		debug.FreeOSMemory()
		return liveHeap() > g.limit/5*2 || held() > g.limit
	}
	return true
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
	debug.SetGCPercent(int(percent))
	if percent > 100 {
		runtime.AddCleanup(new(*byte), func(struct{}) { pace(liveHeap()) }, struct{}{})
	}
}
