package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/limit"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/lua"
)

// parser is a flag that checks and stores each value as it is given.
type parser func(text string) error

func (p parser) Set(text string) error { return p(text) }
func (parser) String() string          { return "" }
func (parser) Type() string            { return "string" }

// filled stores a value that must not be empty, as it is when a script's variable is unset.
func filled(target *string) parser {
	return func(text string) error {
		if *target = text; text == "" {
			return errors.New("give a name, or leave the flag out")
		}
		return nil
	}
}

// modelFlags are the flags that say how to load a model.
type modelFlags struct {
	overrides lua.Overrides
	lists     lua.Lists // which overrides points to, unless it is empty
	params    map[string]string
	allowIO   bool
}

// add defines all the flags but --policy, which only a search has.
func (f *modelFlags) add(cmd *cobra.Command) {
	f.addOverrides(cmd)
	cmd.Flags().Var(boundFlag(&f.overrides.MaxPath), "max-path", "search only graphs whose paths have at most `N` edges; none lifts the model's bound")
	cmd.Flags().Var(boundFlag(&f.overrides.MaxMultiplicity), "max-multiplicity", "search only graphs with at most `N` parallel edges; none lifts the model's bound")
	f.addParams(cmd)
	f.addAccess(cmd)
}

// addOverrides defines the flags that replace parts of a model, other than its bound.
func (f *modelFlags) addOverrides(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(filled(&f.overrides.Order), "order", "the `ORDER`: subgraph, induced, minor, or a Lua file that returns one")
	flags.Var(parser(func(text string) error {
		if _, err := rewrite.ParseMatching(text); err != nil {
			return errors.New("write conflict-free or injective")
		}
		f.overrides.Matching = text
		return nil
	}), "matching", "the `KIND` of matching: conflict-free or injective")
	flags.Var(f.listFlag(&f.lists.Errors, true), "errors", "take the error graphs from `FILE`: GXL, or one graph a line; may be repeated")
	flags.Var(f.listFlag(&f.lists.Errors, false), "error", "take `TEXT`, a pattern or the name of a GROOVE rule, as an error; may be repeated, also beside --errors")
	flags.Var(f.listFlag(&f.lists.Initial, true), "initial", "take the initial graphs from `FILE`: GXL, or one graph a line; may be repeated")
	flags.Var(parser(func(text string) error {
		var name string
		err := filled(&name)(strings.TrimSpace(text))
		f.overrides.Start += " " + name
		return err
	}), "start", "start a GROOVE grammar from its graph `NAME`; if repeated, the graphs are united")
	suggest(cmd, "order", "subgraph", "induced", "minor")
	suggest(cmd, "matching", "conflict-free", "injective")
}

// listFlag adds a file, or a text, to one of the lists each time that it is given.
func (f *modelFlags) listFlag(list *[]lua.ListSource, isFile bool) parser {
	return func(text string) error {
		f.overrides.Lists = &f.lists
		switch {
		case isFile:
			*list = append(*list, lua.ListSource{})
			return filled(&(*list)[len(*list)-1].File)(text)
		case strings.TrimSpace(text) == "":
			return errors.New("write a graph, such as 'Crit(p) Crit(q)'")
		}
		*list = append(*list, lua.ListSource{Text: text})
		return nil
	}
}

// listFiles returns the files that --errors and --initial name.
func (f *modelFlags) listFiles() (files []string) {
	for _, from := range slices.Concat(f.lists.Errors, f.lists.Initial) {
		if from.File != "" {
			files = append(files, from.File)
		}
	}
	return files
}

func (f *modelFlags) addParams(cmd *cobra.Command) {
	f.params = map[string]string{}
	cmd.Flags().VarP(paramFlag(func(name, value string) error {
		f.params[name] = value
		return nil
	}), "define", "D", "set a parameter of the model, as `NAME=VALUE`")
}

func (f *modelFlags) addAccess(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.allowIO, "allow-io", false, "let Lua use files, processes and the environment")
}

func (f *modelFlags) addPolicy(cmd *cobra.Command) {
	cmd.Flags().Var(filled(&f.overrides.Policy), "policy", "after each round, ask the function that the Lua `FILE` returns whether to stop")
}

// changeModel reports whether a flag was given that has no meaning without a model.
func (f *modelFlags) changeModel() bool { return f.overrides != lua.Overrides{} || len(f.params) > 0 }

func paramFlag(set func(name, value string) error) parser {
	return func(text string) error {
		name, value, ok := strings.Cut(text, "=")
		if !ok || name == "" {
			return errors.New("write NAME=VALUE, as in -D n=5")
		}
		return set(name, value)
	}
}

func boundFlag(target **order.Limit) parser {
	return func(text string) error {
		bound, err := parseBound(text)
		*target = &bound
		return err
	}
}

func parseBound(text string) (order.Limit, error) {
	if text == "none" {
		return order.Limit{}, nil
	}
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return order.Limit{}, errors.New("write a whole number from 0 up, or none")
	}
	return order.AtMost(int(n)), nil
}

// limitFlags are the flags that say how much of the machine a subcommand may use.
type limitFlags struct {
	limit.Limits
	jobs int // 0 means all cores
}

// add defines --timeout, --max-memory and --jobs.
func (f *limitFlags) add(cmd *cobra.Command) {
	const mostJobs = 4096
	f.addStops(cmd)
	cmd.Flags().Var(parser(func(text string) (err error) {
		if f.jobs, err = strconv.Atoi(text); err != nil || f.jobs < 0 || f.jobs > mostJobs {
			return fmt.Errorf("write a number of cores up to %d, or 0 for all", mostJobs)
		}
		limit.UseCores(f.jobs)
		return nil
	}), "jobs", "use `N` cores (default all)")
}

// addForOneCore is add for a subcommand that has no use for --jobs, which a script may pass to every one.
func (f *limitFlags) addForOneCore(cmd *cobra.Command) {
	f.add(cmd)
	_ = cmd.Flags().MarkHidden("jobs")
}

// addStops defines --timeout and --max-memory.
func (f *limitFlags) addStops(cmd *cobra.Command) {
	cmd.Flags().Var(&f.Timeout, "timeout", "stop after `TIME`, such as 30s or 2h")
	cmd.Flags().Var(&f.Memory, "max-memory", "stop before using more than `SIZE`, such as 4GiB, or share for that of the cores in use (default most of the memory)")
}

// addQuiet defines --quiet and --strict, which every subcommand has that may warn.
func (a *app) addQuiet(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.strict, "strict", false, "exit with status 2 if there is any warning")
	cmd.Flags().BoolVarP(&a.term.Quiet, "quiet", "q", false, "print only the answer and warnings: no details, notes or progress")
}
