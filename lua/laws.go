package lua

import (
	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/laws"
)

// checkLaws is order:check_laws.
func checkLaws(c call, o *orderValue) glua.LValue {
	get := c.options(c.arg(1), "the options", "model", "labels", "matching", "seed", "size", "effort")
	count := func(name string) int {
		if absent(get(name)) {
			return 0
		}
		return c.count(get(name), name)
	}
	options := laws.Options{Matching: c.matching(get("matching")), Seed: uint64(count("seed")), Size: count("size"), Effort: count("effort")}
	if labels := get("labels"); !absent(labels) {
		options.Labels = graph.Labels(c.plainGraph(labels, "labels"))
	}
	if value := get("model"); !absent(value) {
		model, ok := as[*systemValue](value)
		if !ok {
			c.wrongType(value, "model", "a system, such as hc.load gives")
		}
		if !absent(get("matching")) {
			c.fail("a model has its own matching; to change it, pass model:with{ matching = ... }")
		}
		options.Model = &model.System
	}
	report, err := laws.Check(c.context(), o.Order, options)
	c.check(err)
	return c.wrap(&lawsValue{report})
}

// lawsValue is a report on an order's laws. It prints as hypercover laws does.
type lawsValue struct{ *laws.Report }

func (*lawsValue) kind() string { return "laws report" }

func (*lawsValue) class() class {
	return class{members: []member{
		field("passed", func(_ call, r *lawsValue) glua.LValue { return glua.LBool(r.Passed()) }),
		field("answer", func(_ call, r *lawsValue) glua.LValue { return glua.LString(r.Answer()) }),
		field("reason", func(_ call, r *lawsValue) glua.LValue { return glua.LString(r.Summary()) }),
		field("cases", func(_ call, r *lawsValue) glua.LValue { return glua.LNumber(r.Cases()) }),
		field("laws", func(c call, r *lawsValue) glua.LValue { return list(c.script, r.Outcomes, c.outcome) }),
	}}
}

// outcome shows what became of one law. Without a counterexample, graphs and morphisms are empty.
func (s *script) outcome(o laws.Outcome) glua.LValue {
	graphs, morphisms := s.vm.State().NewTable(), s.vm.State().NewTable()
	if c := o.Counterexample; c != nil {
		for _, corner := range c.Corners {
			graphs.RawSetString(corner.Name, s.wrapGraph(corner.Graph))
		}
		for _, a := range c.Arrows {
			if a.Morphism != nil {
				morphisms.RawSetString(a.Name, s.wrap(morphismOf(a.Morphism)))
			}
		}
	}
	return s.record("a law", []string{"law", "status", "reason", "cases", "graphs", "morphisms"},
		glua.LString(o.Law), glua.LString(o.Status), glua.LString(o.Explanation()), glua.LNumber(o.Small+o.Random), graphs, morphisms)
}
