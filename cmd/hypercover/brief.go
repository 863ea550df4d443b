package main

import (
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/search"
)

// These limits keep the JSON of a stopped check to a few hundred kilobytes.
const (
	briefItems = 1000   // nodes and edges in the working set
	briefText  = 30_000 // bytes in the state
)

// isBrief reports whether --json may leave out most of a stopped search. The working set is what
// basis and rounds are asked for, and whoever saves or resumes a search wants to get on with it.
func (s *analysis) isBrief(options search.Options) bool {
	return s.json && !s.wantsBasis && s.out == "" && s.resume == "" && !options.InRounds()
}

// isBulky reports whether a result is that of a stopped search with many graphs.
func isBulky(r *search.Result) bool {
	if r.State == nil {
		return false
	}
	const perGraph = 20 // for its stage, parent and rule
	var text []byte
	for i := range r.State.Len {
		if text, _ = r.State.At(i, text); len(text)+perGraph*i > briefText {
			return true
		}
	}
	return false
}

// brief returns a stopped result with only the first graphs of its working set.
// Its state is that of a search at its start, so it can still be resumed.
func brief(r *search.Result) *search.Result {
	small, shown := *r, 0
	for items := 0; shown < len(r.Basis) && items <= briefItems; shown++ {
		items += 1 + r.Basis[shown].Size()
	}
	if shown < len(r.Basis) {
		small.Basis, small.Links = r.Basis[:shown], nil
	}
	var errors []string
	var found []search.Found
	for i, g := range r.System.Errors {
		errors, found = append(errors, notation.Graph(g)), append(found, search.Found{Parent: graph.Undefined, Rule: i, Stage: search.Waiting})
	}
	small.State = search.NewState(0, errors, found)
	return &small
}
