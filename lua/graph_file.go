package lua

import (
	"context"
	"os"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/graph"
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

// readGraphs reads what engine.ReadGraphs does, or a Lua file that returns a list of graphs.
func (rt *Runtime) readGraphs(ctx context.Context, at place, outer *params) ([]*graph.Graph, []string, error) {
	graphs, warnings, err := engine.ReadGraphs(at.path)
	if err == nil || !isLuaFile(at.path) {
		return graphs, warnings, err
	}
	s := rt.newScript(at, outer)
	defer s.closeIfIdle()
	value, err := s.run(ctx)
	if err != nil {
		return nil, nil, err
	}
	graphs, err = s.returnedGraphs(ctx, value)
	return graphs, s.warnings, err
}

// isLuaFile is false for a pipe, which cannot be read a second time.
func isLuaFile(path string) bool {
	if info, err := os.Stat(path); !source.IsStandardInput(path) && (err != nil || !info.Mode().IsRegular()) {
		return false
	}
	format, err := engine.Sniff(path)
	return err == nil && format == engine.FormatLua
}

// returnedGraphs reads what the script has returned as a list of one graph or more.
func (s *script) returnedGraphs(ctx context.Context, value glua.LValue) (graphs []*graph.Graph, err error) {
	if t, ok := value.(*glua.LTable); !ok || vm.Length(t) == 0 {
		return nil, s.wrongResult(value, "a list of one graph or more", `return { "A(x) B(x)", ... }`)
	}
	err = s.protect(ctx, "", source.Position{File: s.path}, func(c call) { graphs = each(c, value, "graphs", c.plainGraph) })
	return graphs, err
}
