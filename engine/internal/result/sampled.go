package result

import (
	"strings"

	"github.com/hypercover/hypercover/engine/order"
)

// Sampled names the laws that the verdict rests on and that can only be tested
// on samples, not proved. It follows from the system, so no result can hide it.
func (r *Result) Sampled() (laws []string) {
	if r.Verdict != Safe && r.Verdict != SafeWithinBound || r.System == nil {
		return nil
	}
	if o := order.On(r.System.Order, r.System.Labels()); !order.Of(o).Proved() {
		laws = append(laws, "the laws of "+order.Phrase(o))
	}
	if r.Verdict == SafeWithinBound && r.System.Class().Within != nil {
		laws = append(laws, "the downward closure of within")
	}
	return laws
}

// Caveat returns a clause that starts with "rests on" and names the laws of Sampled, or "" if there are none.
func (r *Result) Caveat() string {
	laws := r.Sampled()
	if len(laws) == 0 {
		return ""
	}
	return "rests on " + strings.Join(laws, " and on ") + ", tested on samples and not proved"
}
