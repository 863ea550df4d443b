package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/export"
)

type drawer struct {
	*app
	model        modelFlags
	limits       limitFlags
	out, rule    string
	trace, basis bool
	style        export.Style
}

func (a *app) drawCommand() *cobra.Command {
	d := &drawer{app: a}
	cmd := &cobra.Command{
		Use:   "draw FILE",
		Short: "Draw a model, a file of graphs or a result",
		Long: `Draw a model (Lua, GTXL, GROOVE), a file of graphs (GXL, or one graph a line) or a
result (a result.json or its folder). The extension of -o chooses the format:
.dot, .svg, .png, .pdf, .tex (TikZ) or .html. SVG, PNG and PDF need Graphviz.
Without -o, DOT goes to standard output.`,
		Example: `  hypercover draw rights.lua -o rights.svg
  hypercover draw rights.lua --rule "add user" -o rule.tex
  hypercover draw report/result.json --trace -o trace.pdf
  hypercover draw report --basis --plain -o basis.dot`,
		Args: arguments("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, release := d.limits.Watch(cmd.Context())
			defer release()
			return d.run(ctx, args[0])
		},
	}
	flags := cmd.Flags()
	flags.VarP(filled(&d.out), "out", "o", "write the picture to `FILE`")
	flags.Var(filled(&d.rule), "rule", "draw only the rule with this `NAME`")
	flags.BoolVar(&d.trace, "trace", false, "draw only the trace of a result")
	flags.BoolVar(&d.basis, "basis", false, "draw only the basis of a result")
	addStyle(cmd, &d.style)
	d.model.add(cmd)
	d.limits.addForOneCore(cmd)
	a.addQuiet(cmd)
	return cmd
}

var errNoPictures = errors.New("--plain and --tree say how the pictures are drawn; add --out DIR to get them")

const plainUsage = "write structural DOT, without positions, to restyle and edit"

// addStyle defines the flags that say how to draw.
func addStyle(cmd *cobra.Command, style *export.Style) {
	flags := cmd.Flags()
	flags.BoolVar(&style.Plain, "plain", false, plainUsage)
	flags.BoolVar(&style.Tree, "tree", false, "draw a basis as a tree with arrows, not as a grid")
	flags.BoolVar(&style.Setup, "setup", false, "show the set-up steps of a trace, and not only the start that they make")
}

func (d *drawer) run(ctx context.Context, path string) error {
	if d.trace && d.basis || d.rule != "" && (d.trace || d.basis) {
		return errors.New("give only one of --rule, --trace and --basis")
	}
	if sameFile(path, d.out) {
		return fmt.Errorf("%s is the file to draw; give -o another name", d.out)
	}
	doc, err := d.loadDocument(ctx, &d.model, path, d.out == "")
	if err != nil {
		return err
	}
	if doc.result != nil {
		if err := restore(ctx, d.runtime(&d.model, 0, d.out == ""), doc.result); err != nil {
			return err
		}
	}
	subject, err := d.subject(doc)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if subject = subject.With(d.style); d.out == "" {
		dot, err := promptly(ctx, func() (string, error) { return export.DOT(subject), nil })
		fmt.Fprint(d.term.Out, dot)
		return err
	}
	defer d.term.Progress(func() string { return "drawing " + d.out })()
	notes, err := promptly(ctx, func() ([]string, error) { return export.Draw(ctx, d.out, subject) })
	d.term.Note(notes...)
	return err
}

// subject picks what the flags ask for.
func (d *drawer) subject(doc document) (none export.Subject, err error) {
	switch {
	case (d.trace || d.basis) && doc.result == nil:
		return none, errors.New("--trace and --basis need a result; make one with check or basis and --out")
	case d.trace && doc.result.Trace == nil:
		return none, errors.New("this result has no trace; only the verdicts unsafe and unsafe-if-lossy come with one")
	case d.trace:
		return export.Trace(doc.result), nil
	case d.basis:
		return export.Basis(doc.result), nil
	case d.rule != "" && doc.system == nil:
		return none, errors.New("this file has only graphs, and --rule needs a model")
	case d.rule != "":
		var names []string
		for _, r := range doc.system.AllRules() {
			if r.Name == d.rule {
				return export.Rule(r), nil
			}
			names = append(names, r.Name)
		}
		return none, fmt.Errorf("there is no rule %q%s", d.rule, source.Suggest(d.rule, names))
	case doc.result != nil:
		return export.Result(doc.result), nil
	case doc.system != nil:
		return export.System(doc.system), nil
	}
	return export.Graphs(doc.graphs...), nil
}
