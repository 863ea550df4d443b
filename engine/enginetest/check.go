package enginetest

import (
	"flag"
	"os"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine/graph"
)

// Check tries a property on n cases from a fixed seed. For a longer hunt, set
// HYPERCOVER_SEED to another seed and HYPERCOVER_EFFORT to a factor for n.
// It must not run in parallel with another Check.
func Check(t *testing.T, n int, property func(*rapid.T)) {
	t.Helper()
	setting := func(name string) int {
		value, _ := strconv.Atoi(os.Getenv(name))
		return max(value, 1)
	}
	for name, value := range map[string]string{
		"rapid.seed":       strconv.Itoa(setting("HYPERCOVER_SEED")),
		"rapid.checks":     strconv.Itoa(n * setting("HYPERCOVER_EFFORT")),
		"rapid.nofailfile": "true",
		"rapid.shrinktime": "10s",
	} {
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// Draw returns a number below n. Unlike rapid's own generators it does not
// favour small ones, which would make nearly every system trivial.
func Draw(t *rapid.T, n int) int {
	var bits uint64
	for range 3 {
		bits = bits<<8 | uint64(rapid.Byte().Draw(t, ""))
	}
	return int(graph.Mix(bits) % uint64(n))
}
