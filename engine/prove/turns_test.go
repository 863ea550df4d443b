package prove

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// scripted is a strategy whose turn is a function.
type scripted struct {
	take func(ctx context.Context, budget int) (outcome, error)
}

func (s *scripted) turn(ctx context.Context, budget int) (outcome, error) { return s.take(ctx, budget) }

func (*scripted) advice() []string { return []string{"wait"} }

// says returns a strategy that gives a verdict in its turn with the given budget.
func says(verdict search.Verdict, at int) func(*knowledge) strategy {
	return func(k *knowledge) strategy {
		return &scripted{func(_ context.Context, budget int) (outcome, error) {
			if budget < at {
				return outcome{}, nil
			}
			r := k.newResult()
			r.Verdict = verdict
			return outcome{result: r, over: true}, nil
		}}
	}
}

// only replaces the list of strategies for the length of a test.
func only(t *testing.T, list ...func(*knowledge) strategy) {
	BeImpatient(t)
	usual := strategies
	strategies = list
	t.Cleanup(func() { strategies = usual })
}

// net returns a ready system with injective matching.
func net(t *testing.T, initial, bad string, rules ...string) *system.System {
	sys := &system.System{Matching: rewrite.Injective, Initial: et.Graphs(initial), Errors: et.Graphs(bad)}
	for i, text := range rules {
		sys.Rules = append(sys.Rules, et.Rule(fmt.Sprint("r", i+1), text))
	}
	sys, err := sys.Ready(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	sys.Warnings = nil
	return sys
}

func TestInParallelTheEarlierStrategyWinsHoweverSlowItIs(t *testing.T) {
	early, late, lateIsDone := &search.Result{Verdict: search.Safe}, &search.Result{Verdict: search.Safe}, make(chan struct{})
	outcomes, err := runTurns(t.Context(), []strategy{
		&scripted{func(ctx context.Context, _ int) (outcome, error) {
			<-lateIsDone
			return outcome{result: early}, ctx.Err()
		}},
		&scripted{func(context.Context, int) (outcome, error) { close(lateIsDone); return outcome{result: late}, nil }},
		&scripted{func(ctx context.Context, _ int) (outcome, error) { <-ctx.Done(); return outcome{}, ctx.Err() }},
	}, longTurn, 3)
	if err != nil || len(outcomes) != 1 || outcomes[0].result != early {
		t.Errorf("got %v, %v", outcomes, err)
	}
}

func TestOnlyAPersistentCheckWaitsForAStrongerVerdict(t *testing.T) {
	only(t, says(search.SafeWithinBound, 0), says(search.Safe, 16*firstTurn))
	for persist, want := range map[bool]search.Verdict{false: search.SafeWithinBound, true: search.Safe} {
		if r, err := Check(t.Context(), net(t, "", "B()", "=> A()"), search.Options{Persist: persist}); err != nil || r.Verdict != want {
			t.Errorf("persist %v: got %v, %v", persist, r, err)
		}
	}
}

func TestAStoppedCheckKeepsItsWeakVerdictAndGivesAdvice(t *testing.T) {
	for want, first := range map[search.Verdict]int{search.SafeWithinBound: 0, search.Unknown: search.Forever} {
		ctx, stop := context.WithCancelCause(t.Context())
		only(t, says(search.SafeWithinBound, first), func(*knowledge) strategy {
			return &scripted{func(_ context.Context, budget int) (outcome, error) {
				if budget > patience {
					stop(errors.New("enough"))
				}
				return outcome{}, context.Cause(ctx)
			}}
		})
		r, err := Check(ctx, net(t, "", "B()", "=> A()"), search.Options{Persist: true})
		if err != nil || r.Verdict != want || !slices.Contains(r.Advice, "wait") || want == search.Unknown && !strings.HasSuffix(r.Reason, "enough") {
			t.Errorf("want %s, got %v, %v", want, r, err)
		}
	}
}

// chain returns rules by which an error lies deep, among others that make the graphs many.
func chain(n int) (rules []string) {
	for i := range n {
		rules = append(rules, fmt.Sprintf("S%d() => S%d()", i, i+1), fmt.Sprintf("S%d() => S%d() N%d()", i, i, i))
	}
	return rules
}

func TestATraceAfterASafeVerdictIsNeverDropped(t *testing.T) {
	sys := net(t, "S0()", "S30()", chain(30)...)
	only(t, says(search.Safe, 0))
	if r, err := Check(t.Context(), sys, search.Options{}); err == nil || !strings.Contains(err.Error(), "internal error") {
		t.Errorf("after safe: got %v, %v", r, err)
	}
	only(t, says(search.SafeWithinBound, 0))
	if r, err := Check(t.Context(), sys, search.Options{}); err != nil || r.Verdict != search.Unsafe {
		t.Errorf("after safe-within-bound: got %v, %v", r, err)
	}
}

func TestTheStateEquationLeadsToADeepFault(t *testing.T) {
	known := bareKnowledge(net(t, "S0()", "S200() N7() N7() N150()", chain(200)...), search.Options{})
	o, err := (&directed{known: known}).turn(t.Context(), 64*firstTurn)
	if err != nil || o.result == nil || len(o.result.Trace.Steps) != 203 {
		t.Errorf("got %v, %v", o.result, err)
	}
}

func TestManyIdleRulesMakeOneWarning(t *testing.T) {
	sys := net(t, "", "S9()", append(chain(9), "=> A()")...)
	r, err := Check(t.Context(), sys, search.Options{})
	if err != nil || r.Verdict != search.Safe || len(r.Warnings) != 1 || !strings.HasPrefix(r.Warnings[0], `18 rules never fire ("r1", "r2", "r3" and 15 more)`) {
		t.Errorf("got %v, %v", r, err)
	}
	stopped, stop := context.WithCancelCause(t.Context())
	stop(errors.New("time is up"))
	r = &search.Result{Verdict: search.Safe}
	if r, err = newChecker(bareKnowledge(sys, search.Options{})).review(stopped, r); err != nil || r.Verdict != search.Safe ||
		!slices.Equal(r.Warnings, []string{"the search for rules that never fire was cut short, leaving 19 open: time is up"}) {
		t.Errorf("when stopped: got %v, %v", r, err)
	}
}

// The idle rule has more ways to match than the search can prepare, and the part uses a node that its rule creates.
func TestTypeGraphsRuleOutWhatNoSearchCouldTake(t *testing.T) {
	wide := "K(a,b,c,d,e,f,g,h,i,j,k)"
	for _, sys := range []*system.System{
		{Rules: []*rewrite.Rule{et.Rule("arrive", "=> P(x)"), et.Rule("wide", wide+" => "+wide+" Bad(a)")}, Initial: et.Graphs(""), Errors: et.Graphs("Bad(x)")},
		{Matching: rewrite.Injective, Order: order.Subgraph, Initial: et.Graphs("In(a) Out(b) Old(h) Sub(h,s)"), Errors: et.Graphs("T(a) Out(a)"), Rules: []*rewrite.Rule{
			et.Rule("grow", "In(a) => In(a) T(a) E(a,b) In(b)"), et.Rule("out", "Out(a) => Out(a) E(a,b) Out(b)"),
			et.Rule("flow", "T(a) E(a,b) => E(a,b) T(b)"), et.Rule("move", "Old(h) => New(g)", "Sub(h,s) => Sub(g,s)")}},
	} {
		sys, _ = sys.Ready(t.Context())
		r, _, err := ProveAlone(t.Context(), sys)
		if err != nil || r == nil || len(r.Proof.TypeGraphs) == 0 {
			t.Fatalf("got %v, %v", r, err)
		}
		if _, err := Verify(t.Context(), r, 1); err != nil {
			t.Error(err)
		}
	}
}

func TestARuleIsIdleIfItsConditionsNeverHold(t *testing.T) {
	sys := net(t, "", "Dirty(c) Copy(d)", "=> Cache(c)", "=> Copy(c) | Cache(c) !Dirty(?)", "=> Copy(c) Dirty(c) | Cache(c) !Copy(?)",
		"Dirty(c) Copy(c) => c", "=> Copy(c) | Dirty(c) !Copy(c)")
	r, err := Check(t.Context(), sys, search.Options{})
	if err != nil || r.Verdict != search.Safe || len(r.Warnings) != 1 || !strings.HasPrefix(r.Warnings[0], `rule "r5" never fires`) {
		t.Errorf("got %v, %v", r, err)
	}
}

// Each of these lasts into the rounds whose turns are taken together.
func TestParallelTurnsGiveTheSameResult(t *testing.T) {
	BeImpatient(t)
	lock := []string{"=> Idle(p)", "Idle(p) Next(t) => Wait(p,t) Succ(t,u) Next(u)", "Wait(p,t) Now(t) => Crit(p,t) Now(t)", "Crit(p,t) Now(t) Succ(t,u) => Idle(p) Now(u) t"}
	for _, sys := range []*system.System{
		net(t, "S0()", "S120() N7() N7() N90()", chain(120)...),
		net(t, "S0() Next(t) Now(t)", "Crit(p,t) Crit(q,u) S12()", slices.Concat(lock, chain(12))...),
		net(t, "S0() Next(t) Now(t)", "S90() N3() N60() Crit(p,t) Wait(q,u)", slices.Concat(lock, chain(90))...),
	} {
		var texts []string
		for _, jobs := range []int{1, 4} {
			known, _ := newKnowledge(sys, search.Options{Jobs: jobs})
			c := newChecker(known)
			r, err := c.check(t.Context())
			if err != nil || c.budget < longTurn {
				t.Fatalf("got %v, %v, with a budget of %d", r, err, c.budget)
			}
			r.Stats.Elapsed = 0
			text := fmt.Sprint(r.Reason, r.Warnings, r.Links, r.Stats, c.forward.explored())
			for _, g := range r.Basis {
				text += notation.Graph(g)
			}
			if r.Trace != nil {
				text += notation.Graph(r.Trace.Last())
			}
			texts = append(texts, text)
		}
		if texts[0] != texts[1] {
			t.Errorf("on one core: %s\non four: %s", texts[0], texts[1])
		}
	}
}
