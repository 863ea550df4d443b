package groove

import (
	"errors"
	"slices"
	"strconv"

	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// role says what a rule does with a node or an edge. It is the prefix that marks it.
type role string

const (
	reader  role = "use"
	eraser  role = "del"
	creator role = "new"
	adder   role = "cnew" // an embargo and a creator at once
	embargo role = "not"
)

func (r role) isMatched() bool   { return r == reader || r == eraser }
func (r role) isCreated() bool   { return r == creator || r == adder }
func (r role) isForbidden() bool { return r == embargo || r == adder }
func (r role) changes() bool     { return r == eraser || r.isCreated() }

// rule is one of GROOVE's rules, as a tree of levels.
type rule struct {
	name      string
	at        source.Position
	priority  int
	purpose   string // transformer, condition, forbidden or invariant
	injective bool

	nodes []node
	edges []*edge
	top   *level
}

type node struct {
	id    string
	role  role
	level *level   // nil for a quantifier
	types []string // those that it can have under the type graph; nil without one
}

type edge struct {
	arrow
	role  role
	path  *expr
	level *level
}

// isMerger reports whether the edge merges its ends.
func (e *edge) isMerger() bool { return e.role.isCreated() && e.path.op == empty }

const rulePrefixes = "use del new cnew not path or nested forall forallx exists existsx par parin parout"

// newRule builds a rule from its drawing. It returns nil if something in it is refused.
func newRule(name string, d *drawing, s settings, types *typeGraph) *rule {
	r := &rule{name: name, at: d.at(""), injective: d.isSet("injective") || s.injective, nodes: make([]node, d.nodes)}
	r.top = &level{quantifier: "exists", at: r.at}
	if text := d.values["priority"]; text != "" {
		var err error
		if r.priority, err = strconv.Atoi(text); err != nil || r.priority < 0 {
			d.refuse(d.at("priority"), "the priority %q is no whole number from 0 up", text)
		}
	}
	if d.values["matchFilter"] != "" {
		d.refuse(d.at("matchFilter"), "a match filter, which is a program, cannot be read; say with embargoes what it excludes")
	}
	if d.nodes+len(d.edges) > rewrite.MaxRuleSize {
		d.refuse(r.at, "the rule has more than the limit of %d nodes and edges; split it", rewrite.MaxRuleSize)
		return nil
	}
	b := &ruleBuilder{rule: r, drawing: d, quantifiers: make([]*level, d.nodes), named: map[string]*level{}}
	b.readNodes()
	if !b.nest() {
		return nil
	}
	for _, a := range d.edges {
		if b.quantifiers[a.from] == nil && b.quantifiers[a.to] == nil {
			b.readEdge(a)
		}
	}
	b.checkLevel(r.top, s)
	if !d.hasRefusal() {
		b.bindVariables(r.top, map[string]string{})
	}
	if types != nil && !d.hasRefusal() {
		b.checkTypes(types)
	}
	if b.readPurpose(); d.hasRefusal() {
		return nil
	}
	return r
}

type ruleBuilder struct {
	*rule
	drawing     *drawing
	quantifiers []*level // by node
	named       map[string]*level
}

func (b *ruleBuilder) refuse(at source.Position, format string, args ...any) {
	b.drawing.refuse(at, format, args...)
}

// roleOf returns the role that a label gives, or "".
func (b *ruleBuilder) roleOf(a arrow, given role) role {
	for _, r := range []role{reader, eraser, creator, adder, embargo} {
		if a.has(string(r)) && given != "" && given != r {
			b.refuse(a.at, "an item has both roles %s: and %s:; keep one", given, r)
		} else if a.has(string(r)) {
			given = r
		}
	}
	return given
}

var quantifiers = []string{"forall", "forallx", "exists", "existsx"}

func (b *ruleBuilder) readNodes() {
	for _, a := range b.drawing.marks {
		b.nodes[a.from].role = b.roleOf(a, b.nodes[a.from].role)
		if a.prefixes[string(b.nodes[a.from].role)] != "" {
			b.refuse(a.at, "a node cannot name its level, as %q does; draw an @ edge to the quantifier", a.written)
		}
		if a.has("parin") {
			b.refuse(a.at, "an input parameter (%s) gets its value from a control program, and cannot be read; write par: instead", a.written)
		}
		for _, q := range quantifiers {
			if other := b.quantifiers[a.from]; a.has(q) && other != nil && other.quantifier != q {
				b.refuse(a.at, "a node is both %s: and %s:; keep one", other.quantifier, q)
			} else if a.has(q) {
				b.quantifiers[a.from] = &level{quantifier: q, at: a.at, parent: b.top}
				if name := a.prefixes[q]; name != "" {
					b.drawing.names[a.from] = name
				}
			}
		}
	}
	for v, q := range b.quantifiers {
		n := &b.nodes[v]
		switch n.id = b.drawing.names[v]; {
		case q != nil && (n.role != "" || n.id != "" && b.named[n.id] != nil):
			b.refuse(q.at, "a quantifier has a role, or the name of another; remove that")
		case q != nil:
			b.named[n.id] = q
		case n.role == "":
			n.role, n.level = reader, b.top
		default:
			n.level = b.top
		}
	}
}

func (b *ruleBuilder) readEdge(a arrow) {
	from, to := b.nodes[a.from], b.nodes[a.to]
	if from.level == nil || to.level == nil {
		return // a quantifier that was refused
	}
	e := &edge{arrow: a, role: b.roleOf(a, ""), path: &expr{op: atom, label: a.text}}
	if e.role == "" {
		e.role = inferredRole(from.role, to.role)
	}
	if e.level = b.levelOf(e); e.level == nil {
		return
	}
	if a.has("or") {
		if e.level.joined = append(e.level.joined, [2]int{a.from, a.to}); from.role != embargo || to.role != embargo {
			b.refuse(a.at, "an or: edge must join two embargo nodes")
		}
		return
	}
	var err error
	if !a.has(literal) {
		e.path, err = parsePath(a.text)
	}
	if errors.Is(err, errClosure) {
		b.refuse(a.at, "a closure (%s) cannot be read; keep the paths in an edge of their own, or list those up to some length", a.text)
	} else if err != nil {
		b.refuse(a.at, `the label %q cannot be read: %v; put ":" before literal text`, a.written, err)
	} else {
		b.checkEdge(e)
		b.edges, e.level.edges = append(b.edges, e), append(e.level.edges, e)
	}
}

// inferredRole returns the role of an edge that has none of its own. If those of its ends conflict, checkEdge refuses it.
func inferredRole(from, to role) role {
	if from == reader || to == embargo {
		return to
	}
	return from
}

// changesAt reports whether a level itself erases or creates anything.
func (r *rule) changesAt(l *level) bool {
	return slices.ContainsFunc(l.nodes, func(v int) bool { return r.nodes[v].role.changes() }) ||
		slices.ContainsFunc(l.edges, func(e *edge) bool { return e.role.changes() })
}

// changesFrom is changesAt for a level and all that are nested in it.
func (r *rule) changesFrom(l *level) bool {
	return r.changesAt(l) || slices.ContainsFunc(l.children, r.changesFrom)
}

func (b *ruleBuilder) readPurpose() {
	acts := b.priority > 0 || b.drawing.coloured || b.changesFrom(b.top)
	purposes := []string{"condition", "transformer", "forbidden", "invariant"}
	if acts {
		purposes[0], purposes[1] = purposes[1], purposes[0]
	}
	if b.purpose = b.drawing.oneOf("actionRole", purposes...); acts && b.purpose != "transformer" {
		b.refuse(b.drawing.at("actionRole"), "a rule with the role %s may have no priority, and change nothing", b.purpose)
	}
}
