package system

import (
	"fmt"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
)

// slips warns of what is allowed but rarely meant.
func (s *System) slips() []string {
	var warnings []string
	byLowerCase := map[string]string{}
	for _, label := range s.Labels() {
		if other, ok := byLowerCase[strings.ToLower(label.Name)]; ok {
			warnings = append(warnings, fmt.Sprintf("labels %s and %s differ only in letter case, and are different labels", notation.Label(other), notation.Label(label.Name)))
		}
		byLowerCase[strings.ToLower(label.Name)] = label.Name
	}
	if len(s.Initial) == 0 {
		return warnings
	}
	arises := map[string]bool{}
	for _, label := range graph.Labels(s.Initial...) {
		arises[label.Name] = true
	}
	for _, r := range s.Rules {
		for _, f := range append([]*graph.Morphism{r.Morphism}, r.Forall...) {
			for i, origin := range f.Inverse().Edges {
				if origin == graph.Undefined {
					arises[f.Target.Edges[i].Label] = true
				}
			}
		}
	}
	for i, g := range s.Errors {
		for _, label := range graph.Labels(g) {
			if !arises[label.Name] {
				warnings = append(warnings, fmt.Sprintf("error graph %d has label %s, which no rule creates and no initial graph has, so it can never occur; is the label misspelt?",
					i+1, notation.Label(label.Name)))
			}
		}
	}
	return warnings
}
