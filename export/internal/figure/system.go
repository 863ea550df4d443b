package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// What the set-up rules and the lemmas of a system mean.
const (
	SetupKey = "They may be applied to an initial graph any number of times, but only before the first of the other rules."
	LemmaKey = "The author believes that no run reaches these. They are used only once they are proved."
)

// Settings describes how a system is searched.
func Settings(s *system.System) string {
	text := fmt.Sprintf("%s order, %s matching", cmp.Or[order.Order](s.Order, order.Subgraph).Name(), s.Matching)
	if s.Simple.All {
		text += ", every edge is a fact"
	} else if !s.Simple.IsZero() {
		text += ", facts: " + strings.Join(s.Simple.Labels, " ")
	}
	if s.Bound.IsSet() {
		text += ", bound: " + s.Bound.String()
	}
	return text
}

// KeyFor says how to read the pictures of a system.
func KeyFor(s *system.System) string {
	conditional := func(r *rewrite.Rule) bool { return len(r.Unless) > 0 }
	if s.NeedsPatterns() || len(s.Lemmas) > 0 || slices.ContainsFunc(s.Rules, conditional) {
		return Key + " " + PatternKey
	}
	return Key
}

// System shows the rules, the set-up rules, the initial graphs, the errors and the lemmas.
func System(ctx context.Context, s *system.System, o Options) Figure {
	f := Figure{o.rules(ctx, "rule", s.Rules).titled(cmp.Or(s.Name, "Rules"), Count(len(s.Rules), "rule")+", "+Settings(s)+". "+KeyFor(s))}
	if len(s.Setup) > 0 {
		f = append(f, o.rules(ctx, "setup", s.Setup).titled("Set-up rules", SetupKey))
	}
	if len(s.Initial) > 0 {
		f = append(f, o.numbered(ctx, "Initial graph ", s.Initial).titled("Initial graphs", ""))
	}
	if len(s.Errors) > 0 {
		f = append(f, o.patterns(ctx, ErrorTitle(s), s.ErrorPatterns()).titled("Errors", ""))
	}
	if len(s.Lemmas) > 0 {
		f = append(f, o.patterns(ctx, Counting("Lemma "), s.Lemmas).titled("Lemmas", LemmaKey))
	}
	for i := 1; i < len(f); i++ { // one legend serves all
		f[0].Marks, f[i].Marks = f[0].Marks|f[i].Marks, 0
	}
	return f
}

// rules is a gallery. In structural DOT, the name of each cluster starts with the prefix.
func (o Options) rules(ctx context.Context, prefix string, rules []*rewrite.Rule) Section {
	return o.gallery(ctx, len(rules), "rule",
		func(i int) Panel {
			p := RulePanel(rules[i])
			if p.name = prefix + strconv.Itoa(i+1); o.Plain && prefix == "setup" { // there is no heading to say so
				p.Title = "set-up: " + p.Title
			}
			return p
		},
		func(i int) string { return rules[i].Name + ": " + strings.Join(RuleText(rules[i]), "; ") })
}

func (o Options) patterns(ctx context.Context, title func(int) string, patterns []*rewrite.Pattern) Section {
	return o.gallery(ctx, len(patterns), "pattern",
		func(i int) Panel { return PatternPanel(title(i), patterns[i]) },
		func(i int) string { return title(i) + ": " + PatternText(patterns[i]) })
}

// Counting returns titles that are a noun and a number from 1.
func Counting(noun string) func(int) string {
	return func(i int) string { return noun + strconv.Itoa(i+1) }
}

// ErrorTitle returns the titles of a system's errors.
func ErrorTitle(s *system.System) func(int) string {
	return func(i int) string { return "Error " + s.ErrorName(i) }
}
