package system

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/slips"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// PlaceOf returns where an initial graph, or the graph of an error or a lemma, was written, as well as that is known.
func (s *System) PlaceOf(g *graph.Graph) source.Position { return cmp.Or(s.Places[g], s.Position) }

// slips warns of what is allowed but rarely meant, unless the system has that warning already.
func (s *System) slips(ctx context.Context) (warnings []string) {
	if s.examined == s {
		return nil
	}
	model := slips.NewModel(s.Semantics(), s.AllRules(), s.Position)
	model.Watched = s.Watched
	for _, g := range s.Initial {
		model.Add(slips.Initial, &rewrite.Pattern{Graph: g}, s.PlaceOf(g))
	}
	for _, p := range s.ErrorPatterns() {
		model.Add(slips.Error, p, s.PlaceOf(p.Graph))
	}
	for _, p := range s.Lemmas {
		model.Add(slips.Lemma, p, s.PlaceOf(p.Graph))
	}
	for _, slip := range slips.Find(ctx, model) {
		// A result does not keep Places, so a warning from one may have another place.
		if !slices.ContainsFunc(s.Warnings, func(w string) bool { return strings.HasSuffix(w, slip.Message) }) {
			warnings = append(warnings, slip.Error())
		}
	}
	return warnings
}
