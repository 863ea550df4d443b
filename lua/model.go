package lua

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// Overrides are the flags that change a model. The zero value changes nothing.
type Overrides struct {
	Order    string // a name or a file, as for LoadOrder
	Matching string

	// Nil keeps the model's limit, and a limit that is not set lifts it.
	MaxPath, MaxMultiplicity *order.Limit

	Errors, Initial string // files of graphs
	Lists           *Lists // further ones, or nil
	Policy          string // a file that returns a policy

	Start     string // the start graphs of a GROOVE grammar, separated by spaces
	AllStates bool   // see engine.GrammarQuestion
}

// Model is a loaded model. Its functions work until the Runtime is closed.
type Model struct {
	System *system.System
	Policy func(*search.Search) (reason string, err error) // for Options.Policy; may be nil

	value *systemValue
}

// LoadModel loads a Lua file, a GTXL file or a grammar, and applies the overrides. A -D for which
// neither the model nor the file of its order or policy has asked is an error.
func (rt *Runtime) LoadModel(ctx context.Context, path string, overrides Overrides) (*Model, error) {
	at, lists := onDisk(path), overrides.sources()
	at.start = engine.GrammarStart{Names: strings.Fields(overrides.Start), Replaced: len(lists.Initial) > 0}
	sys, _, err := rt.loadSystem(ctx, at, rt.params)
	switch {
	case err != nil:
		return nil, err
	case sys.grammar != nil && sys.grammar.translated == nil:
		err = rt.translateWith(ctx, sys, overrides)
	case overrides.Start != "":
		err = noGrammar(path, "--start")
	default:
		err = rt.replaceLists(ctx, sys, lists)
	}
	if err != nil {
		return nil, err
	}
	if err := rt.override(ctx, sys, overrides); err != nil {
		return nil, err
	}
	if err := rt.params.checkAsked(path); err != nil {
		return nil, err
	}
	if err := sys.Validate(); err != nil {
		return nil, err
	}
	coded := sys.System
	coded.Code = sys.code(nil)
	return &Model{System: &coded, Policy: sys.policy.asPolicy(nil), value: sys}, nil
}

func onDisk(path string) place { return place{path: path, dir: filepath.Dir(path)} }

// loadSystem returns a model's system, which the caller may change, and its script, if it is written in Lua.
// A grammar is only read: the caller translates it, once the initial graphs and the errors are known.
func (rt *Runtime) loadSystem(ctx context.Context, at place, outer *params) (*systemValue, *script, error) {
	format, err := at.format()
	if err != nil {
		return nil, nil, err
	}
	switch format {
	case engine.FormatGTXL, engine.FormatGXL: // the reader explains why GXL will not do
		if ext := strings.ToLower(filepath.Ext(at.path)); format == engine.FormatGXL && (ext == ".gpr" || ext == ".gty") {
			return nil, nil, source.Errorf(source.Position{File: at.path}, "this is one file of a GROOVE grammar; name its .gps folder")
		}
		read, err := gxl.ReadSystem(at.path)
		if err != nil {
			return nil, nil, err
		}
		return &systemValue{System: *read}, nil, nil
	case engine.FormatGrammar:
		if at.start.Replaced && len(at.start.Names) > 0 {
			return nil, nil, source.Errorf(source.Position{File: at.path}, "both a start graph and initial graphs are given; leave one out")
		}
		read, err := engine.ReadGrammar(at.path, at.start)
		return &systemValue{grammar: &grammarSource{Grammar: read}}, nil, err
	case engine.FormatResult, engine.FormatGraphList:
		return nil, nil, noModel(at.path, format)
	}
	s := rt.newScript(at, outer)
	defer s.closeIfIdle()
	value, err := s.run(ctx)
	if err != nil {
		return nil, nil, err
	}
	returned, ok := as[*systemValue](value)
	if !ok {
		if list, err := s.returnedList(ctx, value, onlyPlain); err == nil {
			return nil, nil, &GraphsError{graphsOf(list), onlyGraphs(at.path)}
		}
		return nil, nil, s.wrongResult(value, "a system", "return hc.system { ... }")
	}
	s.adopt(returned)
	sys := *returned
	sys.Warnings = slices.Concat(s.warnings, sys.Warnings)
	return &sys, s, nil
}

func (at place) format() (engine.Format, error) {
	if at.recorded != nil {
		return engine.FormatLua, nil
	}
	return engine.Sniff(at.path)
}

// closeIfIdle closes a script that has run, unless one of its functions may still be called.
func (s *script) closeIfIdle() {
	if !s.lends {
		s.close()
	}
}

// wrongResult reports, at the file's last line, that it did not return what it should.
func (s *script) wrongResult(value glua.LValue, wanted, example string) error {
	got := describe(value)
	if value == glua.LNil {
		got = "nothing"
	}
	text := strings.TrimSpace("." + s.vm.Files()[s.vm.FileKey(s.path)])
	at := source.Position{File: s.path, Line: 1 + strings.Count(text, "\n")}
	return source.Errorf(at, "the file must return %s, but returns %s; end it with: %s", wanted, got, example)
}

func (rt *Runtime) override(ctx context.Context, sys *systemValue, o Overrides) (err error) {
	if o.Order != "" {
		loaded, err := rt.loadOrder(ctx, o.Order)
		if err != nil {
			return err
		}
		sys.useOrder(loaded)
	}
	if o.Matching != "" {
		if sys.Matching, err = rewrite.ParseMatching(o.Matching); err != nil {
			return err
		}
	}
	if o.MaxPath != nil {
		sys.Bound.Path = *o.MaxPath
	}
	if o.MaxMultiplicity != nil {
		sys.Bound.Multiplicity = *o.MaxMultiplicity
	}
	if o.Policy != "" {
		sys.policy, err = rt.loadPolicy(ctx, o.Policy)
	}
	return err
}

func (rt *Runtime) loadPolicy(ctx context.Context, path string) (policy *callback, err error) {
	s := rt.newScript(onDisk(path), rt.params)
	value, err := s.run(ctx)
	if err != nil {
		return nil, err
	}
	if value.Type() != glua.LTFunction {
		return nil, s.wrongResult(value, "a policy", "return function(search) ... end")
	}
	rt.warn(s.warnings...)
	err = s.protect(ctx, "", source.Position{File: path}, func(c call) { policy = c.policy(value) })
	return policy, err
}

// LoadOrder returns a built-in order, one of the library's orders in Lua, such
// as "induced-minor", or the order that a file returns.
func (rt *Runtime) LoadOrder(ctx context.Context, nameOrFile string) (order.Order, error) {
	o, err := rt.loadOrder(ctx, nameOrFile)
	if err != nil {
		return nil, err
	}
	return o.Order, nil
}

func (rt *Runtime) loadOrder(ctx context.Context, nameOrFile string) (*orderValue, error) {
	if _, known := rt.orderModule(nameOrFile); !known {
		if info, err := os.Stat(nameOrFile); err == nil && !info.IsDir() || strings.ContainsAny(nameOrFile, `./\`) || source.IsStandardInput(nameOrFile) {
			return rt.newScript(onDisk(nameOrFile), rt.params).returnedOrder(ctx)
		}
	}
	return rt.namedOrder(ctx, nameOrFile)
}

// returnedOrder runs a file that returns an order.
func (s *script) returnedOrder(ctx context.Context) (*orderValue, error) {
	value, err := s.run(ctx)
	if err != nil {
		return nil, err
	}
	o, ok := as[*orderValue](value)
	if !ok {
		return nil, s.wrongResult(value, "an order", "return hc.order { ... }")
	}
	if o.recipe == nil && !order.Of(o.Order).Declared() {
		o.recipe = s.recipe(fromOrderFile)
	}
	s.rt.warn(s.warnings...)
	return o, nil
}

const orderModules = "hypercover.orders."

// orderModule returns the library's module for an order's name, in which "-" may stand for "_".
func (rt *Runtime) orderModule(name string) (module string, ok bool) {
	module = orderModules + strings.NewReplacer("-", "_", " ", "_").Replace(name)
	_, ok = rt.builtin()[module]
	return module, ok && !strings.Contains(name, ".") // what lies deeper are parts of orders
}

// namedOrder returns a built-in order, or one of the library's.
func (rt *Runtime) namedOrder(ctx context.Context, name string) (*orderValue, error) {
	if builtin, err := order.ByName(name); err == nil {
		return &orderValue{Order: builtin}, nil
	}
	if module, ok := rt.orderModule(name); ok {
		// A file of one line makes it an order file like any other, and one that a result can record.
		const file = "order.lua"
		return rt.newScript(place{path: file, recorded: map[string]string{file: fmt.Sprintf("return require %q\n", module)}}, nil).returnedOrder(ctx)
	}
	var names []string
	for _, builtin := range order.Builtins() {
		names = append(names, builtin.Name())
	}
	for _, module := range slices.Sorted(maps.Keys(rt.builtin())) {
		if known, ok := strings.CutPrefix(module, orderModules); ok && !strings.Contains(known, ".") && !slices.Contains(names, known) {
			names = append(names, strings.ReplaceAll(known, "_", "-"))
		}
	}
	if strings.EqualFold(filepath.Ext(name), ".lua") {
		return nil, fmt.Errorf("order %q is a file; load it with require, and give the order that it returns", name)
	}
	return nil, fmt.Errorf("unknown order %q%s", name, source.Suggest(name, names))
}
