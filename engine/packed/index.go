package packed

import (
	"slices"

	"github.com/hypercover/hypercover/engine/order"
)

// Index holds graphs, numbered from 0 as they came, and finds one that is below
// a given graph. Any number of Matchers may ask at once, but not during Insert.
type Index struct {
	plain      order.Order
	order      order.Properties
	kept       []bool // for each label that the alphabet had at the start, whether the order keeps it
	contracted []bool // likewise
	levels     int32
	root       branch
	operands   []int32 // the node numbers of all branches
	size       int32
	minors     []minorPattern // for an order that contracts, one for each graph
	view       *View
}

// branch is a node of the trie: it matches one bundle. Nodes are known by their
// number in normal form; a number from known on is bound by this branch.
type branch struct {
	needs    features // what all graphs from here on have
	newest   int32    // the latest of those graphs
	label    int32    // or None, for the nodes without edges at the end of a program
	count    int32
	anchor   int32 // the first known node of the bundle, or None
	port     int32 // its port there
	from, to int32 // the bundle's part of operands
	known    int32
	entry    int32 // the graph whose program ends here, or None
	children []branch
}

// NewIndex is NewIndexFor for a built-in order.
func NewIndex(a *Alphabet, o order.Builtin) *Index { return NewIndexFor(a, o) }

// NewIndexFor returns an empty index for an order whose properties are Proved.
func NewIndexFor(a *Alphabet, o order.Order) *Index {
	x := &Index{plain: o, order: order.Of(o), levels: levelsFor(a), root: branch{entry: None, newest: None}, view: NewView(a)}
	x.kept, x.contracted = make([]bool, len(a.labels)), make([]bool, len(a.labels))
	for i, label := range a.labels {
		x.kept[i], x.contracted[i] = x.order.Keeps(label.Name), x.order.Contracts(label.Name)
	}
	return x
}

// keeps returns how many edges of a bundle no step down can delete alone: all or none.
func (x *Index) keeps(b *Bundle) int32 {
	if int(b.Label) >= len(x.kept) {
		return x.keepsLater(b)
	} else if x.kept[b.Label] {
		return b.Count
	}
	return 0
}

// keepsLater is keeps for a label that the alphabet gained after the index was made.
func (x *Index) keepsLater(b *Bundle) int32 {
	if x.order.Keeps(x.view.Alphabet.labels[b.Label].Name) {
		return b.Count
	}
	return 0
}

func (x *Index) contracts(label int32) bool {
	if int(label) < len(x.contracted) {
		return x.contracted[label]
	}
	return x.order.Contracts(x.view.Alphabet.labels[label].Name)
}

// Len returns the number of graphs.
func (x *Index) Len() int { return int(x.size) }

// Insert adds a graph. Of equal graphs, only the latest is found afterwards.
func (x *Index) Insert(g Graph) {
	v := x.view
	v.Load(g)
	needs, at, known := v.features(x.levels), &x.root, int32(0)
	at.newest = x.size
	for i, b := range v.Bundles {
		nodes := v.Ends(int32(i))
		at = x.child(at, b.Label, b.Count, nodes, known, needs)
		for _, n := range nodes {
			known = max(known, n+1)
		}
	}
	if bare := int32(len(v.Nodes)) - known; bare > 0 {
		at = x.child(at, None, bare, nil, known, needs)
	}
	at.entry = x.size
	x.size++
	if x.order.ContractsSome() {
		x.minors = append(x.minors, newMinorPattern(g, v, needs, known))
	}
}

// child returns the branch for a bundle, which it makes if need be, and notes that the new graph passes it.
func (x *Index) child(parent *branch, label, count int32, nodes []int32, known int32, needs features) *branch {
	for i := range parent.children {
		if b := &parent.children[i]; b.label == label && b.count == count && equal(x.operands[b.from:], nodes) {
			b.needs, b.newest = b.needs.and(needs), x.size
			return b
		}
	}
	b := branch{needs: needs, newest: x.size, label: label, count: count, anchor: None, known: known, entry: None, from: int32(len(x.operands))}
	x.operands = Append(x.operands, nodes...)
	b.to = int32(len(x.operands))
	if i := slices.IndexFunc(nodes, func(n int32) bool { return n < known }); i >= 0 {
		b.anchor, b.port = nodes[i], x.view.Alphabet.firstPort[label]+int32(i)
	}
	parent.children = append(parent.children, b)
	return &parent.children[len(parent.children)-1]
}
