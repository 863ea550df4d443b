package slips

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/source"
)

// InOrder warns of each name in the lists of a declared order that is no label of the system, but
// nearly one that the lists lack. Other absent names are fine, as one order may serve many systems.
func InOrder(listed []string, labels []graph.Label, at source.Position) (warnings []string) {
	for _, name := range listed {
		if slices.ContainsFunc(labels, func(l graph.Label) bool { return l.Name == name }) {
			continue
		}
		stem, _ := splitDigits(name)
		i := slices.IndexFunc(labels, func(l graph.Label) bool {
			other, _ := splitDigits(l.Name)
			_, likely := misspelling(name, l.Name)
			return likely && stem != other && !slices.Contains(listed, l.Name)
		})
		if i >= 0 {
			warnings = append(warnings, source.Errorf(at, "the order lists label %s, which the system lacks, so that has no effect; did you mean %s?",
				notation.Label(name), notation.Label(labels[i].Name)).Error())
		}
	}
	return warnings
}
