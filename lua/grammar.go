package lua

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/lua/vm"
)

// grammarSource is the grammar of GROOVE that a system was translated from.
type grammarSource struct {
	*engine.Grammar
	question   engine.GrammarQuestion
	translated *system.System
}

// isRuleName tells a rule's name from a pattern. A lone node would be a useless error.
func isRuleName(text string) bool { return text != "" && !strings.ContainsAny(text, "(), \t\n") }

func isGrammarName(path string) bool {
	ext := filepath.Ext(filepath.Clean(path))
	return strings.EqualFold(ext, ".gps") || strings.EqualFold(ext, ".zip")
}

func noGrammar(path, option string) error {
	return source.Errorf(source.Position{File: path}, "%s picks a start graph of a GROOVE grammar, and this is none; leave it out", option)
}

// translate makes sys the translation of its grammar. It keeps the warnings and the places of the graphs that were read for it.
func (sys *systemValue) translate(q engine.GrammarQuestion) error {
	translated, err := sys.grammar.System(q)
	if err != nil {
		return err
	}
	before := sys.System
	sys.System, sys.grammar = *translated, &grammarSource{sys.grammar.Grammar, q, translated}
	sys.Warnings = slices.Concat(sys.Warnings, before.Warnings)
	given := slices.Concat(q.Initial, graphsOf(q.Errors))
	sys.place(given, func(i int) source.Position { return before.Places[given[i]] })
	return nil
}

// translateWith is replaceLists for a grammar.
func (rt *Runtime) translateWith(ctx context.Context, sys *systemValue, o Overrides) (err error) {
	q, lists := engine.GrammarQuestion{AllStates: o.AllStates}, o.sources()
	var others []ListSource
	for _, from := range lists.Errors {
		if name := strings.TrimSpace(from.Text); isRuleName(name) {
			q.ErrorRules = append(q.ErrorRules, name)
		} else {
			others = append(others, from)
		}
	}
	if q.Errors, err = rt.readSources(ctx, sys, others, withConditions); err != nil {
		return err
	}
	initial, err := rt.readSources(ctx, sys, lists.Initial, onlyPlain)
	if q.Initial = graphsOf(initial); err != nil {
		return err
	}
	return sys.translate(q)
}

// startOption reads hc.load's start: a name, or a list of them.
func (c call) startOption(value glua.LValue) []string {
	if value == glua.LNil {
		return nil
	}
	return oneOrEach(c, value, "start", c.text)
}

// takeRuleNames takes the names of rules out of hc.load's errors. What is left is nil if it is nothing.
func (c call) takeRuleNames(errors glua.LValue) (names []string, rest glua.LValue) {
	isName := func(value glua.LValue) bool {
		text, ok := value.(glua.LString)
		return ok && isRuleName(string(text))
	}
	list, isList := errors.(*glua.LTable)
	if isName(errors) && (!isFileName(errors.String()) || c.recorded == nil && !exists(c.locate(errors.String()).path)) {
		return []string{errors.String()}, glua.LNil
	} else if !isList {
		return nil, errors
	}
	others := &glua.LTable{Metatable: glua.LNil}
	for key, value := range vm.Pairs(list) {
		if key.Type() != glua.LTNumber {
			return nil, errors // it is refused as no list
		} else if isName(value) {
			names = append(names, value.String())
		} else {
			others.Append(value)
		}
	}
	if len(names) > 0 && others.Len() == 0 {
		return names, glua.LNil
	}
	return names, others
}

// translateFor is translateWith for hc.load. It takes what it has used out of the overrides.
func (c call) translateFor(sys *systemValue, names []string, overrides map[string]glua.LValue) {
	q := engine.GrammarQuestion{ErrorRules: names}
	if value := overrides["initial"]; glua.LVAsBool(value) {
		q.Initial, overrides["initial"] = oneOrEach(c, value, "initial", c.plainGraph), glua.LNil
	}
	if value := overrides["errors"]; glua.LVAsBool(value) {
		q.Errors = oneOrEach(c, value, "errors", c.pattern)
	}
	if len(q.ErrorRules)+len(q.Errors) > 0 {
		overrides["errors"] = glua.LNil
	}
	c.check(sys.translate(q))
}

// checkTranslation refuses initial graphs for which the grammar would have had to be translated otherwise.
func (c call) checkTranslation(sys *systemValue) {
	if sys.grammar == nil || slices.Equal(sys.Initial, sys.grammar.translated.Initial) {
		return
	}
	q := sys.grammar.question
	q.Initial = slices.Concat(sys.grammar.translated.Initial, sys.Initial)
	again, err := sys.grammar.System(q)
	c.check(err)
	if meaning(again) != meaning(sys.grammar.translated) {
		c.fail("the grammar was translated for graphs with other labels, or with other labels at one node; " +
			"give the initial graphs to hc.load, as in hc.load(path, { initial = ... })")
	}
}

func meaning(sys *system.System) string {
	var b strings.Builder
	for _, r := range sys.Rules {
		fmt.Fprintln(&b, notation.Rule(r))
	}
	for _, p := range sys.ErrorPatterns() {
		fmt.Fprintln(&b, notation.Pattern(p))
	}
	return b.String()
}
