package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/lua"
)

type lawTester struct {
	*app
	model       modelFlags
	modelPath   string
	limits      limitFlags
	options     laws.Options
	out         string
	json, plain bool
}

func (a *app) lawsCommand() *cobra.Command {
	l := &lawTester{app: a}
	cmd := &cobra.Command{
		Use:   "laws ORDER",
		Short: "Test whether the paper's framework applies to an order",
		Long: `Test an order against the conditions of the backward search: on all small graphs,
and then on larger ones at random. A failure shows the smallest counterexample.
A pass is no proof.

ORDER is subgraph, induced, minor, induced-minor, topological-minor, or a Lua file
that returns an hc.order.

Exit status: 0 no law failed, 1 a law failed, 2 bad input or usage, 3 stopped.`,
		Example: `  hypercover laws topological-minor --out pictures
  hypercover laws my_order.lua --model rights.lua`,
		Args: arguments("ORDER"),
		ValidArgsFunction: cobra.FixedCompletions(
			[]string{"subgraph", "induced", "minor", "induced-minor", "topological-minor"}, cobra.ShellCompDirectiveDefault),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, release := l.limits.Watch(cmd.Context())
			defer release()
			return l.run(ctx, args[0])
		},
	}
	flags := cmd.Flags()
	flags.Var(filled(&l.modelPath), "model", "use the labels, the bound and the matching of `MODEL`, and test compatibility with its rules")
	flags.Var(parser(l.addLabels), "labels", "try the labels that occur in `GRAPH`, such as 'Up(a) Link(a,b)', not the default ones")
	flags.Var(parser(func(text string) (err error) {
		if l.options.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("write a whole number from 0 up")
		}
		return nil
	}), "seed", "draw the random cases from seed `N` (default 0)")
	flags.Var(countFlag(&l.options.Size, laws.MaxSize), "size", fmt.Sprintf("try graphs of up to `N` nodes and edges (default %d)", laws.DefaultSize))
	flags.Var(countFlag(&l.options.Effort, laws.MaxEffort), "effort", "try `N` times as much (default 1)")
	flags.Var(filled(&l.out), "out", "draw each counterexample in the folder `DIR`")
	flags.BoolVar(&l.plain, "plain", false, plainUsage)
	flags.BoolVar(&l.json, "json", false, "print the report as JSON")
	l.model.add(cmd)
	_ = flags.MarkHidden("order") // ORDER takes its place
	l.limits.add(cmd)
	_ = flags.MarkHidden("jobs") // one core does, but a script may pass it to every subcommand
	a.addQuiet(cmd)
	return cmd
}

func countFlag(target *int, most int) parser {
	return func(text string) (err error) {
		if *target, err = strconv.Atoi(text); err != nil || *target < 1 || *target > most {
			return fmt.Errorf("write a whole number from 1 to %d", most)
		}
		return nil
	}
}

func (l *lawTester) addLabels(text string) error {
	g, err := notation.ParseGraph(text)
	if err != nil || len(g.Edges) == 0 {
		return errors.New("write an edge with each label, as in 'Up(a) Link(a,b)'")
	}
	l.options.Labels = append(l.options.Labels, graph.Labels(g)...)
	return nil
}

func (l *lawTester) run(ctx context.Context, name string) error {
	o, err := l.load(ctx, name)
	if err != nil {
		return err
	}
	var dir *export.LawsDir
	if l.out != "" {
		if dir, err = export.OpenLawsDir(l.out); err != nil {
			return err
		}
		dir.Plain = l.plain
	}
	done := l.term.Progress(func() string { return "testing the laws" })
	report, err := promptly(ctx, func() (*laws.Report, error) { return laws.Check(ctx, o, l.options) })
	done()
	if err != nil {
		return err
	}
	l.print(report)
	if dir != nil {
		files, err := dir.Save(report)
		if err != nil {
			return err
		}
		for _, file := range files {
			l.term.Note("drawn; to see it, run " + terminal.Command("dot", "-Tsvg", "-O", file))
		}
	}
	if !report.Passed() {
		return exit(statusRefuted)
	}
	return nil
}

// load returns the order, and puts the model in the options.
func (l *lawTester) load(ctx context.Context, name string) (order.Order, error) {
	if l.model.overrides.Order != "" {
		return nil, errors.New("laws tests the ORDER that it is given; leave out --order")
	}
	rt := l.runtime(&l.model, 1, l.json)
	if l.modelPath != "" {
		l.model.overrides.Order = name
		model, err := l.loadModel(ctx, rt, &l.model, l.modelPath)
		if err != nil {
			return nil, err
		}
		l.term.Warn(model.System.Warnings...)
		l.options.Model = model.System
		return model.System.Order, nil
	}
	if l.model.overrides.Matching == rewrite.Injective.String() {
		l.options.Matching = rewrite.Injective
	}
	if l.model.overrides != (lua.Overrides{Matching: l.model.overrides.Matching}) {
		return nil, errors.New("flags such as --max-path and --errors change a model; add --model MODEL, or leave them out")
	}
	o, err := promptly(ctx, func() (order.Order, error) { return rt.LoadOrder(ctx, name) })
	if err != nil {
		return nil, err
	}
	return o, rt.CheckParams()
}

func (l *lawTester) print(report *laws.Report) {
	if l.json {
		writeJSON(l.term.Out, report)
		return
	}
	style := map[string]terminal.Style{"pass": terminal.Good, "incomplete": terminal.Doubtful, "fail": terminal.Bad}[report.Answer()]
	l.term.Answer(style, report.Answer(), report.Summary())
	if !l.term.Quiet {
		fmt.Fprintf(l.term.Out, "\n%s\n", report.Details())
	}
}
