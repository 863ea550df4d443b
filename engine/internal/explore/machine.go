package explore

import (
	"slices"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
)

// manyEdges is more parallel edges than a step may lead to, and little enough not to overflow.
const manyEdges = 1 << 30

// Machine is a compiled system. It does not change, so goroutines may share it.
type Machine struct {
	System *system.System
	Labels []graph.Label // System.Labels(); a label's number is its index here

	labels      []label
	numbers     map[string]int32
	labelAt     []int32 // the label of each bit, for the global words and then the words of one node
	globalWords int
	nodeWords   int
	width       int // of a row of links

	order     order.Properties
	rules     []*rule    // System.Rules, then System.Setup
	main      int        // len(System.Rules)
	index     *ruleIndex // nil if the rules are few
	errors    []*query
	slots     int // the most that any query or rule uses
	mostEdges int // the most parallel edges in an initial graph
}

type label struct {
	arity  int
	simple bool
	word   int32 // with arity 0 or 1, the label's word; for arity 1, that of node 0
	bit    uint64
}

// Compile prepares a ready system, which need not have errors.
func Compile(sys *system.System) *Machine {
	m := &Machine{System: sys, Labels: sys.Labels(), order: order.Of(sys.Order), main: len(sys.Rules), slots: 1}
	m.layOut()
	for i, r := range sys.AllRules() {
		m.rules = append(m.rules, m.compileRule(r, i))
	}
	m.index = m.newIndex()
	for _, p := range sys.ErrorPatterns() {
		if !m.order.OnlyDeletes() {
			p = &rewrite.Pattern{Graph: &graph.Graph{}} // only the order can tell
		}
		m.errors = append(m.errors, m.compileQuery(p, scope{injective: true}, true))
	}
	var s State
	for _, g := range sys.Initial {
		s.load(m, g)
		for e := range s.Edges() {
			m.mostEdges = max(m.mostEdges, e.Count)
		}
	}
	return m
}

// layOut gives the labels their places in a state.
func (m *Machine) layOut() {
	m.labels, m.numbers, m.width = make([]label, len(m.Labels)), make(map[string]int32, len(m.Labels)), 2
	for i, l := range m.Labels {
		m.labels[i], m.numbers[l.Name] = label{arity: l.Arity, simple: m.System.Simple.Has(l.Name)}, int32(i)
		m.width = max(m.width, l.Arity+2)
	}
	for arity := range 2 {
		m.globalWords = len(m.labelAt) / 64
		for i := range m.labels {
			if l := &m.labels[i]; l.arity == arity {
				l.word, l.bit = int32(len(m.labelAt)/64), 1<<(len(m.labelAt)%64)
				m.labelAt = append(m.labelAt, int32(i))
			}
		}
		m.labelAt = append(m.labelAt, make([]int32, -len(m.labelAt)&63)...)
	}
	m.nodeWords = len(m.labelAt)/64 - m.globalWords
}

// Grows reports whether some rule or set-up rule may add to the number of nodes.
func (m *Machine) Grows() bool { return slices.ContainsFunc(m.rules, (*rule).grows) }
