package groove_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/internal/groove"
	"github.com/hypercover/hypercover/engine/notation"
)

// steps lists grammars with all successors of their start graphs, up to isomorphism. Rules and successors
// are separated by ";". In a successor, "f." stands for the prefix of a flag and "t." for that of a type.
var steps = []struct{ name, properties, rules, start, next string }{
	{"literal text", "", "del::x.y(a,b) new::not:z(a,b)", "x.y(p,q)", "'not:z'(p,q)"},
	{"quotes", "", `del:'it\'s~on'(a)`, "it's~on(p)", "p"},
	{"remarks", "", "rem:(r) any~text(r,a) rem:del:e(a) new:flag:f(a)", "(p) rem:(r) e(r,p)", "f.f(p)"},
	{"loops, flags and types are three labels", "", "del:flag:a(x)", "a(p) flag:a(p) type:a(p)", "a(p,p) t.a(p)"},
	{"an edge lands on a loop", "", "del:a(x,y) new:flag:f(y)", "a(p)", "f.f(p)"},
	{"an injective edge does not", injective, "del:a(x,y)", "a(p)", "none"},
	{"a rule can be injective by itself", "", "injective=true del:a(x,y)", "a(p) a(p,q)", "a(p,p) q"},
	{"graphs are simple", "", "a(x,y) new:b(x,y)", "a(p,q) b(p,q) b(p,q)", "a(p,q) b(p,q)"},

	{"choice is looser than sequence", "", "a|b.c(x,y) new:r(x,y)", "b(p,q) c(q,s)", "b(p,q) c(q,s) r(p,s)"},
	{"inverse and a test on the way", "", "path:a.flag:f.-b(x,y) new:r(x,y)", "a(p,q) flag:f(q) b(s,q) a(p,u) b(p,u)", "a(p,q) f.f(q) b(s,q) a(p,u) b(p,u) r(p,s)"},
	{"negation is loosest", "", "flag:f(x) flag:g(y) {!a|b}(x,y) new:r(x,y)", "flag:f(p) flag:g(q) b(p,q)", "none"},
	{"inequality", "", "del:a(x,y) !=(x,y)", "a(p) a(p,q)", "a(p,p) q"},
	{"equality", "", "del:a(x,y) =(x,y)", "a(p) a(p,q)", "a(p,q)"},
	{"an inner node may be matched and deleted", injective, "del:(x) a.b(x,y)", "a(p) b(p,q)", "q"},
	{"a path at a deleted node erases nothing", "", "del:(x) a.b(x,y)", "a(p,q) b(q,s)", "b(q,s)"},
	{"a wildcard erases, and not flags", "", "del:?(x,y)", "a(p,q) b(p,q) flag:f(p)", "a(p,q) f.f(p); b(p,q) f.f(p)"},
	{"a named wildcard carries its label", "", "del:?v[^b](x,y) new:?v(y,x) flag:f(x)", "a(p,q) b(p,q) flag:f(p)", "a(q,p) b(p,q) f.f(p)"},
	{"wildcards for flags", "", "del:flag:?v[f,g](x) a(x,y) new:flag:?v(y)", "a(p,q) flag:f(p) flag:h(p)", "a(p,q) f.f(q) f.h(p)"},

	{"a type matches its subtypes", typed, "type:B(x) new:flag:f(x)", "type:D(p) type:C(q)", "t.D(p) t.B(p) t.C(p) t.A(p) f.f(p) t.C(q) t.A(q)"},
	{"a sharp type does not", typed, "del:(x) type:#B(x)", "type:D(p)", "none"},
	{"a type wildcard copies the exact type", typed, "del:(x) type:?t(x) new:(y) type:?t(y) flag:f(y)", "type:B(p)", "t.B(q) t.A(q) f.f(q)"},
	{"the more special type survives a merger", typed, "type:#A(x) type:B(y) new:=(x,y)", "type:A(p) type:B(q) e(p,q)", "t.B(p) t.A(p) e(p,p)"},
	{"a merged node may end a path", typed, "type:#A(x) type:B(y) e.=(x,y) new:=(x,y)", "type:A(p) type:B(q) e(p,q)", "t.B(p) t.A(p) e(p,p)"},
	{"without a type graph a type can change", "", "del:type:A(x) new:type:B(x)", "type:A(p)", "t.B(p)"},

	{"each embargo edge forbids by itself", "", "del:a(x,y) not:b(x,y) not:c(x,y)", "a(p,q) b(p,q)", "none"},
	{"an embargo node joins its edges", "", "del:a(x,y) not:(n) b(x,n) c(y,n)", "a(p,q) b(p,q)", "b(p,q)"},
	{"or joins embargoes", "", "del:a(x) not:(m) flag:f(m) not:(n) flag:g(n) or:(m,n)", "a(p) flag:f(p)", "f.f(p)"},
	{"an embargo may land on a matched node", "", "del:a(x) not:(n) flag:f(n)", "a(p) flag:f(p)", "none"},
	{"an injective one may not", injective, "del:a(x) not:(n) flag:f(n)", "a(p) flag:f(p)", "f.f(p)"},
	{"an injective rule skips not:=", injective, "del:a(x) not:=(x)", "a(p)", "p"},
	{"cnew forbids and creates", "", "flag:f(x) cnew:(n) a(x,n)", "flag:f(p) a(p,s) flag:f(q)", "f.f(p) a(p,s) f.f(q) a(q,n)"},
	{"creator edges are checked one by one", "checkCreatorEdges=true", "a(x,y) new:b(x,y) new:c(x,y)", "a(p,q) b(p,q)", "none"},
	{"but not those at new nodes", "checkCreatorEdges=true", "flag:f(x) new:(n) a(x,n)", "flag:f(p) a(p,q)", "f.f(p) a(p,q) a(p,n)"},
	{"rhsIsNAC works by components", "rhsIsNAC=true", "flag:f(x) new:(n) a(x,n) new:flag:g(x)", "flag:f(p) a(p,q)", "none"},
	{"a flag dangles", "checkDangling=true", "del:(x) a(x,y)", "a(p,q) flag:f(p) a(s,q)", "a(p,q) f.f(p)"},
	{"an edge at another rule node dangles", "checkDangling=true", "del:(x) a(y,z) flag:f(x)", "a(p,q) flag:f(p)", "none"},
	{"a type of the type graph does not", typed + "checkDangling=true", "del:(x) type:A(x)", "type:B(p) type:A(q) e(q)", "t.A(q) e(q,q)"},

	{"a deleted node may have a loop for an edge", "", "del:(x) a(x,y) new:(n) b(y,n)", "a(p)", "n"},
	{"deletion beats reading", "", "del:(x) flag:f(x) flag:g(y) new:(n) a(y,n)", "flag:f(p) flag:g(p)", "n"},
	{"creation beats erasure", "", "del:a(x,y) new:a(y,x) new:flag:f(x)", "a(p)", "a(p,p) f.f(p)"},
	{"creation beats erasure beside a reader", "", "a(x,y) del:a(u,v) new:a(y,x)", "a(p)", "a(p,p)"},
	{"an edge that is erased and created is only read", "", "del:a(x,y) new:a(x,y) del:a(u,v)", "a(p,q)", "p q"},
	{"many readers may land on deleted nodes", "", "del:(x) del:(y) a(x,s) a(y,t) a(u,v) new:b(u,v)", "a(p,q)", "q"},
	{"a merger", "", "a(x,y) new:=(x,y)", "a(p,q) b(q,s)", "a(p,p) b(p,s)"},
	{"a merged node takes its partner along", "", "a(x,y) new:=(x,y) del:(z) flag:f(z)", "a(p,q) flag:f(q) (s)", "s"},
	{"an edge is lost on an erased one at the source", "", "a(x,y) new:=(x,y) del:flag:f(x)", "a(p,q) flag:f(p) flag:f(q)", "a(p,p)"},
	{"but not on one at the target", "", "a(x,y) new:=(x,y) del:flag:f(y)", "a(p,q) flag:f(p) flag:f(q)", "a(p,p) f.f(p)"},
	{"a created edge is lost there too", "", "a(x,y) new:=(x,y) del:flag:f(x) new:flag:f(y)", "a(p,q) flag:f(p)", "a(p,p)"},

	{"forall changes every match", "", "flag:f(x) forall:(q) @(y,q) del:a(x,y) new:b(x,y)", "flag:f(p) a(p,s) a(p)", "f.f(p) b(p,s) b(p,p)"},
	{"an injective one avoids the nodes above", injective, "flag:f(x) forall:(q) at(y,q) del:flag:g(y)", "flag:f(p) flag:g(p) flag:g(s)", "f.f(p) f.g(p) s"},
	{"siblings may overlap", injective, "forall:(q) @(x,q) del:flag:f(x) forall:(r) nested:at(y,r) del:flag:g(y)", "flag:f(p) flag:g(p)", "p"},
	{"an edge may name its level", "", "flag:f(x) forall=q:(q) del=q:a(x) new:flag:g(x)", "flag:f(p)", "f.f(p) f.g(p)"},
	{"embargoes choose the matches", "", "forall:(q) @(x,q) del:flag:f(x) not:flag:g(x)", "flag:f(p) flag:f(s) flag:g(s)", "p f.f(s) f.g(s)"},
	{"two paths make one match", "", "forall:(q) @(x,q) @(n,q) new:(n) flag:f(x) a|b(x)", "flag:f(p) a(p) b(p)", "f.f(p) a(p,p) b(p,p) n"},
	{"forall may delete what the top level keeps", "", "flag:f(x) forall:(q) @(y,q) del:(y) flag:g(y) new:(n) a(x,n)", "flag:f(p) flag:g(p) flag:g(s)", "n"},
	{"forallx needs a match", "", "del:flag:f(x) forallx:(q) @(y,q) a(x,y)", "flag:f(p) flag:f(s) a(s)", "f.f(p) a(s,s)"},
	{"forall needs one sublevel", "", "del:a(t) forall:(q) @(x,q) flag:f(x) exists=u:(u) in(u,q) use=u:b(x) exists=v:(v) in(v,q) use=v:c(x)",
		"a(p) flag:f(p) b(p) flag:f(s) c(s)", "f.f(p) b(p,p) f.f(s) c(s,s)"},
	{"and fails without", "", "del:a(t) forall:(q) @(x,q) flag:f(x) exists=u:(u) in(u,q) use=u:b(x)", "a(p) flag:f(p) b(p) flag:f(s)", "none"},
	{"exists needs all sublevels", "", "del:a(t) exists=u:(u) use=u:b(t) exists=v:(v) use=v:c(t)", "a(p) b(p)", "none"},
	{"existsx changes if it can", "", "del:flag:f(x) existsx:(q) @(y,q) del:a(x,y)", "flag:f(p) a(p,s) flag:f(u)", "p s f.f(u); f.f(p) a(p,s) u"},

	{"a higher priority blocks, on the same nodes", injective, "del:flag:f(x); priority=1 del:flag:g(x)", "flag:f(p) flag:g(p)", "f.f(p)"},
	{"its embargoes count", "", "del:flag:f(x); priority=1 del:flag:g(x) not:flag:f(x)", "flag:f(p) flag:g(p)", "f.g(p)"},
	{"and so does its dangling check", "checkDangling=true", "del:flag:f(x); priority=1 del:(x) flag:g(x)", "flag:f(p) flag:g(p)", "f.g(p)"},
	{"a test with a priority loops and blocks", "", "del:flag:f(x); priority=1 flag:f(x)", "flag:f(p)", "f.f(p)"},
	{"a condition does neither", "", "del:flag:f(x); flag:f(x)", "flag:f(p)", "p"},
	{"a forbidden match ends a run", "", "del:flag:f(x); actionRole=forbidden flag:f(x)", "flag:f(p)", "none"},
	{"unless it is silent", "actionPolicy=r1\\:silent", "del:flag:f(x); actionRole=forbidden flag:f(x)", "flag:f(p)", "p"},
	{"rules are switched on and off", "ruleEnabling=+r0 -r1\nactionPolicy=r2:off", "enabled=false del:a(x); del:b(x); del:c(x); enabled=false int:(x)",
		"a(p) b(p) c(p)", "b(p,p) c(p,p)"},
}

func grammarOf(properties, rules, start string) files {
	f := files{"system.properties": properties, "start.gst": start, "type.gty": hierarchy}
	for i, rule := range strings.Split(rules, ";") {
		f[fmt.Sprintf("r%d.gpr", i)] = rule
	}
	return f
}

// unprefixed quotes the labels that a test writes with "f." and "t.".
func unprefixed(text string) string {
	words := strings.Fields(text)
	for i, word := range words {
		for short, prefix := range map[string]string{"f.": "'flag:", "t.": "'type:"} {
			if rest, ok := strings.CutPrefix(word, short); ok {
				words[i] = prefix + strings.Replace(rest, "(", "'(", 1)
			}
		}
	}
	return strings.Join(words, " ")
}

func TestSteps(t *testing.T) {
	for _, c := range steps {
		t.Run(c.name, func(t *testing.T) {
			sys := grammarOf(c.properties, c.rules, c.start).system(t, groove.Question{AllStates: true})
			var want []string
			if c.next != "none" {
				want = strings.Split(unprefixed(c.next), ";")
			}
			for range 2 { // as translated, and as convert writes it
				got, err := sys.Successors(t.Context(), sys.Initial[0])
				must(t, err)
				enginetest.SameGraphs(t, got, enginetest.Graphs(want...))
				for i, r := range sys.Rules {
					sys.Rules[i], err = notation.ParseRule(notation.Rule(r))
					must(t, err)
				}
			}
		})
	}
}

func TestRulesReadWell(t *testing.T) {
	for _, c := range []struct{ properties, rules, start, want string }{
		{injective, "del:flag:idle(x) new:flag:busy(x) type:Process(x) not:(n) flag:busy(n)", "type:Process(p) flag:idle(p)",
			"'flag:idle'(p) => 'flag:busy'(p) | 'type:Process'(p) !'flag:busy'(b)"},
		// No node is ever a Cell and a List, so the two need no "?", and the deletion no cases.
		{"", "List(l) del:(c) Cell(c) last(l,c)", "List(p) Cell(q) last(p,q)", "Cell(c,c) last(l,c) => | List(l,l)"},
		{"", "del:(x) a(x,y)", "a(p,q)", "a(n1,n2) => | n2"}, // no a is ever a loop, so there is no case for that
		{"", "id:from(x) id:to(y) del:a(x,y)", "a(p,q)", "a(from,?to) => | from"},
	} {
		sys := grammarOf(c.properties, c.rules, c.start).system(t, groove.Question{})
		if got := notation.Rule(sys.Rules[0]).Main; len(sys.Rules) != 1 || got != c.want {
			t.Errorf("%s became %d rules, the first %s; want %s", c.rules, len(sys.Rules), got, c.want)
		}
	}
}

// Marks that meet only after some steps must not be taken to tell nodes apart.
func TestMarksThatMeetLater(t *testing.T) {
	for name, rules := range map[string]string{
		"created beside another":        "flag:f(x) new:flag:g(x)",
		"created at nodes that are one": "flag:f(x) del:flag:h(y) new:flag:g(y)",
		"merged":                        "flag:f(x) flag:g(y) new:=(x,y)",
		"copied by a wildcard":          "flag:f(x) flag:?v(y) new:flag:?v(x)",
	} {
		f := grammarOf("", rules+"; flag:f(x) flag:g(y) =(x,y)", "flag:f(p) flag:h(p) flag:g(q)")
		if found := exploreAll(t, f.system(t, groove.Question{ErrorRules: []string{"r1"}})); found.Failing == 0 {
			t.Errorf("%s: no node gets both flags", name)
		}
	}
}
