package engine

import (
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/groove"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// Grammar is a grammar of GROOVE, from a .gps folder or a zip of one.
type Grammar struct{ read *groove.Grammar }

// GrammarStart says which of a grammar's start graphs to read. The zero value leaves that to the grammar.
type GrammarStart struct {
	Names    []string // several are united
	Replaced bool     // none is read, since System will be given initial graphs
}

// ReadGrammar reads a grammar. Its error has a line for each thing that cannot be translated exactly.
func ReadGrammar(path string, start GrammarStart) (*Grammar, error) {
	read, err := groove.Read(path, groove.Start(start))
	if err != nil {
		return nil, err
	}
	return &Grammar{read}, nil
}

// GrammarQuestion is what a system is to find out about a grammar. The zero value leaves everything to the grammar.
type GrammarQuestion struct {
	Initial []*graph.Graph // in place of the start graph

	// The matches of these rules, which must change nothing, and these patterns replace the errors that the grammar declares.
	ErrorRules []string
	Errors     []*rewrite.Pattern

	// AllStates makes runs end at an error that the grammar declares, as in GROOVE, also where no verdict depends on that.
	AllStates bool
}

// System returns a system that has the grammar's steps on all graphs that are reachable from its initial ones.
func (g *Grammar) System(q GrammarQuestion) (*system.System, error) {
	return g.read.Translate(groove.Question(q))
}
