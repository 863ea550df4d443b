package engine

import (
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/groove"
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

// System returns a system that has the grammar's steps on all graphs that can be reached from the initial ones or,
// without any, from the start graph. Its errors are the named rules or, without any, those that the grammar declares.
func (g *Grammar) System(initial []*graph.Graph, errorRules ...string) (*system.System, error) {
	return g.read.Translate(initial, errorRules)
}
