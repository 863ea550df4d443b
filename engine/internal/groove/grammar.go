package groove

import (
	"slices"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/source"
)

// Grammar is the active part of a grammar of GROOVE.
type Grammar struct {
	path, title string
	settings    settings
	types       *typeGraph // nil if it has none
	rules       []*rule
	disabled    []string

	start    *graph.Graph // nil if there is none, or none was needed
	startAt  source.Position
	warnings []string
}

// Start says which start graph to read.
type Start struct {
	Names    []string // these are united; without any, the grammar says which
	Replaced bool     // none is read, since Translate will be given others
}

// Read reads a folder or a zip. Its error has a line for each thing that is refused.
func Read(path string, start Start) (*Grammar, error) {
	f, err := openFolder(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.close() }()
	r := &loader{folder: f, report: &report{}}
	rules := f.named(extRule)
	if len(rules)+len(f.named(extStart)) == 0 {
		return nil, source.Errorf(source.Position{File: path}, "the folder has no rule (.gpr) and no start graph (.gst), so it is no grammar of GROOVE")
	}
	p := r.properties()
	g := &Grammar{path: f.path, title: f.name, settings: p.settings(sortedKeys(rules))}
	if p.values["enableControl"] == "true" && len(p.list("controlProgram")) == 0 && len(f.named(extControl)) > 0 {
		r.warn(p.at("enableControl"), "GROOVE no longer reads enableControl, and controlProgram names no program, so the rules may fire in any order")
	}
	if drawings := r.drawings(p.list("typeGraph"), p.at("typeGraph"), extType, "type graph", "abs sub import in out part"); len(drawings) > 0 {
		g.types = newTypeGraph(drawings, g.settings.typePolicy != "off")
		if g.settings.typePolicy == "remove" && slices.ContainsFunc(g.types.edges, func(e edgeType) bool { return e.counts != [2]multiplicity{} }) {
			r.refuse(p.at("typePolicy"), "typePolicy: "+removal)
		}
	}
	types := g.types
	if slices.ContainsFunc(r.refusals, func(e *source.Error) bool { return hasExt(e.File, extType) }) {
		types = nil // to check others against it would only repeat what is wrong with it
	}
	if !start.Replaced {
		r.readStart(g, p, start.Names, types)
	}
	for _, name := range sortedKeys(rules) {
		file, stored := r.stored(rules[name])
		if stored == nil {
			continue
		}
		enabled, forced := g.settings.enabled[name]
		if !forced {
			enabled = properties{r.report, file, stored.Attributes, stored.Lines}.oneOf("enabled", "true", "false") == "true"
		}
		if !enabled || g.settings.policy[name] == "off" {
			g.disabled = append(g.disabled, name)
		} else if read := newRule(name, newDrawing(r.report, file, stored, "a rule", rulePrefixes), g.settings, types); read != nil {
			g.rules = append(g.rules, read)
		}
	}
	if g.warnings = r.warnings; r.count > 0 {
		return nil, r.err()
	}
	return g, nil
}

// loader reads the files of a grammar.
type loader struct {
	*folder
	*report
}

// properties reads system.properties, or the file that old grammars name after their folder.
func (r *loader) properties() properties {
	files := r.named(extProperties)
	found := slices.Concat(files["system"], files[r.name])
	if len(found) == 0 {
		if others := sortedKeys(files); len(others) > 0 {
			r.warn(source.Position{File: r.pathOf(files[others[0]][0])}, "this file is not read; if it has the grammar's properties, name it system.properties")
		}
		return parseProperties(r.report, r.path, "")
	}
	at := source.Position{File: r.pathOf(found[0])}
	data, err := r.read(found[0])
	r.failed(at, err)
	text, err := source.Decode(at.File, data, nil) // Java writes ISO-8859-1, so a guess at that needs no warning
	r.failed(at, err)
	return parseProperties(r.report, at.File, text.Content)
}

// stored reads the one file that has some name. It returns nil for one that is refused.
func (r *loader) stored(files []string) (path string, stored *gxl.Groove) {
	at := source.Position{File: r.pathOf(files[0])}
	if len(files) > 1 {
		r.refuse(at, "%s has the same name in the grammar; rename one", files[1])
	}
	data, err := r.read(files[0])
	if r.failed(at, err) {
		return at.File, nil
	}
	stored, warnings, err := gxl.ParseGroove(at.File, data)
	if r.failed(at, err) {
		return at.File, nil
	}
	r.warnings = append(r.warnings, warnings...)
	return at.File, stored
}

// drawings reads the graphs that something at a place has named.
func (r *loader) drawings(names []string, at source.Position, ext, what, prefixes string) (drawings []*drawing) {
	files := r.named(ext)
	for _, name := range distinct(names) {
		if files[name] == nil && hasExt(name, ext) {
			name = name[:len(name)-len(ext)]
		}
		if files[name] == nil {
			r.refuse(at, "the grammar has no "+what+" %q%s", name, source.Suggest(name, sortedKeys(files)))
		} else if file, stored := r.stored(files[name]); stored != nil {
			drawings = append(drawings, newDrawing(r.report, file, stored, "a "+what, prefixes))
		}
	}
	return drawings
}

func (r *loader) readStart(g *Grammar, p properties, names []string, types *typeGraph) {
	at, known := source.Position{File: r.path}, sortedKeys(r.named(extStart))
	if len(names) == 0 && len(p.list("startGraph")) > 0 {
		names, at = p.list("startGraph"), p.at("startGraph")
	} else if len(names) == 0 && p.startsByDefault() && slices.Contains(known, "start") {
		names = []string{"start"}
	}
	if len(names) == 0 && len(known) > 0 {
		r.refuse(at, "no start graph is active; pass --start with one of %s", strings.Join(known, ", "))
	}
	drawings := r.drawings(names, at, extStart, "start graph", "")
	if len(drawings) == 0 {
		return
	}
	if g.start, g.startAt = startGraph(drawings, types), drawings[0].at(""); g.start.Size() == 0 {
		cure := "draw one"
		if others := without(known, names...); len(others) > 0 {
			cure = "pass --start with one of " + strings.Join(others, ", ")
		}
		r.warn(g.startAt, "the start graph is empty, so a proof may say nothing; unless the rules build up from nothing, %s", cure)
	}
}
