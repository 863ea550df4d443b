package slips

import (
	"iter"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// longestName is the length beyond which names are not compared.
const longestName = 60

// misspelling returns how many edits lie between two names, and whether that is few for their length.
func misspelling(a, b string) (edits int, likely bool) {
	if end := strings.LastIndexByte(a, ':') + 1; strings.HasPrefix(b, a[:end]) { // a prefix such as "flag:" makes no two names alike
		a, b = a[end:], b[end:]
	}
	shorter, longer := min(len(a), len(b)), max(len(a), len(b))
	if longer > longestName || longer-shorter > 2 {
		return 0, false
	}
	a, b = strings.ToLower(a), strings.ToLower(b)
	edits = levenshtein.ComputeDistance(a, b)
	for i := 1; i < len(a) && edits == 2; i++ {
		if swapped(a, i) == b {
			edits = 1
		}
	}
	return edits, edits == 0 || edits == 1 && longer >= 3 || edits == 2 && longer >= 7
}

// splitDigits returns a name without its digits, and those.
func splitDigits(name string) (stem, digits string) {
	only := func(wanted bool) string {
		return strings.Map(func(r rune) rune {
			if unicode.IsDigit(r) == wanted {
				return r
			}
			return -1
		}, name)
	}
	return only(false), only(true)
}

// swapped exchanges the byte at i with the one before it.
func swapped(name string, i int) string {
	return name[:i-1] + name[i:i+1] + name[i-1:i] + name[i+1:]
}

// slipsOf yields what a slip of the finger makes of a long name: a small letter inside a word is
// left out, or swapped with the next. Other near names, as ReqS and ReqE or Read and Ready, are mostly meant.
func slipsOf(name string) iter.Seq[string] {
	const shortest = 5
	small := func(i int) bool { return i < len(name) && 'a' <= name[i] && name[i] <= 'z' }
	return func(yield func(string) bool) {
		for i := 1; i < len(name) && len(name) >= shortest && len(name) <= longestName; i++ {
			if !small(i) || !small(i+1) {
				continue
			}
			if len(name) > shortest && !yield(name[:i]+name[i+1:]) || name[i] != name[i+1] && !yield(swapped(name, i+1)) {
				return
			}
		}
	}
}
