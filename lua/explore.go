package lua

import (
	"fmt"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/export"
)

type explorationValue struct{ *engine.Exploration }

func (*explorationValue) kind() string { return "exploration" }

func (x *explorationValue) subject() export.Subject { return export.Exploration(x.Exploration) }

func (x *explorationValue) String() string {
	return fmt.Sprintf("exploration: %s, %s, %d with an error; %s", plural(x.States, "graph"), plural(x.Deadlocks, "deadlock"), x.Failing, x.Reason)
}

func (*explorationValue) class() class {
	return class{members: append([]member{
		field("states", func(_ call, x *explorationValue) glua.LValue { return glua.LNumber(x.States) }),
		field("complete", func(_ call, x *explorationValue) glua.LValue { return glua.LBool(x.Complete) }),
		field("reason", func(_ call, x *explorationValue) glua.LValue { return glua.LString(x.Reason) }),
		field("deadlocks", func(_ call, x *explorationValue) glua.LValue { return glua.LNumber(x.Deadlocks) }),
		field("stuck", func(c call, x *explorationValue) glua.LValue { return c.graphList(x.Stuck) }),
		field("rules", func(c call, x *explorationValue) glua.LValue {
			rules, _ := x.Firings()
			return c.firedList(rules)
		}),
		field("setup", func(c call, x *explorationValue) glua.LValue {
			_, setup := x.Firings()
			return c.firedList(setup)
		}),
		field("failing", func(_ call, x *explorationValue) glua.LValue { return glua.LNumber(x.Failing) }),
		field("trace", func(c call, x *explorationValue) glua.LValue {
			return traceList(c, &resultValue{Result: &engine.Result{System: x.System, Trace: x.Trace}})
		}),
		field("error", func(_ call, x *explorationValue) glua.LValue {
			if x.Trace == nil {
				return glua.LNil
			}
			return glua.LNumber(x.Trace.Error + 1)
		}),
		field("graphs", func(c call, x *explorationValue) glua.LValue {
			return list(c.script, x.Graphs, func(r engine.Reached) glua.LValue { return c.wrap(&graphValue{Graph: r.Graph}) })
		}),
		field("steps", func(c call, x *explorationValue) glua.LValue {
			return list(c.script, x.Steps, func(s engine.Transition) glua.LValue {
				return c.record("a step of an exploration", []string{"from", "rule", "to"}, glua.LNumber(s.From+1), glua.LString(x.System.Rules[s.Rule].Name), glua.LNumber(s.To+1))
			})
		}),
		field("warnings", func(c call, x *explorationValue) glua.LValue { return c.strings(x.System.Warnings) }),
	}, pictureMethods()...)}
}

func (c call) firedList(rules []engine.Firing) glua.LValue {
	items := c.l.NewTable()
	for _, r := range rules {
		items.Append(c.record("a rule's count", []string{"name", "fired"}, glua.LString(r.Name), glua.LNumber(r.Fired)))
	}
	return items
}

// exploreSystem is system:explore.
func exploreSystem(c call, sys *systemValue) glua.LValue {
	get := c.options(c.arg(1), "the options", "max_nodes", "max_states", "random", "runs", "seed", "keep", "timeout", "jobs")
	number := func(name string, least, usual int) int {
		if absent(get(name)) {
			return usual
		}
		n := c.count(get(name), name)
		if n < least {
			c.wrongType(get(name), name, "a whole number, 1 or more")
		}
		return n
	}
	options := engine.ExploreOptions{
		MaxNodes: c.limit(get("max_nodes"), "max_nodes"), MaxStates: number("max_states", 1, 0), Jobs: number("jobs", 0, c.rt.config.Jobs),
		Random: c.flag(get("random"), "random"), Runs: number("runs", 1, 0), Seed: uint64(number("seed", 0, 0)), Keep: number("keep", 0, export.DrawnStates),
	}
	if !options.Random && (!absent(get("runs")) || !absent(get("seed"))) {
		c.fail("runs and seed steer random runs; add random = true")
	}
	j := &job{started: time.Now(), timeout: -1}
	if timeout := get("timeout"); !absent(timeout) {
		j.timeout = c.duration(timeout, "timeout")
	}
	ctx, cancel := j.context(c.context())
	defer cancel()
	x, err := engine.Explore(ctx, &sys.System, options)
	c.check(err)
	return c.wrap(&explorationValue{x})
}
