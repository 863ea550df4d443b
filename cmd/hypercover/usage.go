package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hypercover/hypercover/engine/source"
)

// explainUsage makes every mistake on the command line one message with a cure.
func explainUsage(root *cobra.Command) {
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(flagError)
	root.Args = cobra.ArbitraryArgs
	root.RunE = needsSubcommand

	root.SetHelpCommand(helpCommand())
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		cmd.Flags().SortFlags = false
		if cmd.Name() != "completion" {
			continue
		}
		cmd.Short = "Print the completion script for a shell"
		cmd.Example = "  source <(hypercover completion bash)"
		cmd.Args, cmd.RunE = cobra.ArbitraryArgs, needsSubcommand
		for _, shell := range cmd.Commands() {
			shell.Example = "  hypercover completion " + shell.Name()
		}
	}
}

func helpCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "help [COMMAND]",
		Short:   "Explain a command",
		Example: "  hypercover help check",
		ValidArgsFunction: func(cmd *cobra.Command, _ []string, _ string) ([]string, cobra.ShellCompDirective) {
			return subcommands(cmd.Root()), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, rest, err := cmd.Root().Find(args)
			if err != nil || len(rest) > 0 && topic.HasSubCommands() {
				return needsSubcommand(topic, rest)
			}
			topic.InitDefaultHelpFlag()
			topic.InitDefaultVersionFlag()
			return topic.Help()
		},
	}
}

func subcommands(cmd *cobra.Command) (names []string) {
	for _, sub := range cmd.Commands() {
		if !sub.Hidden {
			names = append(names, sub.Name())
		}
	}
	return names
}

// needsSubcommand runs when no subcommand of cmd was named.
func needsSubcommand(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		cmd.SetOut(cmd.ErrOrStderr())
		return errors.Join(cmd.Help(), statusBadInput)
	case args[0] == "version":
		return errors.New(`unknown command "version"; did you mean "--version"?`)
	case strings.ContainsAny(args[0], `./\`):
		return fmt.Errorf(`unknown command %q; did you mean "hypercover check %s"?`, args[0], args[0])
	}
	return fmt.Errorf("unknown command %q%s", args[0], source.Suggest(args[0], subcommands(cmd)))
}

func flagError(cmd *cobra.Command, err error) error {
	var (
		unknown *pflag.NotExistError
		invalid *pflag.InvalidValueError
		missing *pflag.ValueRequiredError
	)
	switch {
	case cmd.HasSubCommands() && cmd.Flags().NArg() > 0:
		return needsSubcommand(cmd, cmd.Flags().Args())
	case errors.As(err, &unknown):
		return unknownFlag(cmd, unknown)
	case errors.As(err, &invalid) && invalid.GetFlag().Value.Type() == "bool":
		return fmt.Errorf("%s takes no value", flagName(invalid.GetFlag()))
	case errors.As(err, &invalid):
		return fmt.Errorf("%s cannot be %q: %w", flagName(invalid.GetFlag()), invalid.GetValue(), invalid.Unwrap())
	case errors.As(err, &missing):
		kind, _ := pflag.UnquoteUsage(missing.GetFlag())
		return fmt.Errorf("%s needs a value: %[1]s %s", flagName(missing.GetFlag()), kind)
	}
	return fmt.Errorf("%w; %s", err, seeHelp(cmd))
}

func flagName(flag *pflag.Flag) string {
	if flag.Shorthand == "D" {
		return "-D"
	}
	return "--" + flag.Name
}

func unknownFlag(cmd *cobra.Command, err *pflag.NotExistError) error {
	name, typed := err.GetSpecifiedName(), "--"+err.GetSpecifiedName()
	if letters := err.GetSpecifiedShortnames(); letters != "" {
		name, _, _ = strings.Cut(letters, "=")
		typed = "-" + name
	}
	var known, owners []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { known = append(known, flag.Name) })
	for _, other := range cmd.Root().Commands() {
		if other != cmd && other.Flags().Lookup(name) != nil {
			owners = append(owners, other.Name())
		}
	}
	nearest, likely := source.Nearest(name, known)
	if i := slices.IndexFunc(known, func(k string) bool { return len(name) > 2 && strings.Contains(k, name) }); i >= 0 && nearest != name {
		nearest, likely = known[i], true
	}
	switch {
	case typed == "-o" && slices.Contains(known, "out"):
		return errors.New("unknown flag -o; did you mean --out?")
	case typed[:2] == "-j" && slices.Contains(known, "jobs") && nearest != "json":
		return fmt.Errorf("unknown flag %s; did you mean --jobs?", typed)
	case len(owners) > 0 && cmd.HasSubCommands():
		return fmt.Errorf("%s goes after the command, which is one of %s", typed, strings.Join(owners, ", "))
	case len(owners) > 0 && nearest != name:
		return fmt.Errorf("unknown flag %s for %s; it is a flag of %s", typed, cmd.Name(), strings.Join(owners, ", "))
	case likely && len(name) > 1:
		return fmt.Errorf("unknown flag %s; did you mean --%s?", typed, nearest)
	}
	return fmt.Errorf("unknown flag %s; %s", typed, seeHelp(cmd))
}

func seeHelp(cmd *cobra.Command) string { return fmt.Sprintf(`see "%s --help"`, cmd.CommandPath()) }

// arguments accepts the named arguments. A name in brackets may be left out.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) > len(names):
			return fmt.Errorf("%s takes only %s, but was also given %q; %s", cmd.Name(), strings.Join(names, " "), args[len(names)], seeHelp(cmd))
		case len(args) < len(names) && names[len(args)][0] != '[':
			return missingArgument(cmd, names[len(args)])
		}
		if i := slices.Index(args, ""); i >= 0 {
			return missingArgument(cmd, strings.Trim(names[i], "[]"))
		}
		return nil
	}
}

func missingArgument(cmd *cobra.Command, name string) error {
	example, _, _ := strings.Cut(cmd.Example, "\n")
	return fmt.Errorf("%s needs %s, as in: %s", cmd.Name(), name, strings.TrimSpace(example))
}

// suggest makes the shell complete a flag's value from the given words, and else from file names.
func suggest(cmd *cobra.Command, flag string, values ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveDefault))
}
