package logic

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
)

// Script is SMT-LIB text in which each (check-sat) asks whether some formulas have a model.
type Script struct {
	text     bytes.Buffer
	symbols  map[*Predicate]string
	taken    map[string]bool
	declared []*Predicate
	names    map[*Formula]string
}

// NewScript starts a script with a comment, given line by line.
func NewScript(comment ...string) *Script {
	s := &Script{symbols: map[*Predicate]string{equality: "="}, taken: map[string]bool{}, names: map[*Formula]string{}}
	for _, line := range comment {
		s.Comment(line)
	}
	s.text.WriteString("(set-logic UF)\n(declare-sort Element 0)\n")
	return s
}

// Bytes returns the script.
func (s *Script) Bytes() []byte { return s.text.Bytes() }

// printable replaces the given characters, and all that could end a line.
func printable(text, banned string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || strings.ContainsRune(banned, r) {
			return '_'
		}
		return r
	}, text)
}

// Comment writes a line for the reader.
func (s *Script) Comment(line string) {
	fmt.Fprintln(&s.text, strings.TrimSpace("; "+printable(line, "")))
}

// symbol quotes a name, and changes it until it is the only one. A name with a space is no word of SMT-LIB.
func (s *Script) symbol(name string) string {
	for name = printable(name, `|\`); s.taken[name]; {
		name += "'"
	}
	s.taken[name] = true
	return "|" + name + "|"
}

// Declare declares the predicates of the formulas that are not yet known, and asserts what they imply.
func (s *Script) Declare(formulas ...*Formula) {
	for _, f := range formulas {
		p := f.predicate
		if s.names[f] != "" {
			continue
		} else if s.Declare(f.parts...); p == nil || s.symbols[p] != "" {
			continue
		}
		s.symbols[p], s.declared = s.symbol(p.Name), append(s.declared, p)
		fmt.Fprintf(&s.text, "(declare-fun %s (%s) Bool)\n", s.symbols[p], strings.TrimSpace(strings.Repeat("Element ", len(p.Params))))
		if p.Implies != nil {
			s.assert(Forall(p.Params, Implies(p.Of(p.Params...), p.Implies)))
		}
	}
}

// Name gives a formula without free variables a name, by which later formulas refer to it.
func (s *Script) Name(name string, f *Formula) {
	s.Declare(f)
	symbol := s.symbol(name)
	fmt.Fprintf(&s.text, "(define-fun %s () Bool %s)\n", symbol, s.format(f))
	if f != True && f != False {
		s.names[f], s.names[f.negation] = symbol, "(not "+symbol+")"
	}
}

func (s *Script) assert(f *Formula) {
	if s.Declare(f); f != True {
		fmt.Fprintf(&s.text, "(assert %s)\n", s.format(f))
	}
}

// Check asks of each goal whether the problem has a model in which it holds.
func (s *Script) Check(comment string, problem Problem, goals ...*Formula) {
	s.Declare(goals...)
	s.text.WriteString("\n")
	s.Comment(comment)
	s.text.WriteString("(push 1)\n")
	for c := range problem.Constants {
		fmt.Fprintf(&s.text, "(declare-const %s Element)\n", formatTerm(Constant(c)))
	}
	outer := len(s.declared)
	for _, f := range problem.Facts {
		s.assert(f)
	}
	for i := 0; i < len(s.declared) && problem.Define != nil; i++ {
		p := s.declared[i]
		if definition := problem.Define(p); definition != nil {
			s.Declare(definition)
			fmt.Fprintf(&s.text, "(assert %s)\n", quantified("forall", p.Params, "(= "+s.format(p.Of(p.Params...))+" "+s.format(definition)+")"))
		}
	}
	for _, goal := range goals {
		fmt.Fprintf(&s.text, "(push 1)\n(assert %s)\n(check-sat)\n(pop 1)\n", s.format(goal))
	}
	s.text.WriteString("(pop 1)\n")
	for _, p := range s.declared[outer:] {
		delete(s.taken, strings.Trim(s.symbols[p], "|"))
		delete(s.symbols, p)
	}
	s.declared = s.declared[:outer]
}

func formatTerm(t Term) string {
	if t < 0 {
		return fmt.Sprint("c", int(-t))
	}
	return fmt.Sprint("x", int(t))
}

func quantified(quantifier string, variables []Term, body string) string {
	if len(variables) == 0 {
		return body
	}
	list := make([]string, len(variables))
	for i, v := range variables {
		list[i] = "(" + formatTerm(v) + " Element)"
	}
	return "(" + quantifier + " (" + strings.Join(list, " ") + ") " + body + ")"
}

func (s *Script) format(f *Formula) string {
	if name := s.names[f]; name != "" {
		return name
	}
	switch f.operator {
	case negatedAtom:
		return "(not " + s.format(f.negation) + ")"
	case atom:
		words := []string{s.symbols[f.predicate]}
		for _, t := range f.args {
			words = append(words, formatTerm(t))
		}
		if len(words) == 1 {
			return words[0]
		}
		return "(" + strings.Join(words, " ") + ")"
	case and, exists:
		return quantified("exists", f.bound, s.join("and", "true", f.parts))
	default:
		return quantified("forall", f.bound, s.join("or", "false", f.parts))
	}
}

func (s *Script) join(connective, neutral string, parts []*Formula) string {
	words := make([]string, len(parts))
	for i, part := range parts {
		words[i] = s.format(part)
	}
	switch len(words) {
	case 0:
		return neutral
	case 1:
		return words[0]
	}
	return "(" + connective + " " + strings.Join(words, " ") + ")"
}
