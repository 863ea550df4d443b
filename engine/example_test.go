package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
)

// A lock that is given back twice lets two processes in.
func Example() {
	sys := &engine.System{Matching: rewrite.Injective}
	for _, text := range []notation.RuleText{
		{Name: "arrive", Main: "=> Idle(p)"},
		{Name: "lock", Main: "Idle(p) Free() => Busy(p)"},
		{Name: "unlock", Main: "Busy(p) => Idle(p) Free() Free()"},
	} {
		rule, err := notation.ParseRule(text)
		if err != nil {
			log.Fatal(err)
		}
		sys.Rules = append(sys.Rules, rule)
	}
	parse := func(text string) []*graph.Graph {
		g, err := notation.ParseGraph(text)
		if err != nil {
			log.Fatal(err)
		}
		return []*graph.Graph{g}
	}
	sys.Initial, sys.Errors = parse("Free()"), parse("Busy(p) Busy(q)")

	result, err := engine.Check(context.Background(), sys, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict)
	for _, step := range result.Trace.Steps {
		fmt.Printf("%-6s  %s\n", step.Rule, notation.Graph(step.Graph))
	}
	// Output:
	// unsafe
	// arrive  Free() Idle(p1)
	// arrive  Free() Idle(p1) Idle(p2)
	// lock    Idle(p2) Busy(p1)
	// unlock  Idle(p2) Idle(p1) Free() Free()
	// lock    Idle(p2) Free() Busy(p1)
	// lock    Busy(p1) Busy(p2)
}
