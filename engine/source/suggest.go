package source

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the known name that is fewest edits from name, the first
// among equals, and whether it is close enough to be a likely misspelling.
func Nearest(name string, known []string) (nearest string, likely bool) {
	const longest = 200 // the distance costs the product of the lengths
	name = strings.ToLower(name[:min(len(name), longest)])
	best := -1
	for _, candidate := range known {
		if d := levenshtein.ComputeDistance(name, strings.ToLower(candidate)); best < 0 || d < best {
			nearest, best = candidate, d
		}
	}
	return nearest, best >= 0 && best <= max(2, len(name)/2)
}

// Suggest returns the end of a message about an unknown name: the nearest
// known name if one is close, otherwise all of them. It starts with "; ".
func Suggest(name string, known []string) string {
	if len(known) == 0 {
		return ""
	}
	if nearest, ok := Nearest(name, known); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return "; choose from " + strings.Join(known, ", ")
}
