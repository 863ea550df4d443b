package lua

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/lua/vm"
)

// load is hc.load.
func load(c call) glua.LValue {
	written := c.path(c.arg(1))
	get := c.options(c.arg(2), "the overrides", append(changeFields(), "params", "start")...)
	given := &params{outer: c.params, given: map[string]string{}}
	if values := get("params"); values != glua.LNil {
		for name, value := range vm.Pairs(c.table(values, "params")) {
			given.given[c.text(name, "a parameter's name")] = c.paramText(value, "parameter "+quote(name))
		}
	}
	at := c.locate(written)
	at.start = engine.GrammarStart{Names: c.startOption(get("start")), Replaced: glua.LVAsBool(get("initial"))}
	sys, inner, err := c.rt.loadSystem(c.context(), at, given)
	c.check(err)
	c.check(given.checkAsked(written))
	isGrammar := inner == nil && sys.grammar != nil
	if !isGrammar && at.recorded == nil && at.start.Names != nil {
		c.check(noGrammar(written, "start"))
	}

	overrides, ruleNames := map[string]glua.LValue{}, []string(nil)
	for _, name := range changeFields() {
		// A result records a grammar as its translation, which has the named rules as errors already.
		if overrides[name] = get(name); name == "errors" && (isGrammar || at.recorded != nil && isGrammarName(written)) {
			ruleNames, overrides[name] = c.takeRuleNames(overrides[name])
		}
		if text, ok := overrides[name].(glua.LString); ok && (name == "errors" || name == "initial") && isFileName(string(text)) {
			patterns, warnings := c.readList(string(text), name == "errors")
			overrides[name], sys.Warnings = c.errorList(patterns, sys.Simple), slices.Concat(sys.Warnings, warnings)
		}
	}
	if isGrammar {
		c.translateFor(sys, ruleNames, overrides)
	}
	c.recordModel(written, sys, inner)
	return c.wrap(c.changed(*sys, func(name string) glua.LValue { return overrides[name] }))
}

// isFileName tells the name of a file from the text of a graph, which has no "." or "/" outside quotes and comments.
func isFileName(text string) bool {
	if _, err := notation.ParsePattern(text); err == nil {
		return false
	}
	return strings.ContainsAny(text, `./\`)
}

// locate finds a file that a script names: beside the script, or else from the current folder.
func (c call) locate(written string) place {
	const deepest = 16
	if c.depth == deepest {
		c.fail("models load each other more than %d deep; does %s load itself?", deepest, filepath.Base(c.script.path))
	}
	if c.recorded != nil {
		return place{path: baseName(written), depth: c.depth + 1, recorded: withoutPrefix(c.recorded, written+loadedFrom)}
	}
	path := written
	if !filepath.IsAbs(written) {
		path = filepath.Join(c.dir, written)
		if c.vm.CheckAccess(path) != nil || !exists(path) {
			if c.vm.CheckAccess(written) == nil && exists(written) {
				path = written
			}
		}
	}
	c.check(c.vm.CheckAccess(path))
	at := onDisk(path)
	at.depth = c.depth + 1
	return at
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// baseName is filepath.Base for a path that may have been written on another system.
func baseName(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }

// loadGraphs is hc.load_graphs.
func loadGraphs(c call) glua.LValue {
	patterns, warnings := c.readList(c.path(c.arg(1)), onlyPlain)
	for _, warning := range warnings {
		c.warn(warning)
	}
	return c.graphList(graphsOf(patterns))
}

func (c call) readList(written string, kind listKind) (patterns []*rewrite.Pattern, warnings []string) {
	at := c.locate(written)
	var err error
	if at.recorded == nil {
		patterns, warnings, err = c.rt.readList(c.context(), at, c.params, kind)
	} else if text, ok := at.recorded[at.path]; ok {
		patterns, err = notation.ParsePatternList(written, text)
	} else {
		err = source.Errorf(source.Position{File: written}, "is not among the recorded files")
	}
	c.check(err)
	c.recordList(written, patterns)
	return patterns, warnings
}
