package lua

import (
	"context"
	"fmt"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
)

type orderValue struct {
	order.Order
	recipe *recipe // how to make it again, if it is written in Lua and a file returned it
}

func (*orderValue) kind() string { return "order" }

func (o *orderValue) String() string { return fmt.Sprintf("order %q", o.Name()) }

func (*orderValue) class() class { return orderClass() }

func orderClass() class {
	return class{
		members: []member{
			field("name", func(_ call, o *orderValue) glua.LValue { return glua.LString(o.Name()) }),
			method("leq", 2, func(c call, o *orderValue) glua.LValue {
				below, err := o.Leq(c.context(), c.plainGraph(c.arg(1), "the first graph"), c.plainGraph(c.arg(2), "the second graph"))
				c.check(err)
				return glua.LBool(below)
			}),
			method("minimize", 1, func(c call, o *orderValue) glua.LValue {
				minimal, err := order.Minimize(c.context(), o.Order, each(c, c.arg(1), "graphs", c.plainGraph))
				c.check(err)
				return c.graphList(minimal)
			}),
			method("steps", 1, func(c call, o *orderValue) glua.LValue {
				g := c.graph(c.arg(1), "the graph")
				steps, err := o.Steps(c.context(), g.Graph)
				c.check(err)
				return list(c.script, steps, func(f *graph.Morphism) glua.LValue { return c.wrap(g.step(f)) })
			}),
			method("check_laws", 1, checkLaws),
		},
		operators: map[string]func(call) glua.LValue{"__eq": func(c call) glua.LValue {
			a, _ := as[*orderValue](c.arg(1))
			b, _ := as[*orderValue](c.arg(2))
			return glua.LBool(a.Order == b.Order)
		}},
	}
}

// newOrder is hc.order.
func newOrder(c call) glua.LValue {
	get := c.options(c.table(c.arg(1), "the argument"), "the order", "name", "steps", "leq", "complements", "within", "keep", "contract")
	if !absent(get("keep")) || !absent(get("contract")) {
		return c.wrap(&orderValue{Order: c.declaredOrder(get)})
	} else if get("steps") == glua.LNil {
		c.fail(`steps must be a function; got nil; give the order its steps, or a list of labels, as in keep = { "Secret" } or contract = { "Next" }`)
	}
	d := order.Definition{Name: "unnamed"}
	if name := get("name"); name != glua.LNil {
		d.Name = c.text(name, "name")
	}
	if _, err := order.ByName(d.Name); err == nil || d.Name == "" {
		d.Name += " (Lua)" // a result tells a built-in order by its name
	}
	read := func(name string) *callback {
		return c.callback(get(name), name, fmt.Sprintf("order %q: %s", d.Name, name))
	}
	d.Steps = read("steps").steps
	if !absent(get("leq")) {
		d.Leq = read("leq").leq
	}
	if !absent(get("complements")) {
		d.Complements = read("complements").complements
	}
	if !absent(get("within")) {
		d.Within = read("within").within
	}
	return c.wrap(&orderValue{Order: order.New(d)})
}

// declaredOrder reads an order that is given by lists of labels.
func (c call) declaredOrder(get func(string) glua.LValue) order.Order {
	for _, name := range []string{"steps", "leq", "complements"} {
		if !absent(get(name)) {
			c.fail("an order with keep or contract has its %s from those lists; remove %[1]s, or the lists", name)
		}
	}
	if !absent(get("within")) {
		c.fail("an order with keep or contract has no class of its own; put within into the system's bound")
	}
	d := order.Declaration{Keep: oneOrEach(c, get("keep"), "keep", c.text), Contract: oneOrEach(c, get("contract"), "contract", c.text)}
	if name := get("name"); name != glua.LNil {
		d.Name = c.text(name, "name")
	}
	return order.Declare(d)
}

// steps is order.Definition.Steps.
func (f *callback) steps(ctx context.Context, g *graph.Graph) (steps []*graph.Morphism, err error) {
	given := &graphValue{Graph: g}
	err = f.run(ctx, func() []glua.LValue { return []glua.LValue{f.script.wrap(given)} }, func(c call, result glua.LValue) {
		items := c.items(result, "the result")
		steps = make([]*graph.Morphism, len(items))
		for i, item := range items {
			step, ok := as[*morphismValue](item)
			if !ok {
				c.wrongType(item, fmt.Sprintf("item %d of the result", i+1), "a morphism, such as g:delete_edge(e)")
			}
			if steps[i] = step.from(given); steps[i] == nil {
				c.fail("item %d of the result starts at %s, not at the graph that was given, %s", i+1, brief(step.source), brief(given))
			}
		}
	})
	return steps, err
}

// leq is order.Definition.Leq.
func (f *callback) leq(ctx context.Context, a, b *graph.Graph) (below bool, err error) {
	args := func() []glua.LValue { return []glua.LValue{f.script.wrapGraph(a), f.script.wrapGraph(b)} }
	err = f.run(ctx, args, func(c call, result glua.LValue) { below = result != nil && c.flag(result, "the result") })
	return below, err
}

// complements is order.Definition.Complements.
func (f *callback) complements(ctx context.Context, from rewrite.Complement, bound order.Bound, labels []graph.Label, yield func(*graph.Graph) error) error {
	given := complementOf(from)
	args := func() []glua.LValue {
		return []glua.LValue{f.script.wrap(given), f.script.wrap(&boundValue{bound, labels})}
	}
	var grown []*graph.Graph
	err := f.run(ctx, args, func(c call, result glua.LValue) {
		grown = each(c, result, "the result", func(value glua.LValue, what string) *graph.Graph { return c.extension(given, value, what) })
	})
	for i := 0; err == nil && i < len(grown); i++ {
		if grown[i].Size() > from.Graph().Size() { // the complement itself is no further one
			err = yield(grown[i])
		}
	}
	return err
}
