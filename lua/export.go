package lua

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/export/luamodel"
)

// drawable is an object that has a picture.
type drawable interface {
	object
	subject() export.Subject
}

func (g *graphValue) subject() export.Subject    { return export.Graphs(g.Graph) }
func (p *patternValue) subject() export.Subject  { return export.Pattern(p.Pattern) }
func (r *ruleValue) subject() export.Subject     { return export.Rule(r.Rule) }
func (sys *systemValue) subject() export.Subject { return export.System(&sys.System) }
func (r *resultValue) subject() export.Subject   { return export.Result(r.Result) }

// pictureMethods are the members that every drawable has.
func pictureMethods() []member {
	return []member{
		method("dot", 1, func(c call, d drawable) glua.LValue {
			return glua.LString(export.DOT(d.subject().With(c.style(c.arg(1), "plain"))))
		}),
		method("tikz", 1, func(c call, d drawable) glua.LValue {
			return glua.LString(export.TikZ(d.subject().With(c.style(c.arg(1)))))
		}),
		method("draw", 2, func(c call, d drawable) glua.LValue {
			return c.draw(c.arg(1), d.subject().With(c.style(c.arg(2), "plain")))
		}),
	}
}

// style reads the options of a picture: those that every format has, and further ones.
func (c call) style(value glua.LValue, further ...string) export.Style {
	get := c.options(value, "the options", append(further, "tree", "setup")...)
	return export.Style{Plain: c.flag(get("plain"), "plain"), Tree: c.flag(get("tree"), "tree"), Setup: c.flag(get("setup"), "setup")}
}

// drawGraphs is hc.draw.
func drawGraphs(c call) glua.LValue {
	return c.draw(c.arg(2), export.Graphs(oneOrEach(c, c.arg(1), "graphs", c.plainGraph)...).With(c.style(c.arg(3), "plain")))
}

func (c call) draw(path glua.LValue, subject export.Subject) glua.LValue {
	return c.write(path, func(path string) ([]string, error) { return export.Draw(c.context(), path, subject) })
}

// write is the one way by which the library writes files. It returns the path.
func (c call) write(value glua.LValue, action func(path string) (notes []string, err error)) glua.LValue {
	path := c.path(value)
	if c.recorded != nil {
		return value // the first run has written it
	}
	if !c.vm.FullAccess() {
		c.fail("a model may not write files; pass --allow-io if you trust it, or use \"hypercover run\"")
	}
	notes, err := action(path)
	c.check(err)
	c.rt.warn(notes...)
	return value
}

func (c call) path(value glua.LValue) string {
	if value.Type() != glua.LTString || value.String() == "" {
		c.wrongType(value, "the path", "the name of a file or folder")
	}
	return value.String()
}

// systemSource is system:source.
func systemSource(c call, sys *systemValue) glua.LValue {
	var b strings.Builder
	c.check(sys.writeAs(&b, luamodel.Write))
	return glua.LString(b.String())
}

func (sys *systemValue) writeAs(w io.Writer, format func(io.Writer, *system.System) error) error {
	if sys.policy != nil {
		return errors.New("a policy is a function, which cannot be written out; drop it first, with :with{ policy = false }")
	}
	return format(w, &sys.System)
}

// saveSystem is system:save.
func saveSystem(c call, sys *systemValue) glua.LValue {
	return c.write(c.arg(1), func(path string) (notes []string, err error) {
		format := luamodel.Write
		switch strings.ToLower(filepath.Ext(path)) {
		case ".lua":
		case ".xml", ".gtxl":
			format = gxl.WriteSystem
			notes = append(notes, fmt.Sprintf("%s holds the rules and the initial graphs; GTXL has no place for the errors, the order (%s), the matching (%s) or the bound (%s)",
				path, sys.orderName(), sys.Matching, sys.Bound))
		default:
			c.fail("cannot tell the format of %s; end the name in .lua, or in .xml for GTXL", quote(c.arg(1)))
		}
		return notes, export.WriteFile(path, func(w io.Writer) error { return sys.writeAs(w, format) })
	})
}

// saveGraphs is hc.save_graphs.
func saveGraphs(c call) glua.LValue {
	graphs := oneOrEach(c, c.arg(1), "graphs", c.plainGraph)
	return c.write(c.arg(2), func(path string) ([]string, error) {
		format := writeGraphList
		if extension := strings.ToLower(filepath.Ext(path)); extension == ".xml" || extension == ".gxl" {
			format = gxl.WriteGraphs
		}
		return nil, export.WriteFile(path, func(w io.Writer) error { return format(w, graphs) })
	})
}

// writeGraphList writes what notation.ParseGraphList reads.
func writeGraphList(w io.Writer, graphs []*graph.Graph) error {
	for _, g := range graphs {
		line := cmp.Or(notation.Graph(g), ",") // a blank line would be taken as spacing
		if strings.ContainsAny(line, "\r\n") {
			return errors.New("a label has a line break, which a list of one graph a line cannot hold; use GXL")
		}
		if _, err := fmt.Fprintln(w, line); err != nil {
			return err
		}
	}
	return nil
}

// saveResult is result:save.
func saveResult(c call, r *resultValue) glua.LValue {
	style := c.style(c.arg(2), "plain")
	return c.write(c.arg(1), func(path string) ([]string, error) {
		dir, err := export.OpenDir(path)
		if err != nil {
			return nil, err
		}
		dir.Style = style
		result, sys := *r.Result, *r.System
		if result.System = &sys; r.job != nil {
			sys.Code = r.job.code()
		}
		return dir.Save(c.context(), &result)
	})
}
