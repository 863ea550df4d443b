package groove

import "github.com/hypercover/hypercover/engine/graph"

// embargoes returns what a level forbids. Edges belong together only by way of forbidden nodes.
func (m *matcher) embargoes(l *level, given values) (forbidden []formula) {
	isForbidden := func(r role) bool { return r.isForbidden() || r == creator && m.settings.rhsIsNAC }
	edges := filtered(l.edges, func(e *edge) bool {
		checked := e.role == creator && m.settings.creatorEdges && m.nodes[e.from].role.isMatched() && m.nodes[e.to].role.isMatched()
		return isForbidden(e.role) || checked
	})
	component := graph.NewPartition(len(m.nodes) + len(edges))
	for i, e := range edges {
		for _, v := range []int{e.from, e.to} {
			if isForbidden(m.nodes[v].role) {
				component.Join(v, len(m.nodes)+i)
			}
		}
	}
	for _, p := range l.joined {
		component.Join(p[0], p[1])
	}
	block, blocks := component.Blocks()
	for b := range blocks {
		nodes := m.numbers(filtered(l.nodes, func(v int) bool { return block[v] == b && isForbidden(m.nodes[v].role) }))
		cases, isEmpty := []formula{{nodes: nodes, unequal: m.apart(nodes, l)}}, len(nodes) == 0
		for i, e := range edges {
			if block[len(m.nodes)+i] == b && (len(nodes) > 0 || e.path.op != empty || !m.injective) { // GROOVE skips that one, even as a loop
				cases, isEmpty = both(cases, m.edgePaths(e, given)), false
			}
		}
		if !isEmpty {
			forbidden = append(forbidden, cases...)
		}
	}
	return forbidden
}

// danglingEdges returns the edges at an erased node that are not the image of one of the rule's own edges at that node.
func (m *matcher) danglingEdges(given values) (forbidden []formula) {
	for _, v := range filtered(m.top.nodes, func(v int) bool { return m.nodes[v].role == eraser }) {
		x, y, types := m.base+v, m.fresh("other"), m.nodes[v].types
		forbid := func(f fact, further ...int) {
			dangling := formula{nodes: further, facts: []fact{f}}
			for _, e := range m.top.edges {
				if own := m.factOf(e, given); e.role.isMatched() && e.path.isSingle() && (e.from == v || e.to == v) && own.label == f.label {
					dangling.not = append(dangling.not, formula{equal: []pair{{f.from, own.from}, {f.to, own.to}}})
				}
			}
			if m.spend(1) {
				forbidden = append(forbidden, dangling)
			}
		}
		for _, label := range m.labels {
			kind := kindOf(label)
			if kind != "" && (m.types == nil || kind == flagPrefix && m.types.allows(label, types, types)) {
				forbid(fact{label, x, x})
			}
			if kind == "" && m.types.allows(label, types, nil) {
				forbid(fact{label, x, y}, y)
			}
			if kind == "" && m.types.allows(label, nil, types) {
				forbid(fact{label, y, x}, y)
			}
		}
	}
	return forbidden
}
