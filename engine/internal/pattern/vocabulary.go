package pattern

import (
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/internal/sat"
	"github.com/hypercover/hypercover/engine/system"
)

// width limits the nodes of a cube, the nodes of one sort in a question, and the arity of a label.
const width = 16

// tuple is a sequence of numbers below width, four bits each.
type tuple uint64

func (t tuple) at(i int) int { return int(t >> (4 * i) & 15) }

// with sets a place that is still 0.
func (t tuple) with(i, x int) tuple { return t | tuple(x)<<(4*i) }

// binding says where the nodes of a cube lie: each has an index among the nodes of its sort.
type binding [width]uint8

type predicateKind uint8

const (
	edgeKind    predicateKind = iota // at least so many edges with a label
	existsKind                       // the node is there; it holds a node of a cube that has no edge
	setupKind                        // only set-up rules have been applied
	definedKind                      // a condition's pattern has a match
	afterKind                        // the same, in the graph after the step
)

// predicate is something that is true or false of each tuple of nodes.
type predicate struct {
	id   int
	kind predicateKind
	ends []int // the sort of each place

	label, level int // for an edge

	// A defined predicate holds where one of the cubes does. Their first nodes are its places, which are distinct nodes.
	cubes   []*cube
	support labelSet   // the labels that it depends on
	anchors []bool     // the places at which it implies an edge
	after   *predicate // its twin of afterKind, or the reverse
	telling bool       // it says more than that there is some edge, or a given claim rests on it
	nested  bool       // it is defined by another
	plans   []*plan

	dense  []sat.Var
	sparse map[tuple]sat.Var
}

// find returns the variable of an atom, or 0 if it was never asked for.
func (p *predicate) find(t tuple) sat.Var {
	if t < tuple(len(p.dense)) {
		return p.dense[t]
	}
	return p.sparse[t]
}

// holdsNode reports whether the predicate can be true only if the node in place i is there.
func (p *predicate) holdsNode(i int) bool { return p.kind != definedKind || p.anchors[i] }

// atom is a predicate on given nodes. A variable that stands for no atom has no predicate.
type atom struct {
	pred *predicate
	args tuple
}

// labelSet is a set of label numbers. The number after the last label stands for the nodes themselves.
type labelSet []uint64

func (s *labelSet) add(label int) {
	for len(*s) <= label/64 {
		*s = append(*s, 0)
	}
	(*s)[label/64] |= 1 << (label % 64)
}

func (s *labelSet) addAll(other labelSet) {
	for i, word := range other {
		if i == len(*s) {
			*s = append(*s, 0)
		}
		(*s)[i] |= word
	}
}

func (s labelSet) has(label int) bool { return label/64 < len(s) && s[label/64]>>(label%64)&1 == 1 }

func (s labelSet) meets(other labelSet) bool {
	for i := range min(len(s), len(other)) {
		if s[i]&other[i] != 0 {
			return true
		}
	}
	return false
}

// vocabulary numbers the predicates and atoms of one system.
type vocabulary struct {
	labels  []graph.Label
	number  map[string]int
	counted []bool
	sorting

	preds   []*predicate
	edges   [][]*predicate // by label, and by level from 1
	exists  []*predicate   // by sort
	setup   *predicate
	defined map[string]*predicate

	atoms  []atom        // by variable
	leaves [][2]*formula // by variable and sign

	serials int // counts questions and walks through formulas, to tell them apart

	meter
}

// newVocabulary returns that of a system. Unless sorted, it puts all nodes in one sort.
func newVocabulary(sys *system.System, sorted bool) *vocabulary {
	v := &vocabulary{labels: sys.Labels(), number: map[string]int{}, defined: map[string]*predicate{}}
	for i, label := range v.labels {
		v.number[label.Name], v.counted = i, append(v.counted, !sys.Simple.Has(label.Name))
		if label.Arity > width {
			v.err = ErrTooWide
		}
	}
	v.findSorts(sys, sorted)
	v.edges = make([][]*predicate, len(v.labels))
	v.fresh() // variable 0 is the solver's own
	for sort := range v.sorts {
		v.exists = append(v.exists, v.newPredicate(existsKind, []int{sort}))
	}
	v.setup = v.newPredicate(setupKind, nil)
	return v
}

// nodesLabel is the member of a labelSet that stands for the nodes.
func (v *vocabulary) nodesLabel() int { return len(v.labels) }

func (v *vocabulary) newPredicate(kind predicateKind, ends []int) *predicate {
	p := &predicate{id: len(v.preds), kind: kind, ends: ends}
	if len(ends) <= 3 {
		p.dense = make([]sat.Var, 1<<(4*len(ends)))
	} else {
		p.sparse = map[tuple]sat.Var{}
	}
	v.preds = append(v.preds, p)
	return p
}

// edge returns the predicate "at least level edges with this label".
func (v *vocabulary) edge(label, level int) *predicate {
	for len(v.edges[label]) < level {
		p := v.newPredicate(edgeKind, v.ends[label])
		p.label, p.level = label, len(v.edges[label])+1
		v.edges[label] = append(v.edges[label], p)
	}
	return v.edges[label][level-1]
}

// variable returns the variable of an atom.
func (v *vocabulary) variable(p *predicate, t tuple) sat.Var {
	x := p.find(t)
	if x == 0 {
		x = v.fresh()
		if v.atoms[x] = (atom{p, t}); p.sparse == nil {
			p.dense[t] = x
		} else {
			p.sparse[t] = x
		}
	}
	return x
}

// fresh returns a variable that stands for no atom.
func (v *vocabulary) fresh() sat.Var {
	v.atoms, v.leaves = append(v.atoms, atom{}), append(v.leaves, [2]*formula{})
	return sat.Var(len(v.atoms) - 1)
}
