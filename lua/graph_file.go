package lua

import (
	"context"
	"os"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/source"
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
