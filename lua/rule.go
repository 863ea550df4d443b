package lua

import (
	"slices"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

type ruleValue struct {
	*rewrite.Rule
	morphism *morphismValue
	simple   rewrite.Facts // those of the system that it was taken from
}

func ruleOf(r *rewrite.Rule) *ruleValue { return &ruleValue{Rule: r, morphism: morphismOf(r.Morphism)} }

func (*ruleValue) kind() string { return "rule" }

// String gives the rule in the notation. Its name and conditions follow in a comment, so the text parses as the main rule.
func (r *ruleValue) String() string {
	text := notation.Rule(r.Rule)
	notes := []string{strconv.Quote(text.Name)}
	for _, condition := range text.Unless {
		notes = append(notes, "unless "+condition)
	}
	for _, part := range text.Forall {
		notes = append(notes, "forall "+part)
	}
	for _, part := range text.Each {
		notes = append(notes, "each "+part)
	}
	return text.Main + "  # " + strings.Join(notes, "; ")
}

func (*ruleValue) class() class {
	return class{
		members: append([]member{
			field("name", func(_ call, r *ruleValue) glua.LValue { return glua.LString(r.Name) }),
			field("lhs", func(c call, r *ruleValue) glua.LValue { return c.wrap(r.morphism.source) }),
			field("rhs", func(c call, r *ruleValue) glua.LValue { return c.wrap(r.morphism.target) }),
			field("morphism", func(c call, r *ruleValue) glua.LValue { return c.wrap(r.morphism) }),
			field("unless", func(c call, r *ruleValue) glua.LValue { return c.strings(notation.Rule(r.Rule).Unless) }),
			field("forall", func(c call, r *ruleValue) glua.LValue { return c.strings(notation.Rule(r.Rule).Forall) }),
			field("each", func(c call, r *ruleValue) glua.LValue { return c.strings(notation.Rule(r.Rule).Each) }),
			field("deletes", func(c call, r *ruleValue) glua.LValue { return c.strings(notation.Rule(r.Rule).Deletes) }),
			field("may_idle", func(_ call, r *ruleValue) glua.LValue { return glua.LBool(r.MayIdle) }),
			method("matches", 2, func(c call, r *ruleValue) glua.LValue {
				return r.eachMatch(c, func(g *graphValue, m rewrite.Match) object {
					match := &morphismValue{m.Morphism, r.morphism.source, g}
					if m.Morphism.Source != r.Left() {
						match.source = &graphValue{Graph: m.Morphism.Source}
					}
					return match
				})
			}),
			method("apply", 2, func(c call, r *ruleValue) glua.LValue {
				return r.eachMatch(c, func(g *graphValue, m rewrite.Match) object {
					_, track := m.Apply()
					c.check(track.Target.Validate())
					return g.step(track).target
				})
			}),
		}, pictureMethods()...),
		operators: map[string]func(call) glua.LValue{"__eq": func(c call) glua.LValue {
			a, _ := as[*ruleValue](c.arg(1))
			b, _ := as[*ruleValue](c.arg(2))
			return glua.LBool(a.Rule == b.Rule || a.String() == b.String())
		}},
	}
}

// eachMatch reads the arguments (g [, matching]), and lists what show makes of each match.
func (r *ruleValue) eachMatch(c call, show func(*graphValue, rewrite.Match) object) glua.LValue {
	g := c.graph(c.arg(1), "the graph")
	semantics := rewrite.Semantics{Matching: c.matching(c.arg(2)), Simple: r.simple}
	if len(r.Each) > 0 || !r.simple.IsZero() {
		if c.arg(2) != glua.LNil && semantics.Matching != rewrite.Injective {
			c.fail(`each and simple need injective matching; pass "injective", or leave the argument out`)
		}
		semantics.Matching = rewrite.Injective
	}
	if collapse := r.simple.Collapse(g.Graph); collapse.Target != g.Graph {
		g = g.step(collapse).target
	}
	matches := slices.Collect(semantics.EveryMatch(c.context(), r.Rule, g.Graph))
	c.check(nil)
	return list(c.script, matches, func(m rewrite.Match) glua.LValue { return c.wrap(show(g, m)) })
}

// matching reads the name of a kind of matching; nil is conflict-free.
func (c call) matching(value glua.LValue) rewrite.Matching {
	if value == glua.LNil {
		return rewrite.ConflictFree
	}
	matching, err := rewrite.ParseMatching(c.text(value, "matching"))
	c.check(err)
	return matching
}

// newRule is hc.rule.
func newRule(c call) glua.LValue {
	text := notation.RuleText{Name: c.text(c.arg(1), "the rule's name")}
	if c.arg(2).Type() != glua.LTString && c.arg(2).Type() != glua.LTUserData && strings.Contains(text.Name, "=>") {
		c.fail(`the name comes first, as in hc.rule("name", %s)`, quote(c.arg(1)))
	}
	if text.Name == "" {
		c.fail("the rule's name is empty; traces show it, so give it one")
	}
	c.name = "rule " + strconv.Quote(text.Name)
	text.Main = c.ruleText(c.arg(2), "the second argument")
	get := c.options(c.arg(3), "the options", "unless", "forall", "each", "deletes", "may_idle")
	text.Unless = oneOrEach(c, get("unless"), "unless", func(value glua.LValue, what string) string {
		if condition, ok := value.(glua.LString); ok {
			return string(condition)
		}
		return notation.Pattern(c.pattern(value, what))
	})
	text.Forall = oneOrEach(c, get("forall"), "forall", c.ruleText)
	text.Each = oneOrEach(c, get("each"), "each", c.ruleText)
	text.Deletes = oneOrEach(c, get("deletes"), "deletes", c.word)
	r, err := notation.ParseRule(text)
	if err != nil {
		c.name = "" // the message names the rule already
		c.failIn("", err)
	}
	r.MayIdle, r.Position = c.flag(get("may_idle"), "may_idle"), c.position()
	return c.wrap(ruleOf(r))
}

// ruleText reads LEFT => RIGHT, or a morphism or a rule without parts.
func (c call) ruleText(value glua.LValue, what string) string {
	if f, ok := as[*morphismValue](value); ok {
		return f.String()
	}
	if r, ok := as[*ruleValue](value); ok && len(r.Parts()) == 0 {
		return notation.Inline(r.Rule)
	}
	if value.Type() != glua.LTString {
		c.wrongType(value, what, `text of the form "LEFT => RIGHT", or a morphism`)
	}
	return c.text(value, what)
}

func (c call) ruleList(rules []*rewrite.Rule, simple rewrite.Facts) glua.LValue {
	return list(c.script, rules, func(r *rewrite.Rule) glua.LValue { return c.wrap(&ruleValue{r, morphismOf(r.Morphism), simple}) })
}

// rules reads a list of rules, in which a list stands for its rules.
func (c call) rules(value glua.LValue, what string, depth int) []*rewrite.Rule {
	const deepest = 8
	if r, ok := as[*ruleValue](value); ok {
		return []*rewrite.Rule{r.Rule}
	}
	if value.Type() != glua.LTTable {
		c.wrongType(value, what, `a rule, made by hc.rule("name", "LEFT => RIGHT"), or a list of rules`)
	}
	if depth == deepest {
		c.fail("rules has lists nested more than %d deep; does a list contain itself?", deepest)
	}
	return slices.Concat(each(c, value, what, func(item glua.LValue, what string) []*rewrite.Rule {
		return c.rules(item, what, depth+1)
	})...)
}
