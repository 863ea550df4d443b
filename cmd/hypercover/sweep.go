package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/sweep"
	"github.com/hypercover/hypercover/export"
)

type sweeper struct {
	*app
	model                  modelFlags
	limits                 limitFlags
	axes                   []sweep.Axis
	check, patterns, steps bool
	json, csv, emit        bool
	out, collect           string
	style                  export.Style

	path, digest string // of the model
	input        []byte // standard input, if the runs are to read it
}

func (a *app) sweepCommand() *cobra.Command {
	s := &sweeper{app: a}
	cmd := &cobra.Command{
		Use:   "sweep MODEL",
		Short: "Run a model for each combination of parameters and bounds",
		Long: `Compute the basis for each combination of the values of -D, --max-path and
--max-multiplicity, over all cores, and print a table. A value is a list such as
true,false, a range such as 2..8 or 10..50..10, or both. --timeout and
--max-memory are for each run. A run that fails or is stopped is a row too.

Exit status: 0 if no run failed, whatever the verdicts; 1 if one failed or is
missing; 2 for bad input or usage; 3 after Ctrl-C.`,
		Example: `  hypercover sweep leader_election.lua -D n=2..8
  hypercover sweep firewall.lua --max-path 2..5 --timeout 1m --csv
  hypercover sweep leader_election.lua -D n=2..8 --emit-jobs --out runs | parallel
  hypercover sweep leader_election.lua -D n=2..8 --collect runs`,
		Args: func(cmd *cobra.Command, args []string) error {
			if s.collect != "" {
				return arguments("[MODEL]")(cmd, args)
			}
			return arguments("MODEL")(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if s.check && s.patterns {
				return errors.New("check computes no basis, and tries patterns by itself; leave out --patterns or --check")
			}
			if len(args) > 0 {
				s.path = args[0]
			}
			return s.start(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.VarP(paramFlag(func(name, values string) error {
		return s.addAxis(sweep.Key{Flag: sweep.Param, Name: name}, values)
	}), "define", "D", "the values of a parameter, as `NAME=VALUES`")
	flags.Var(s.boundAxis(sweep.MaxPath), "max-path", "the `VALUES` of the bound on paths; none is one too")
	flags.Var(s.boundAxis(sweep.MaxMultiplicity), "max-multiplicity", "the `VALUES` of the bound on parallel edges")
	s.model.addOverrides(cmd)
	s.model.addAccess(cmd)
	s.model.addPolicy(cmd)
	s.limits.add(cmd)
	flags.BoolVar(&s.check, "check", false, "find only the verdicts, as check does")
	flags.BoolVar(&s.patterns, "patterns", false, "compute bases of patterns that also say what is absent")
	flags.BoolVar(&s.json, "json", false, "print the table as JSON")
	flags.BoolVar(&s.csv, "csv", false, "print the table as CSV")
	flags.Var(filled(&s.out), "out", "save each run in a folder of its own in `DIR`")
	flags.BoolVar(&s.steps, "steps", false, "search in the paper's rounds; with --out, draw the working set after each")
	addStyle(cmd, &s.style)
	flags.BoolVar(&s.emit, "emit-jobs", false, "run nothing, but print a command for each run, for GNU parallel or Slurm")
	flags.Var(filled(&s.collect), "collect", "run nothing, but make the table from what such commands wrote to `DIR`")
	a.addQuiet(cmd)
	return cmd
}

func (s *sweeper) boundAxis(flag sweep.Flag) parser {
	return func(values string) error { return s.addAxis(sweep.Key{Flag: flag}, values) }
}

func (s *sweeper) addAxis(key sweep.Key, text string) error {
	if slices.ContainsFunc(s.axes, func(a sweep.Axis) bool { return a.Key == key }) {
		return errors.New(key.Title() + " already has values; list them all at once, as in 2,5,8")
	}
	values, err := sweep.ParseValues(text)
	if err != nil {
		return err
	}
	for _, value := range values {
		if _, err := parseBound(value); err != nil && key.Flag != sweep.Param {
			return errors.New("write whole numbers from 0 up or none, as in 2..5 or 3,none")
		}
	}
	s.axes = append(s.axes, sweep.Axis{Key: key, Values: values})
	return nil
}
