package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
)

// boundValue is a search's bound, as an order's complements function sees it.
type boundValue struct {
	bound  order.Bound
	labels []graph.Label
}

func (*boundValue) kind() string { return "bound" }

func (b *boundValue) String() string { return "bound: " + b.bound.String() }

func (*boundValue) class() class {
	return class{members: []member{
		field("path", func(_ call, b *boundValue) glua.LValue { return limitValue(b.bound.Path) }),
		field("multiplicity", func(_ call, b *boundValue) glua.LValue { return limitValue(b.bound.Multiplicity) }),
		field("labels", func(c call, b *boundValue) glua.LValue { return c.labelList(b.labels) }),
		method("contains", 1, func(c call, b *boundValue) glua.LValue { return c.inside(b.bound.Contains) }),
	}}
}

// inside asks whether the first argument is in a class.
func (c call) inside(class order.Class) glua.LValue {
	inside, err := class(c.context(), c.plainGraph(c.arg(1), "the graph"))
	c.check(err)
	return glua.LBool(inside)
}

func (s *script) labelList(labels []graph.Label) glua.LValue {
	return list(s, labels, func(label graph.Label) glua.LValue {
		return s.record("a label", []string{"name", "arity"}, glua.LString(label.Name), glua.LNumber(label.Arity))
	})
}

func limitValue(limit order.Limit) glua.LValue {
	if !limit.Set {
		return glua.LNil
	}
	return glua.LNumber(limit.Max)
}

// limit reads a number, or "none" as on the command line.
func (c call) limit(value glua.LValue, what string) order.Limit {
	if absent(value) || value == glua.LString("none") {
		return order.Limit{}
	}
	return order.AtMost(c.count(value, what))
}

// classValue is the function in bound.within.
type classValue struct {
	*callback
	recipe *recipe // how to make it again, if a file returned a system with it
}

// within is an order.Class. Returning nothing is a mistake: a forgotten
// "return true" would put every graph outside the class, and hide every run.
func (f *callback) within(ctx context.Context, g *graph.Graph) (inside bool, err error) {
	args := func() []glua.LValue { return []glua.LValue{f.script.wrapGraph(g)} }
	err = f.run(ctx, args, func(c call, result glua.LValue) { inside = c.flag(result, "the result") })
	return inside, err
}

func boundFields() []string { return []string{"path", "multiplicity", "within"} }

// setBound reads the bound of a system.
func (c call) setBound(sys *systemValue, value glua.LValue) {
	sys.Bound, sys.within = order.Bound{}, nil
	if absent(value) {
		return
	}
	if value.Type() != glua.LTTable {
		c.wrongType(value, "bound", "a table such as { path = 4 }")
	}
	get := c.options(value, "the bound", boundFields()...)
	sys.Bound.Path = c.limit(get("path"), "bound.path")
	sys.Bound.Multiplicity = c.limit(get("multiplicity"), "bound.multiplicity")
	if within := get("within"); !absent(within) {
		sys.within = &classValue{callback: c.callback(within, "bound.within", "bound.within")}
		sys.Bound.Within = sys.within.within
	}
}

// boundTable shows the bound of a system as it was written.
func boundTable(c call, sys *systemValue) glua.LValue {
	within := glua.LNil
	if sys.within != nil {
		within = sys.within.value(c.script, func(c call) glua.LValue { return c.inside(sys.Bound.Within) })
	}
	return c.record("a bound", boundFields(), limitValue(sys.Bound.Path), limitValue(sys.Bound.Multiplicity), within)
}
