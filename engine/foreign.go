package engine

import (
	"path/filepath"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/source"
)

// foreign says what a file of another tool holds, by its extension.
var foreign = map[string]string{
	".spec":   "a Petri net for MIST",
	".lola":   "a Petri net for LoLA",
	".net":    "a Petri net for TINA or LoLA",
	".tts":    "a thread transition system",
	".cub":    "a model for Cubicle",
	".m":      "a model for Murphi",
	".murphi": "a model for Murphi",
	".pml":    "a model for Spin",
	".smv":    "a model for NuSMV",
	".tla":    "a specification in TLA+",
	".ivy":    "a model for Ivy",
	".pyv":    "a model for mypyvy",
	".als":    "a model for Alloy",
	".maude":  "a module for Maude",
	".smt2":   "a script in SMT-LIB",
	".grg":    "a rule set for GrGen",
	".dot":    "a graph for Graphviz (gv2gxl turns it into GXL)",
	".gv":     "a graph for Graphviz (gv2gxl turns it into GXL)",
}

// foreignFile returns an error if the path has the extension of another tool. It is for
// a file that could not be read: one that can is ours, whatever its name.
func foreignFile(path string) error {
	what, ok := foreign[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return nil
	}
	return source.Errorf(source.Position{File: path},
		`this looks like %s, and cannot be read; write a model in Lua, as "hypercover example" shows`, what)
}

// refuseForeign is foreignFile for a file that is no XML, unless it is Lua or a list of graphs. A comment
// that starts with "--" does not show that, since Murphi and NuSMV have those too.
func refuseForeign(path string) error {
	if foreignFile(path) == nil {
		return nil
	}
	if text, _ := source.ReadText(path); looksLikeLua(text.Content) && (strings.Contains(text.Content, "require") || strings.Contains(text.Content, "return {")) {
		return nil
	}
	if graphs, _, err := ReadGraphs(path); err == nil && len(graph.Labels(graphs...)) > 0 { // any words are nodes
		return nil
	}
	return foreignFile(path)
}
