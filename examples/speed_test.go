package examples_test

import (
	"strings"
	"testing"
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
