package verify_test

import (
	"errors"
	"os/exec"
	"slices"
	"strings"
	"testing"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

func parsePatterns(texts ...string) (list []*rewrite.Pattern) {
	for _, text := range texts {
		p, err := notation.ParsePattern(text)
		if err != nil {
			panic(err)
		}
		list = append(list, p)
	}
	return list
}

// parseRules reads main rules, each followed by its each parts after ";".
func parseRules(texts ...string) (list []*rewrite.Rule) {
	for _, text := range texts {
		pieces := strings.Split(text, ";")
		r, err := notation.ParseRule(notation.RuleText{Name: pieces[0], Main: pieces[0], Each: pieces[1:]})
		if err != nil {
			panic(err)
		}
		list = append(list, r)
	}
	return list
}

func safeBy(sys *system.System, by result.ByPatterns, patterns []*rewrite.Pattern) *result.Result {
	return &result.Result{System: sys, Verdict: result.Safe, Patterns: patterns, Proof: &result.Proof{ByPatterns: &by}}
}

func model(simple bool, initial, bad string, rules ...string) *system.System {
	sys := &system.System{Matching: rewrite.Injective, Simple: rewrite.Facts{All: simple}, Initial: et.Graphs(initial), Rules: parseRules(rules...)}
	sys.SetErrors(parsePatterns(bad))
	return sys
}

// quorums needs witnesses of witnesses, and a pattern that only the set-up keeps absent.
func quorums() *result.Result {
	sys := model(true, "", "Leader(c) Leader(d)",
		"=> Vote(n,?c) | Node(n) Node(?c) !Vote(n,?)", "=> Leader(c) | Node(c) Quorum(q) !( Member(?n,q) !Vote(?n,c) )")
	sys.Setup = parseRules("=> Node(n)", "=> Draft(q) Member(n,q) | Node(n)", "=> Member(n,q) | Node(n) Draft(q)",
		"Draft(q) !( Quorum(?r) !( Member(?n,q) Member(?n,?r) ) ) => Quorum(q)")
	return safeBy(sys, result.ByPatterns{Depth: 1, Setup: parsePatterns("Leader(?)", "Draft(q) !Member(?,q)")}, parsePatterns(
		"Vote(?n,c) Vote(?n,d)", "Quorum(?q) Quorum(?r) !( Member(?n,?q) Member(?n,?r) )",
		"Leader(c) !( Quorum(?q) !( Member(?n,?q) !Vote(?n,c) ) )"))
}

// sorted rests on the sorts alone.
func sorted() *result.Result {
	sys := model(true, "Cell(c)", "Cell(x) Thread(x)", "=> Thread(t)", "=> Holds(t,c) | Thread(t) Cell(c)", "Holds(t,c) => t Cell(c)")
	return safeBy(sys, result.ByPatterns{Sorts: [][]result.Port{{{Label: "Thread"}, {Label: "Holds"}}}}, nil)
}

func counted() *result.Result {
	sys := model(false, "", "Reading(?) Shut()", "!Shut() => Reading(p) Cnt()", "Reading(p) Cnt() =>", "!Cnt() => Shut()")
	weights := []result.Weight{{Label: "Cnt", Weight: -1}, {Label: "Reading", Weight: 1}}
	return safeBy(sys, result.ByPatterns{Balances: []result.Balance{{Weights: weights}}}, sys.ErrorPatterns())
}

// endless has a rule whose two conditions contradict each other, though any chain that is cut short satisfies the second.
func endless() *result.Result {
	sys := model(true, "", "Bad()", "!( A(?x) !( E(?x,?y) A(?y) ) ) !( Z() !( A(?x) !( E(?x,?y) A(?y) ) ) ) => Bad() | A(?) Z()")
	return safeBy(sys, result.ByPatterns{}, sys.ErrorPatterns())
}

func caches() *result.Result {
	sys := model(true, "", "Dirty(c) Copy(d)", "=> Copy(c) | Cache(c) !Dirty(?)", "=> Copy(c) Dirty(c) | Cache(c) !Dirty(?); Copy(d) => d", "Dirty(c) => c")
	sys.Setup = parseRules("=> Cache(c)")
	return safeBy(sys, result.ByPatterns{}, parsePatterns("Dirty(c) Copy(d) Cache(d)", "Copy(d) !Cache(d)"))
}

func TestProofsByPatterns(t *testing.T) {
	by := func(r *result.Result) *result.ByPatterns { return r.Proof.ByPatterns }
	for _, c := range []struct {
		name  string
		proof func() *result.Result
		edit  func(r *result.Result)
		gap   string // "" if the proof holds
	}{
		{"quorums", quorums, nil, ""},
		{"a condition that only endless chains break", endless, nil, ""},
		{"sorts", sorted, nil, ""},
		{"a balance", counted, nil, ""},
		{"patterns hold an error together", caches, nil, ""},
		{"a complete basis", caches, func(r *result.Result) { r.Complete = true }, ""},
		{"an error is left out", caches, func(r *result.Result) { r.Patterns = r.Patterns[:1] }, "may have error 1"},
		{"an initial graph has a pattern", caches, func(r *result.Result) { r.Basis = et.Graphs("") }, "initial graph 1 has pattern 1"},
		{"the set-up makes a pattern", caches, func(r *result.Result) { r.Basis = et.Graphs("Cache(a) Cache(b)") }, `set-up rule "=> Cache(c)"`},
		{"a part is missing", caches, func(r *result.Result) { r.System.Rules[1].Each = nil }, "with pattern 1, Dirty(c) Copy(d) Cache(d); look at "},
		{"a label has two arities", caches, func(r *result.Result) { r.Basis = et.Graphs("Copy(a,b)") }, "two arities"},
		{"a set-up pattern is missing", quorums, func(r *result.Result) { by(r).Setup = by(r).Setup[:1] }, "set-up rule"},
		{"set-up patterns do not help the rules", quorums, func(r *result.Result) {
			by(r).Setup, r.Patterns = append(by(r).Setup, r.Patterns[0]), r.Patterns[1:]
		}, "may have error 1"},
		{"no sorts", sorted, func(r *result.Result) { by(r).Sorts = nil }, "may have error 1"},
		{"a rule breaks the sorts", sorted, func(r *result.Result) { by(r).Sorts[0][1].End = 1 }, "two sorts"},
		{"a bare node gains an end", sorted, func(r *result.Result) { r.System.Rules = append(r.System.Rules, parseRules("x => Thread(x)")...) }, "two sorts"},
		{"an initial graph breaks the sorts", sorted, func(r *result.Result) { r.System.Initial = et.Graphs("Holds(a,a)") }, "initial graph 1"},
		{"a complete basis rests on sorts", sorted, func(r *result.Result) { r.Complete = true }, "may have error 1"},
		{"no balance", counted, func(r *result.Result) { by(r).Balances = nil }, "not closed"},
		{"a limit is too low", counted, func(r *result.Result) { by(r).Balances[0].Limit = -1 }, "over the limit"},
		{"a rule raises the balance", counted, func(r *result.Result) { r.System.Rules = append(r.System.Rules, parseRules("Cnt() =>")...) }, "may raise"},
		{"edges vanish with a node", counted, func(r *result.Result) {
			by(r).Balances[0].Weights = []result.Weight{{Label: "Cnt", Weight: 1}, {Label: "Reading", Weight: -1}}
		}, "may raise"},
		{"a balance of facts", counted, func(r *result.Result) { r.System.Simple.All = true }, "no counted label"},
		{"the minor order", func() *result.Result {
			sys := model(false, "E(a,b) E(b,a)", "E(a,a)")
			sys.Order, sys.Matching = order.Minor, rewrite.ConflictFree
			return safeBy(sys, result.ByPatterns{}, sys.ErrorPatterns())
		}, nil, "say nothing about order"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := c.proof()
			if c.edit != nil {
				c.edit(r)
			}
			_, err := verify.Verify(t.Context(), r, verify.Options{})
			if _, isGap := errors.AsType[*verify.Gap](err); c.gap == "" && err != nil || c.gap != "" && (!isGap || !strings.Contains(err.Error(), c.gap)) {
				t.Errorf("got %v, want %q", err, c.gap)
			}
		})
	}
}

// solve returns z3's answers to the certificate of a result.
func solve(t *testing.T, r *result.Result) []string {
	t.Helper()
	text, err := verify.Certificate(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	z3 := exec.CommandContext(t.Context(), et.Program(t, "z3"), "-in", "-T:120")
	z3.Stdin = strings.NewReader(string(text))
	out, err := z3.Output()
	answers := strings.Fields(string(out))
	if err != nil || len(answers) != strings.Count(string(text), "\n(check-sat)") {
		t.Fatalf("z3: %v\n%s", err, out)
	}
	return answers
}

func allUnsat(answers []string) bool {
	return !slices.ContainsFunc(answers, func(answer string) bool { return answer != "unsat" })
}

func TestEachPatternIsMissedByBothCheckers(t *testing.T) {
	for _, proof := range []func() *result.Result{quorums, caches, sorted} {
		if answers := solve(t, proof()); !allUnsat(answers) {
			t.Errorf("z3 answers %v", answers)
		}
		for i := range proof().Patterns {
			r := proof()
			r.Patterns = slices.Delete(r.Patterns, i, i+1)
			if _, err := verify.Verify(t.Context(), r, verify.Options{}); err == nil || !slices.Contains(solve(t, r), "sat") {
				t.Errorf("without %q, verify says %v, and z3 %v", notation.Pattern(proof().Patterns[i]), err, solve(t, r))
			}
		}
	}
	r := sorted()
	r.System.Rules = append(r.System.Rules, parseRules("x => Thread(x)")...)
	if !slices.Contains(solve(t, r), "sat") {
		t.Error("z3 takes the sorts for granted")
	}
}

func TestCertificatesQuoteAnyName(t *testing.T) {
	sys := model(true, `'a|b'(x)`, `'a\\b'(x)`, `'a|b'(x) => and(x) 'a_b'(x)`)
	sys.Rules[0].Name = "two\n(assert false) lines"
	if answers := solve(t, safeBy(sys, result.ByPatterns{}, sys.ErrorPatterns())); !allUnsat(answers) {
		t.Errorf("z3 answers %v", answers)
	}
	if answers := solve(t, safeBy(sys, result.ByPatterns{}, parsePatterns(`'a\\b'(x)`, "and(x)"))); !slices.Equal(answers, []string{"unsat", "unsat", "unsat", "sat", "unsat"}) {
		t.Errorf("for a false proof z3 answers %v", answers)
	}
}

func TestOtherProofsHaveNoCertificate(t *testing.T) {
	for named, edit := range map[string]func(r *result.Result){
		"the verdict is unknown":       func(r *result.Result) { r.Verdict = result.Unknown },
		"list of all reachable graphs": func(r *result.Result) { r.Proof = &result.Proof{States: et.Graphs("")} },
		"weighted counts":              func(r *result.Result) { r.Proof = &result.Proof{Counts: make([]result.Count, 1)} },
		`in the order "minor"`:         func(r *result.Result) { r.Proof = &result.Proof{Order: "minor"} },
		`in the order "subgraph"`:      func(r *result.Result) { r.Proof = nil },
		"balances":                     func(r *result.Result) { *r = *counted() },
		"the label Cache is counted":   func(r *result.Result) { r.System.Simple = rewrite.Facts{Labels: []string{"Copy", "Dirty"}} },
	} {
		r := caches()
		edit(r)
		if _, err := verify.Certificate(t.Context(), r); err == nil || !strings.Contains(err.Error(), named) {
			t.Errorf("got %v, want a refusal with %q", err, named)
		}
	}
}
