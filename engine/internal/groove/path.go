package groove

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// operator is the kind of a regular expression.
type operator int

const (
	atom     operator = iota // a label
	sharp                    // a type without its subtypes
	wildcard                 // any of some labels
	empty                    // the path without edges
	negation
	choice
	sequence
	inverse
)

// expr is a regular expression without closure, as on the edges of a rule.
type expr struct {
	op    operator
	parts []*expr

	// label has the prefix of its kind. Of a wildcard it is only that prefix.
	label string

	variable string   // of a wildcard, or ""
	listed   []string // the labels that a wildcard is confined to, or else excludes
	excludes bool
}

var (
	errClosure = errors.New("closure")
	errSyntax  = errors.New("it is no regular expression")
)

// parsePath reads the label of a rule's edge.
func parsePath(text string) (*expr, error) {
	const longest = 1000 // this also limits the depth of the recursion
	if len(text) > longest {
		return nil, fmt.Errorf("it is longer than the limit of %d bytes", longest)
	}
	text = strings.TrimSpace(text)
	rest, negated := strings.CutPrefix(text, "!")
	if rest = strings.TrimSpace(rest); strings.HasPrefix(rest, "{") && strings.HasSuffix(rest, "}") {
		rest = rest[1 : len(rest)-1]
	}
	e, err := parseExpr(rest)
	if err != nil {
		return nil, err
	} else if negated {
		e = &expr{op: negation, parts: []*expr{e}}
	}
	if slices.ContainsFunc(e.parts, func(part *expr) bool { return part.contains(negation) }) {
		return nil, errors.New(`"!" may stand only at its start`)
	}
	return e, nil
}

// parseExpr tries the operators from the loosest to the tightest.
func parseExpr(text string) (*expr, error) {
	text = strings.TrimSpace(text)
	if rest, ok := strings.CutPrefix(text, "!"); ok {
		return compound(negation, rest)
	} else if parts := split(text, '|'); len(parts) > 1 {
		return compound(choice, parts...)
	} else if parts := split(text, '.'); len(parts) > 1 {
		return compound(sequence, parts...)
	}
	kind := kindOf(text)
	switch rest := text[len(kind):]; {
	case strings.HasPrefix(text, "-"):
		return compound(inverse, text[1:])
	case strings.HasSuffix(text, "*") || strings.HasSuffix(text, "+"):
		return nil, errClosure
	case strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")"):
		return parseExpr(text[1 : len(text)-1])
	case text == "=":
		return &expr{op: empty}, nil
	case strings.HasPrefix(rest, "?"):
		return parseWildcard(kind, rest[1:])
	case kind == typePrefix && strings.HasPrefix(rest, "#") && isWord(rest[1:]):
		return &expr{op: sharp, label: kind + rest[1:]}, nil
	case isWord(rest) || kind == "" && (enclosed(text, "<", ">") || enclosed(text, `"`, `"`)):
		return &expr{op: atom, label: text}, nil
	case enclosed(text, "'", "'") && kindOf(text[1:]) == "":
		return unquote(text[1 : len(text)-1])
	}
	return nil, errSyntax
}

func compound(op operator, texts ...string) (*expr, error) {
	e := &expr{op: op}
	for _, text := range texts {
		part, err := parseExpr(text)
		if err != nil {
			return nil, err
		}
		e.parts = append(e.parts, part)
	}
	return e, nil
}

// split cuts text at a separator, where that is outside brackets and quotes.
func split(text string, separator byte) (parts []string) {
	var quote byte
	depth, start := 0, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case strings.IndexByte("([{<", c) >= 0:
			depth++
		case strings.IndexByte(")]}>", c) >= 0:
			depth--
		case c == separator && depth == 0:
			parts, start = append(parts, text[start:i]), i+1
		}
	}
	return append(parts, text[start:])
}

func isWord(text string) bool {
	other := func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("_$-", c)
	}
	return text != "" && text[0] != '-' && !strings.ContainsFunc(text, other)
}

func enclosed(text, start, end string) bool {
	return len(text) > 2 && strings.HasPrefix(text, start) && strings.HasSuffix(text, end)
}

func unquote(text string) (*expr, error) {
	var b strings.Builder
	for i := 0; i < len(text); i++ {
		if text[i] == '\'' || text[i] == '\\' && i+1 == len(text) {
			return nil, errSyntax
		} else if text[i] == '\\' {
			i++
		}
		b.WriteByte(text[i])
	}
	return &expr{op: atom, label: b.String()}, nil
}

// parseWildcard reads what follows the "?": a name, a list, both or neither.
func parseWildcard(kind, text string) (*expr, error) {
	name, list, hasList := strings.Cut(text, "[")
	e := &expr{op: wildcard, label: kind, variable: name, excludes: true}
	if name != "" && !isWord(name) || hasList && !strings.HasSuffix(list, "]") {
		return nil, errSyntax
	} else if !hasList {
		return e, nil
	}
	list, e.excludes = strings.CutPrefix(list[:len(list)-1], "^")
	for _, item := range split(list, ',') {
		listed, err := parseExpr(item)
		if err != nil || listed.op != atom || kindOf(listed.label) != "" {
			return nil, errSyntax
		}
		e.listed = append(e.listed, kind+listed.label)
	}
	return e, nil
}

// walk calls visit for the expression and for all inside it.
func (e *expr) walk(visit func(*expr)) {
	visit(e)
	for _, part := range e.parts {
		part.walk(visit)
	}
}

func (e *expr) contains(op operator) (found bool) {
	e.walk(func(part *expr) { found = found || part.op == op })
	return found
}

// isSingle reports whether the expression matches one edge as it stands, which can then be erased.
func (e *expr) isSingle() bool { return e.op == atom || e.op == sharp || e.op == wildcard }

// binds reports whether every path of the expression gives the variable a value.
func (e *expr) binds(variable string) bool {
	binds := func(part *expr) bool { return part.binds(variable) }
	switch e.op {
	case wildcard:
		return e.variable == variable
	case sequence, inverse:
		return slices.ContainsFunc(e.parts, binds)
	case choice:
		return !slices.ContainsFunc(e.parts, func(part *expr) bool { return !binds(part) })
	}
	return false
}

// same reports whether two expressions are written alike.
func (e *expr) same(other *expr) bool {
	return e.op == other.op && e.label == other.label && e.variable == other.variable && e.excludes == other.excludes &&
		slices.Equal(e.listed, other.listed) && slices.EqualFunc(e.parts, other.parts, (*expr).same)
}
