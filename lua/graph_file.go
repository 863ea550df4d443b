package lua

import (
	"context"
	"os"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/export/resultjson"
	"github.com/hypercover/hypercover/lua/vm"
)

// GraphsError is the error of LoadModel for a Lua file that returns a list of graphs.
type GraphsError struct {
	Graphs []*graph.Graph
	error
}

func (e *GraphsError) Unwrap() error { return e.error }

func onlyGraphs(path string) error {
	return source.Errorf(source.Position{File: path}, "this is a list of graphs, not a model; pass it with --errors or --initial")
}

// noModel refuses a file that is neither Lua nor XML. The format is only a guess, so the
// file is called a result or a list of graphs only if it reads as one.
func noModel(path string, guess engine.Format) error {
	at := source.Position{File: path}
	if guess == engine.FormatResult {
		if _, err := resultjson.Read(path); err == nil {
			return source.Errorf(at, `this is a result, not a model; check it with "hypercover verify", or go on from it with --resume`)
		}
	} else if graphs, _, err := engine.ReadGraphs(path); err == nil && len(graph.Labels(graphs...)) > 0 { // any words are nodes
		return onlyGraphs(path)
	}
	return source.Errorf(at, `this is no model that Hypercover can read; write one in Lua, as "hypercover example" shows, and end its name in .lua`)
}

// listKind says what the items of a list may be.
type listKind bool

const (
	onlyPlain      listKind = false // graphs, which are read as patterns without conditions
	withConditions listKind = true
)

// readList reads what engine.ReadGraphs or engine.ReadPatterns does, or a Lua file that returns such a list.
func (rt *Runtime) readList(ctx context.Context, at place, outer *params, kind listKind) (patterns []*rewrite.Pattern, warnings []string, err error) {
	if kind == withConditions {
		patterns, warnings, err = engine.ReadPatterns(at.path)
	} else {
		var graphs []*graph.Graph
		graphs, warnings, err = engine.ReadGraphs(at.path)
		patterns = plainPatterns(graphs)
	}
	if err == nil || !isLuaFile(at.path) {
		return patterns, warnings, err
	}
	s := rt.newScript(at, outer)
	defer s.closeIfIdle()
	value, err := s.run(ctx)
	if err != nil {
		return nil, nil, err
	}
	patterns, err = s.returnedList(ctx, value, kind)
	return patterns, s.warnings, err
}

func plainPatterns(graphs []*graph.Graph) []*rewrite.Pattern {
	patterns := make([]*rewrite.Pattern, len(graphs))
	for i, g := range graphs {
		patterns[i] = &rewrite.Pattern{Graph: g}
	}
	return patterns
}

// isLuaFile is false for a pipe, which cannot be read a second time.
func isLuaFile(path string) bool {
	if info, err := os.Stat(path); !source.IsStandardInput(path) && (err != nil || !info.Mode().IsRegular()) {
		return false
	}
	format, err := engine.Sniff(path)
	return err == nil && format == engine.FormatLua
}

// returnedList reads what the script has returned as a list of one graph or more.
func (s *script) returnedList(ctx context.Context, value glua.LValue, kind listKind) (patterns []*rewrite.Pattern, err error) {
	if t, ok := value.(*glua.LTable); !ok || vm.Length(t) == 0 {
		return nil, s.wrongResult(value, "a list of one graph or more", `return { "A(x) B(x)", ... }`)
	}
	err = s.protect(ctx, "", source.Position{File: s.path}, func(c call) {
		if kind == withConditions {
			patterns = each(c, value, "graphs", c.pattern)
		} else {
			patterns = plainPatterns(each(c, value, "graphs", c.plainGraph))
		}
	})
	return patterns, err
}
