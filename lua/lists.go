package lua

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// Lists holds any number of sources of errors and of initial graphs. All of a kind count together, in place of the model's.
type Lists struct{ Errors, Initial []ListSource }

// ListSource is a file of graphs or, if File is empty, one graph in the notation.
type ListSource struct{ File, Text string }

// sources returns what Errors, Initial and Lists name together.
func (o Overrides) sources() (all Lists) {
	if o.Errors != "" {
		all.Errors = []ListSource{{File: o.Errors}}
	}
	if o.Initial != "" {
		all.Initial = []ListSource{{File: o.Initial}}
	}
	if o.Lists != nil {
		all = Lists{slices.Concat(all.Errors, o.Lists.Errors), slices.Concat(all.Initial, o.Lists.Initial)}
	}
	return all
}

// replaceLists replaces the errors and the initial graphs, where there are sources for them.
func (rt *Runtime) replaceLists(ctx context.Context, sys *systemValue, lists Lists) error {
	errs, err := rt.readSources(ctx, sys, lists.Errors, withConditions)
	if err != nil {
		return err
	} else if len(errs) > 0 {
		sys.ReplaceErrors(errs)
	}
	initial, err := rt.readSources(ctx, sys, lists.Initial, onlyPlain)
	if len(initial) > 0 {
		sys.Initial = graphsOf(initial)
	}
	return err
}

// readSources also gives sys the warnings and the places of what it reads.
func (rt *Runtime) readSources(ctx context.Context, sys *systemValue, sources []ListSource, kind listKind) (all []*rewrite.Pattern, err error) {
	for _, from := range sources {
		patterns, at := make([]*rewrite.Pattern, 1), source.Position{File: from.File}
		var warnings []string
		if from.File != "" {
			patterns, warnings, err = rt.readList(ctx, onDisk(from.File), rt.params, kind)
		} else if at.File = "--error"; kind == withConditions {
			patterns[0], err = notation.ParsePattern(from.Text)
		} else {
			patterns[0], at.File = &rewrite.Pattern{}, "--initial"
			patterns[0].Graph, err = notation.ParseGraph(from.Text)
		}
		if mistake, ok := errors.AsType[*source.Error](err); ok && from.File == "" {
			mistake.Position = at
		}
		if err != nil {
			return nil, err
		}
		all, sys.Warnings = append(all, patterns...), slices.Concat(sys.Warnings, warnings)
		sys.place(graphsOf(patterns), func(int) source.Position { return at })
	}
	return all, nil
}

func graphsOf(patterns []*rewrite.Pattern) []*graph.Graph {
	graphs := make([]*graph.Graph, len(patterns))
	for i, p := range patterns {
		graphs[i] = p.Graph
	}
	return graphs
}

// place notes where graphs were written. Other systems may share the old map.
func (sys *systemValue) place(graphs []*graph.Graph, at func(i int) source.Position) {
	places := make(map[*graph.Graph]source.Position, len(sys.Places)+len(graphs))
	maps.Copy(places, sys.Places)
	for i, g := range graphs {
		places[g] = at(i)
	}
	sys.Places = places
}

// placeField finds the lines of the graphs that were given as a field of a system. Strings do not know
// where they were written, so it looks in the file, from the call on: for the field, and then for each text.
func (c call) placeField(sys *systemValue, field string, value glua.LValue, graphs []*graph.Graph) {
	const mostSought = 100 // more than that are generated
	at, text := sys.Position, c.vm.Files()[c.vm.FileKey(sys.Position.File)]
	for range at.Line - 1 {
		_, text, _ = strings.Cut(text, "\n")
	}
	if start := fieldStart(text, field); start >= 0 {
		at.Line, text = at.Line+strings.Count(text[:start], "\n"), text[start:]
	}
	items, isList := value.(*glua.LTable)
	sys.place(graphs, func(i int) source.Position {
		if isList {
			value = items.RawGetInt(i + 1)
		}
		if written, ok := value.(glua.LString); ok && i < mostSought {
			if before, _, found := strings.Cut(text, `"`+string(written)+`"`); found {
				return source.Position{File: at.File, Line: at.Line + strings.Count(before, "\n")}
			}
		}
		return at
	})
}

// fieldStart returns where text first has "field =", or -1.
func fieldStart(text, field string) int {
	for rest := text; ; {
		_, after, found := strings.Cut(rest, field)
		if !found {
			return -1
		} else if rest = after; strings.HasPrefix(strings.TrimLeft(rest, " \t"), "=") {
			return len(text) - len(rest)
		}
	}
}
