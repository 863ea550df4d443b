package limit

import (
	"os"
	"regexp"
	"strconv"
	"testing"
)

// This fails if a new compiler or runtime no longer maps the large stack.
func TestTheHeapIsAdvisedToHaveHugePages(t *testing.T) {
	if !hugePagesNeedRequest() {
		t.Skip("this machine gives huge pages always or never")
	}
	UseHugePages()
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	advised := 0
	for _, mapping := range regexp.MustCompile(`(?s)\nSize: +(\d+) kB.*?\nVmFlags:([^\n]*)`).FindAllSubmatch(maps, -1) {
		if size, _ := strconv.Atoi(string(mapping[1])); regexp.MustCompile(`\bhg\b`).Match(mapping[2]) {
			advised += size << 10
		}
	}
	if advised < 32<<20 {
		t.Errorf("only %d bytes are", advised)
	}
}
