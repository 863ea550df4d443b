package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export/resultjson"
	"github.com/hypercover/hypercover/lua"
)

const resultFile = "result.json"

// runtime returns a Lua runtime for models. Where standard output is for a
// program to read, what they print goes to standard error.
func (a *app) runtime(f *modelFlags, jobs int, forProgram bool) *lua.Runtime {
	printed := a.term.Stdout()
	if forProgram {
		printed = a.term.Stderr()
	}
	return lua.New(lua.Config{
		AllowIO: f.allowIO,
		Params:  f.params,
		Jobs:    jobs,
		Stdout:  terminal.Harmless(printed),
		Stderr:  terminal.Harmless(a.term.Stderr()),
		Warn:    a.warn,
	})
}

func (a *app) warn(message string) { a.term.Warn(message) }

// loadModel reads a model of any kind, with the flags applied to it.
func (a *app) loadModel(ctx context.Context, rt *lua.Runtime, f *modelFlags, path string) (*lua.Model, error) {
	return promptly(ctx, func() (*lua.Model, error) { return rt.LoadModel(ctx, path, f.overrides) })
}

// loadResult reads a result.json, given the file or its folder.
func loadResult(ctx context.Context, path string) (*search.Result, error) {
	return promptly(ctx, func() (*search.Result, error) { return resultjson.Read(resultPath(path)) })
}

// restore rebuilds the parts of a read result's system that are Lua functions.
func restore(ctx context.Context, rt *lua.Runtime, r *search.Result) error {
	_, err := promptly(ctx, func() (struct{}, error) { return struct{}{}, rt.Restore(ctx, r.System) })
	return err
}

func resultPath(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, resultFile)
	}
	return path
}

// document is what a file for draw or convert holds: a model, graphs, or a result with its system.
type document struct {
	system    *system.System
	hasPolicy bool
	graphs    []*graph.Graph
	result    *search.Result
}

// loadDocument reads a file of any kind that the command knows.
func (a *app) loadDocument(ctx context.Context, f *modelFlags, path string, forProgram bool) (doc document, err error) {
	format, err := promptly(ctx, func() (engine.Format, error) { return engine.Sniff(path) })
	if file := resultPath(path); err != nil && file != path {
		return a.loadDocument(ctx, f, file, forProgram)
	}
	switch {
	case err != nil:
		return doc, err
	case format == engine.FormatLua || format == engine.FormatGTXL || format == engine.FormatGrammar:
		model, err := a.loadModel(ctx, a.runtime(f, 0, forProgram), f, path)
		if list, ok := errors.AsType[*lua.GraphsError](err); ok && f.overrides == (lua.Overrides{}) {
			return document{graphs: list.Graphs}, nil
		} else if err != nil {
			return doc, err
		}
		a.term.Warn(model.System.Warnings...)
		return document{system: model.System, hasPolicy: model.Policy != nil}, nil
	case f.changeModel():
		return doc, errors.New(path + " is no model, so flags such as -D, --order and --errors have nothing to change; leave them out")
	case format == engine.FormatResult:
		if doc.result, err = loadResult(ctx, path); err == nil {
			doc.system = doc.result.System
		}
		return doc, err
	}
	doc.graphs, err = promptly(ctx, func() ([]*graph.Graph, error) {
		graphs, warnings, err := engine.ReadGraphs(path)
		a.term.Warn(warnings...)
		return graphs, err
	})
	return doc, err
}

// promptly calls do, but gives it up soon after ctx is cancelled: a read from a
// pipe, or the parsing of a huge file, does not look at a context. The process
// must then end without touching what do uses.
func promptly[T any](ctx context.Context, do func() (T, error)) (T, error) {
	const patience = 300 * time.Millisecond
	var value, none T
	done := make(chan error, 1)
	go func() {
		done <- guarded(func() (err error) {
			value, err = do()
			return err
		})
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		if err == nil {
			return value, nil
		}
	case <-time.After(patience):
	}
	return none, context.Cause(ctx)
}
