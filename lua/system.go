package lua

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/system"
)

// systemValue is a system together with the Lua behind its functions.
type systemValue struct {
	system.System
	order  *orderValue // nil for a built-in order that was given by name, or not at all
	within *classValue
	policy *callback

	grammar *grammarSource // nil unless the system was translated from one
}

func (*systemValue) kind() string { return "system" }

func (sys *systemValue) orderName() string {
	if sys.Order == nil {
		return order.Subgraph.Name()
	}
	return sys.Order.Name()
}

func (sys *systemValue) String() string {
	var b strings.Builder
	b.WriteString("system")
	if sys.Name != "" {
		fmt.Fprintf(&b, " %q", sys.Name)
	}
	fmt.Fprintf(&b, ": %s order, %s matching, bound: %s", sys.orderName(), sys.Matching, sys.Bound)
	if sys.Simple.All {
		b.WriteString("\n  simple   all labels")
	} else if !sys.Simple.IsZero() {
		b.WriteString("\n  simple   " + strings.Join(sys.Simple.Labels, ", "))
	}
	for _, r := range sys.Setup {
		fmt.Fprintf(&b, "\n  setup    %s", ruleOf(r))
	}
	for _, r := range sys.Rules {
		fmt.Fprintf(&b, "\n  rule     %s", ruleOf(r))
	}
	for _, g := range sys.Initial {
		fmt.Fprintf(&b, "\n  initial  %s", visible(g))
	}
	for _, p := range sys.ErrorPatterns() {
		fmt.Fprintf(&b, "\n  error    %s", cmp.Or(notation.Pattern(p), visible(p.Graph)))
	}
	for _, p := range sys.Lemmas {
		fmt.Fprintf(&b, "\n  lemma    %s", cmp.Or(notation.Pattern(p), visible(p.Graph)))
	}
	return b.String()
}

// visible writes a graph for a person, who would overlook the empty string.
func visible(g *graph.Graph) string {
	if g.Size() == 0 {
		return "(the empty graph)"
	}
	return notation.Graph(g)
}

func (*systemValue) class() class {
	return class{members: append([]member{
		field("name", func(_ call, sys *systemValue) glua.LValue { return optionalText(sys.Name) }),
		field("order", func(c call, sys *systemValue) glua.LValue {
			if sys.order == nil {
				return glua.LString(sys.orderName())
			}
			return c.wrap(sys.order)
		}),
		field("matching", func(_ call, sys *systemValue) glua.LValue { return glua.LString(sys.Matching.String()) }),
		field("bound", boundTable),
		field("rules", func(c call, sys *systemValue) glua.LValue { return c.ruleList(sys.Rules, sys.Simple) }),
		field("setup", func(c call, sys *systemValue) glua.LValue { return c.ruleList(sys.Setup, sys.Simple) }),
		field("initial", func(c call, sys *systemValue) glua.LValue { return c.graphList(sys.Initial) }),
		field("errors", func(c call, sys *systemValue) glua.LValue { return c.errorList(sys.ErrorPatterns(), sys.Simple) }),
		field("lemmas", func(c call, sys *systemValue) glua.LValue { return c.patternList(sys.Lemmas, sys.Simple) }),
		field("simple", func(c call, sys *systemValue) glua.LValue {
			if len(sys.Simple.Labels) == 0 {
				return glua.LBool(sys.Simple.All)
			}
			return c.strings(sys.Simple.Labels)
		}),
		field("policy", policyField),
		field("labels", func(c call, sys *systemValue) glua.LValue { return c.labelList(sys.Labels()) }),
		method("with", 1, func(c call, sys *systemValue) glua.LValue {
			return c.wrap(c.changed(*sys, c.options(c.table(c.arg(1), "the argument"), "the system", changeFields()...)))
		}),
		method("successors", 1, func(c call, sys *systemValue) glua.LValue {
			successors, err := sys.Successors(c.context(), c.graphOver(sys))
			c.check(err)
			return c.graphList(successors)
		}),
		method("predecessors", 1, func(c call, sys *systemValue) glua.LValue {
			predecessors, err := engine.Predecessors(c.context(), &sys.System, c.graphOver(sys))
			c.check(err)
			return c.graphList(predecessors)
		}),
		method("check", 1, func(c call, sys *systemValue) glua.LValue { return c.finish(sys, engine.Check) }),
		method("basis", 1, func(c call, sys *systemValue) glua.LValue { return c.finish(sys, engine.Basis) }),
		method("search", 1, newSearch),
		method("explore", 1, exploreSystem),
		method("source", 0, systemSource),
		method("save", 1, saveSystem),
	}, pictureMethods()...)}
}

func optionalText(text string) glua.LValue {
	if text == "" {
		return glua.LNil
	}
	return glua.LString(text)
}

// graphOver reads the first argument, a graph whose labels must have the arities that they have in the system.
func (c call) graphOver(sys *systemValue) *graph.Graph {
	g, known := c.plainGraph(c.arg(1), "the graph"), sys.Labels()
	for _, label := range graph.Labels(g) {
		i, found := slices.BinarySearchFunc(known, label.Name, func(l graph.Label, name string) int { return strings.Compare(l.Name, name) })
		if found && known[i].Arity != label.Arity {
			message := fmt.Sprintf("%s, but %d in the system; a label has one arity", notation.HasArity(label), known[i].Arity)
			c.failIn("", notation.ErrorAtLabel(notation.Graph(g), label, message))
		}
	}
	return g
}

func systemFields() []string {
	return []string{"name", "order", "matching", "bound", "simple", "setup", "rules", "initial", "errors", "lemmas", "policy"}
}

// changeFields adds the names of the flags that change one limit of the bound and keep the rest.
func changeFields() []string { return append(systemFields(), "max_path", "max_multiplicity") }

// A misspelt variable in "rules = ..." is nil, and a system without rules is all too safe.
const rulesMissing = "the system has no field rules, so nothing ever happens; if that is meant, write rules = {}"

// newSystem is hc.system.
func newSystem(c call) glua.LValue {
	get := c.options(c.table(c.arg(1), "the argument"), "the system", systemFields()...)
	return c.wrap(c.changed(systemValue{System: system.System{Warnings: []string{rulesMissing}}}, get))
}

// changed returns sys with the fields that get has. False puts a field back to its default.
func (c call) changed(sys systemValue, get func(string) glua.LValue) *systemValue {
	sys.Position = c.position()
	for _, name := range changeFields() {
		if value := get(name); value != glua.LNil {
			c.set(&sys, name, value)
		}
	}
	c.check(sys.Validate())
	c.checkTranslation(&sys)
	return &sys
}

func (c call) set(sys *systemValue, name string, value glua.LValue) {
	if value == glua.LFalse {
		value = glua.LNil
	}
	switch name {
	case "name":
		if sys.Name = ""; value != glua.LNil {
			sys.Name = c.text(value, name)
		}
	case "order":
		c.setOrder(sys, value)
	case "matching":
		sys.Matching = c.matching(value)
	case "bound":
		c.setBound(sys, value)
	case "max_path":
		sys.Bound.Path = c.limit(value, name)
	case "max_multiplicity":
		sys.Bound.Multiplicity = c.limit(value, name)
	case "rules":
		sys.Rules = c.rules(value, name, 0)
		sys.Warnings = slices.DeleteFunc(slices.Clone(sys.Warnings), func(w string) bool { return w == rulesMissing })
	case "initial":
		sys.Initial = oneOrEach(c, value, name, c.plainGraph)
		c.placeField(sys, name, value, sys.Initial)
	case "errors":
		sys.ReplaceErrors(oneOrEach(c, value, name, c.pattern))
		c.placeField(sys, name, value, sys.Errors)
	case "lemmas":
		sys.Lemmas = oneOrEach(c, value, name, c.pattern)
		c.placeField(sys, name, value, graphsOf(sys.Lemmas))
	case "simple":
		sys.Simple = c.facts(value)
	case "setup":
		if sys.Setup = nil; value != glua.LNil {
			sys.Setup = c.rules(value, name, 0)
		}
	case "policy":
		sys.policy = c.policy(value)
	}
}

func (c call) setOrder(sys *systemValue, value glua.LValue) {
	if o, ok := as[*orderValue](value); ok {
		sys.Order, sys.order = o.Order, o
		return
	}
	if value == glua.LNil {
		value = glua.LString(order.Subgraph.Name())
	}
	if value.Type() != glua.LTString {
		c.wrongType(value, "order", `"subgraph", "induced", "minor" or an hc.order`)
	}
	o, err := c.rt.namedOrder(c.context(), value.String())
	c.check(err)
	sys.useOrder(o)
}

// useOrder sets an order that was given by its name or its file.
func (sys *systemValue) useOrder(o *orderValue) {
	if sys.Order, sys.order = o.Order, o; order.IsBuiltin(o.Order) {
		sys.order = nil
	}
}
