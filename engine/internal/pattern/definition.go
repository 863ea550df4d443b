package pattern

import (
	"fmt"
	"slices"
	"strings"
)

// define returns the literal that holds of the nodes if one of the cubes does, with those for its first nodes.
func (v *vocabulary) define(nodes []int, cubes []*cube) literal {
	places := len(nodes)
	cubes = distinct(cubes, places)
	key := definitionKey(places, cubes)
	if places == 2 && v.defined[key] == nil { // it may be known the other way round
		swap, swapped := identity(), make([]*cube, len(cubes))
		swap[0], swap[1] = 1, 0
		for i, c := range cubes {
			swapped[i] = &cube{slices.Concat([]int{c.sorts[1], c.sorts[0]}, c.sorts[2:]), c.renamed(&swap)}
		}
		if p := v.defined[definitionKey(places, swapped)]; p != nil {
			return p.at([]int{nodes[1], nodes[0]})
		}
	}
	if v.defined[key] == nil {
		v.defined[key] = v.newDefinition(places, cubes)
	}
	return v.defined[key].at(nodes)
}

func definitionKey(places int, cubes []*cube) string {
	keys := make([]string, len(cubes))
	for i, c := range cubes {
		keys[i] = c.key(places)
	}
	slices.Sort(keys)
	return fmt.Sprint(cubes[0].sorts[:places]) + strings.Join(keys, "")
}

func (v *vocabulary) newDefinition(places int, cubes []*cube) *predicate {
	p := v.newPredicate(definedKind, cubes[0].sorts[:places])
	p.cubes = cubes
	p.telling = len(cubes[0].lits) > 1
	always := ^uint(0)
	for _, c := range cubes {
		var held uint
		for _, l := range c.lits {
			held |= l.held()
			v.addSupport(&p.support, l.pred)
		}
		always, p.nested = always&held, p.nested || c.mentions(definedKind)
	}
	for i := range places {
		p.anchors = append(p.anchors, always>>i&1 == 1)
	}
	return p
}

// addSupport adds the labels on which a predicate depends.
func (v *vocabulary) addSupport(set *labelSet, p *predicate) {
	switch p.kind {
	case edgeKind:
		set.add(p.label)
	case existsKind:
		set.add(v.nodesLabel())
	default:
		set.addAll(p.support)
	}
}
