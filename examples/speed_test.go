package examples_test

import (
	"strings"
	"testing"
	"time"

	"github.com/hypercover/hypercover/engine"
)

// These time the engine alone, for profiles. docs/performance.md times whole processes.

func BenchmarkBasis(b *testing.B) {
	for _, name := range []string{"rights", "termination-faulty", "termination-correct", "firewall-5", "bakery-4", "burns", "bakery-forall"} {
		b.Run(name, func(b *testing.B) {
			for sys := corpusCase(b, name); b.Loop(); {
				basis(b, sys)
			}
		})
	}
	for _, args := range []string{"firewall.lua --max-path 6", "leader_election.lua n 10"} {
		b.Run(args, func(b *testing.B) {
			for sys := load(b, strings.Fields(args)...); b.Loop(); {
				basis(b, sys)
			}
		})
	}
}

func BenchmarkCheck(b *testing.B) {
	for _, args := range []string{"rights.lua", "ticket_lock.lua", "firewall.lua", "termination_detection.lua faulty true", "petri_net.lua stages 25"} {
		b.Run(args, func(b *testing.B) {
			for sys := load(b, strings.Fields(args)...); b.Loop(); {
				check(b, sys)
			}
		})
	}
}

// BenchmarkVerify reports how many times as long as the search verify takes, both on one core.
func BenchmarkVerify(b *testing.B) {
	run := func(name string, system func(*testing.B) *engine.System) {
		b.Run(name, func(b *testing.B) {
			var searching, verifying time.Duration
			for sys := system(b); b.Loop(); {
				r, err := engine.Basis(b.Context(), sys, engine.Options{Jobs: 1})
				if err != nil {
					b.Fatal(err)
				}
				started := time.Now()
				if _, err := engine.Verify(b.Context(), r, 1); err != nil {
					b.Fatal(err)
				}
				searching, verifying = searching+r.Stats.Elapsed, verifying+time.Since(started)
			}
			b.ReportMetric(float64(verifying)/float64(searching), "verify/search")
		})
	}
	for _, name := range []string{"leader-election", "termination-faulty", "termination-correct", "firewall-4", "firewall-5", "bakery-4", "burns", "bakery-forall"} {
		run(name, func(b *testing.B) *engine.System { return corpusCase(b, name) })
	}
	run("leader-election-10", func(b *testing.B) *engine.System { return load(b, "leader_election.lua", "n", "10") })
}
