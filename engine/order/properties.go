package order

import "slices"

// Properties says which edges an order may delete and which it may contract.
// Every order that says so may also delete any node, with its edges. The
// paper's three orders are three settings:
//
//	          deletes  contracts
//	Subgraph  all      none
//	Induced   none     none
//	Minor     all      all
//
// Code outside this package asks for the property that it needs, and never for
// an order's name. An order that is given by its steps says nothing: all its
// properties are false, as are those of the zero value.
type Properties struct {
	declared       bool
	keep, contract labelSet // a label that is contracted is never kept
}

// labelSet is every label, or those of a sorted list.
type labelSet struct {
	all   bool
	names []string
}

func (s labelSet) has(label string) bool { return s.all || slices.Contains(s.names, label) }

func (s labelSet) isEmpty() bool { return !s.all && len(s.names) == 0 }

func (s labelSet) equal(t labelSet) bool { return s.all == t.all && slices.Equal(s.names, t.names) }

// Of returns the properties of an order, where nil stands for Subgraph.
func Of(o Order) Properties {
	switch o := o.(type) {
	case nil:
		return Of(Subgraph)
	case Builtin:
		return Properties{declared: true, keep: labelSet{all: o == Induced}, contract: labelSet{all: o == Minor}}
	case *Declared:
		return o.properties
	}
	return Properties{}
}

// Declared reports whether the order is wholly described by its properties. It
// can then be stored without code, and is safe for concurrent use.
func (p Properties) Declared() bool { return p.declared }

// Proved reports whether the paper's laws hold by argument, so that the tuned
// step, the index and the invariants may rely on them. That is so for every
// declared order but one that both keeps and contracts.
func (p Properties) Proved() bool { return p.declared && (p.keep.isEmpty() || p.contract.isEmpty()) }

// Keeps reports whether an edge with the label goes only together with one of its nodes.
func (p Properties) Keeps(label string) bool { return p.keep.has(label) }

// Contracts reports whether an edge with the label may be removed and its nodes merged by any partition.
func (p Properties) Contracts(label string) bool { return p.contract.has(label) }

// KeepsSome reports whether there is a label that the order keeps. It then has
// further pushout complements, and needs a bound on multiplicity.
func (p Properties) KeepsSome() bool { return !p.keep.isEmpty() }

// KeepsAll reports whether the order keeps every label.
func (p Properties) KeepsAll() bool { return p.keep.all }

// ContractsSome reports whether there is a label that the order contracts.
func (p Properties) ContractsSome() bool { return !p.contract.isEmpty() }

// ContractsAll reports whether the order contracts every label. It is then a
// well-quasi-order on all graphs, and needs no bound.
func (p Properties) ContractsAll() bool { return p.contract.all }

// DeletesAll reports whether every subgraph of a graph is below it.
func (p Properties) DeletesAll() bool { return p.declared && p.keep.isEmpty() }

// OnlyDeletes reports whether all that is below a graph is a subgraph of it.
// Then a graph that maps into a type graph passes that on to those below it,
// and what is proved safe under the subgraph order is safe under this one.
func (p Properties) OnlyDeletes() bool { return p.declared && p.contract.isEmpty() }

// IsInclusion reports whether the graphs below a graph are exactly its subgraphs.
func (p Properties) IsInclusion() bool { return p.DeletesAll() && p.OnlyDeletes() }

// Uses returns the part of a bound that a search keeps to. An order that contracts
// every label needs none. One that contracts some and keeps none needs no limit on
// multiplicity, which would not be downward closed: contraction makes edges parallel.
func (p Properties) Uses(b Bound) Bound {
	if p.ContractsAll() {
		return Bound{}
	} else if p.ContractsSome() && p.DeletesAll() {
		b.Multiplicity = Limit{}
	}
	return b
}

// Same reports whether two orders are declared and have the same steps. Of
// orders that are given by their steps, it can only compare the names.
func Same(a, b Order) bool {
	p, q := Of(a), Of(b)
	if !p.declared && !q.declared {
		return a.Name() == b.Name()
	}
	return p.declared == q.declared && p.keep.equal(q.keep) && p.contract.equal(q.contract)
}
