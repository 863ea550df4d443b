package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/export/luamodel"
)

type converter struct {
	*app
	model   modelFlags
	limits  limitFlags
	graphs  string
	in, out string
}

// conversion is the files to write, and what to say of them.
type conversion struct {
	files    []outputFile
	said     []string
	warnings []string
}

type outputFile struct {
	path    string
	content []byte
}

func (a *app) convertCommand() *cobra.Command {
	c := &converter{app: a}
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Convert between Lua, GTXL and GXL, or a proof to SMT-LIB",
		Long: `Convert a model, a file of graphs or a result. The extension of OUT says into what:

  .lua    a model; from a file of graphs, a Lua list of them
  .gtxl   the rules and initial graphs; the errors go to NAME-errors.gxl beside it,
          which is never replaced
  .gxl    graphs: those of a file, the basis of a result, or the errors of a model
          (its initial graphs, if it has no errors)
  .txt    the same graphs in the notation, one a line, with their conditions
  .xml    GTXL from a model, GXL from anything else
  .smt2   from a result, its proof by patterns, for a solver such as z3 to check:
          each (check-sat) must answer unsat

GTXL has no order, matching or bound: convert prints the flags that give them.
What else a format cannot hold is refused by name.`,
		Example: `  hypercover convert rights.lua rights.gtxl
  hypercover convert Firewall.xml firewall.lua --errors FirewallError.xml --matching injective
  hypercover convert report/result.json basis.gxl
  hypercover convert report/result.json proof.smt2`,
		Args: arguments("IN", "OUT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, release := c.limits.Watch(cmd.Context())
			defer release()
			c.in, c.out = args[0], args[1]
			return c.run(ctx)
		},
	}
	cmd.Flags().Var(parser(func(text string) error {
		if c.graphs = text; text != "errors" && text != "initial" {
			return errors.New("write errors or initial")
		}
		return nil
	}), "graphs", "write only this `PART` of a model: errors or initial")
	suggest(cmd, "graphs", "errors", "initial")
	c.model.add(cmd)
	c.limits.addForOneCore(cmd)
	a.addQuiet(cmd)
	return cmd
}

// run writes no file until it has the content of all, so that a refusal leaves nothing behind.
func (c *converter) run(ctx context.Context) error {
	for _, input := range append(c.model.listFiles(), c.in) {
		if sameFile(input, c.out) {
			return fmt.Errorf("%s is also an input; give OUT another name", c.out)
		}
	}
	doc, err := c.loadDocument(ctx, &c.model, c.in, false)
	if err != nil {
		return err
	}
	done, err := promptly(ctx, func() (*conversion, error) { return c.convert(ctx, doc) })
	if err != nil {
		return err
	}
	for _, file := range done.files {
		if err := export.WriteFile(file.path, func(w io.Writer) error {
			_, err := w.Write(file.content)
			return err
		}); err != nil {
			return err
		}
	}
	c.term.Warn(done.warnings...)
	if !c.term.Quiet {
		for _, line := range done.said {
			fmt.Fprintln(c.term.Out, source.Printable(line))
		}
	}
	return nil
}

func (c *converter) convert(ctx context.Context, doc document) (*conversion, error) {
	if doc.system == nil && c.graphs != "" {
		return nil, fmt.Errorf("%s has only graphs, and --graphs picks a part of a model; leave it out", c.in)
	}
	whole := doc.system != nil && c.graphs == ""
	done := &conversion{}
	var err error
	switch kind := strings.ToLower(filepath.Ext(c.out)); {
	case kind == ".lua" && whole:
		err = done.add(c.out, "the model", func(w io.Writer) error { return luamodel.Write(w, doc.system) })
	case kind == ".gtxl" && whole, kind == ".xml" && whole && doc.result == nil:
		err = c.toGTXL(ctx, done, doc.system)
	case kind == ".gtxl":
		return nil, fmt.Errorf("%s: GTXL holds rules, and there are only graphs to write; end the name in .gxl", c.out)
	case kind == ".gxl" || kind == ".xml":
		return done, c.toGraphs(done, doc, withoutConditions("GXL", gxl.WriteGraphs))
	case kind == ".smt2":
		return done, c.toCertificate(ctx, done, doc)
	case kind == ".txt":
		return done, c.toGraphs(done, doc, writeGraphList)
	case kind == ".lua":
		return done, c.toGraphs(done, doc, withoutConditions("a Lua list of graphs", luamodel.WriteGraphs))
	default:
		return nil, fmt.Errorf("%s: cannot tell what to write; end the name in .lua, .gtxl, .gxl, .xml, .txt or .smt2", c.out)
	}
	if doc.hasPolicy {
		done.warnings = append(done.warnings, "the model's policy is a Lua function, and is left out; put it in a file for --policy")
	}
	return done, err
}

func (done *conversion) add(path, what string, write func(io.Writer) error) error {
	var content bytes.Buffer
	err := write(&content)
	done.files = append(done.files, outputFile{path, content.Bytes()})
	done.said = append(done.said, "Wrote "+what+" to "+path+".")
	return err
}

// toGTXL writes the rules and the errors, and says with which flags they are the same system again.
func (c *converter) toGTXL(ctx context.Context, done *conversion, sys *system.System) error {
	ord := cmp.Or[order.Order](sys.Order, order.Subgraph)
	orderFlag := cmp.Or(c.model.overrides.Order, ord.Name())
	switch {
	case sys.Bound.Within != nil:
		return source.Errorf(sys.Position, "GTXL cannot hold bound.within, a Lua function; take it out of the model")
	case !order.IsBuiltin(ord) && c.model.overrides.Order == "":
		return source.Errorf(sys.Position, "GTXL cannot hold the order %q, which is not built in; put it in a file of its own and pass that to --order", ord.Name())
	}
	if err := done.add(c.out, terminal.Count(len(sys.Rules), "rule"), func(w io.Writer) error { return gxl.WriteSystem(w, sys) }); err != nil || len(sys.Errors) == 0 {
		return err
	}
	errorsFile := strings.TrimSuffix(c.out, filepath.Ext(c.out)) + "-errors.gxl"
	if err := done.addErrors(ctx, errorsFile, sys.Errors); err != nil {
		return err
	}
	command := []string{"hypercover", "check", c.out, "--errors", errorsFile, "--order", orderFlag, "--matching", sys.Matching.String()}
	if len(sys.Initial) == 0 {
		command[1] = "basis"
	}
	if sys.Bound.Path.Set {
		command = append(command, "--max-path", strconv.Itoa(sys.Bound.Path.Max))
	}
	if sys.Bound.Multiplicity.Set {
		command = append(command, "--max-multiplicity", strconv.Itoa(sys.Bound.Multiplicity.Max))
	}
	done.said = append(done.said, "GTXL has no order, matching or bound. This command gives them:", "  "+terminal.Command(command...))
	return nil
}

// addErrors adds the file of errors that goes with a GTXL file. The command did
// not name it, so a file that is there must already hold the same graphs.
func (done *conversion) addErrors(ctx context.Context, path string, graphs []*graph.Graph) error {
	what := terminal.Count(len(graphs), "error graph")
	if _, err := os.Lstat(path); err != nil {
		return done.add(path, what, func(w io.Writer) error { return gxl.WriteGraphs(w, graphs) })
	}
	same := func(g, h *graph.Graph) bool { return graph.Isomorphic(ctx, g, h) }
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if held, _, err := engine.ReadGraphs(path); err == nil && slices.EqualFunc(held, graphs, same) {
			done.said = append(done.said, path+" already holds the "+what+".")
			return nil
		}
	}
	return fmt.Errorf("the errors would go to %s, which exists and holds something else; remove it, or give OUT another name", path)
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
