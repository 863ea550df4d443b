package prove

import (
	"fmt"

	"github.com/hypercover/hypercover/engine/search"
)

// adviser is a strategy that can tell a user how far it has come, and what might help it.
type adviser interface {
	// advice is called once, after the last turn, which may have been cut short.
	// It returns sentences without full stops, and must be quick.
	advice() []string
}

// advise returns the advice that goes with a verdict. Safe and unsafe need none.
func (c *checker) advise(r *search.Result) (lines []string) {
	if strength(r) == strongest || c.known.options.InRounds() {
		return nil
	}
	if n := c.forward.explored(); n > 1 && !c.known.finite {
		lines = append(lines, fmt.Sprintf("no error is among the first %d graphs that the rules reach", n))
	}
	for _, a := range c.advisers {
		lines = append(lines, a.advice()...)
	}
	if r.Verdict != search.Unknown && !c.known.options.Persist && len(c.active) > 0 {
		lines = append(lines, "check settled for this verdict after a fixed effort; given a timeout, it looks for a stronger one until then")
	}
	return lines
}
