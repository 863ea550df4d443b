package groove

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/hypercover/hypercover/engine/source"
)

// properties is a file in Java's syntax, or the attributes of a graph.
type properties struct {
	*report
	file   string
	values map[string]string
	lines  map[string]int
}

const blank = " \t\f"

// parseProperties reads "key=value", "key: value" and "key value", with comments, escapes and continued lines.
func parseProperties(r *report, file, text string) properties {
	p := properties{r, file, map[string]string{}, map[string]int{}}
	lines := strings.Split(text, "\n")
	for i := 0; i < len(lines); i++ {
		line, number := strings.TrimLeft(lines[i], blank), i+1
		if line == "" || line[0] == '#' || line[0] == '!' {
			continue
		}
		var whole strings.Builder
		for (len(line)-len(strings.TrimRight(line, `\`)))%2 == 1 && i+1 < len(lines) {
			whole.WriteString(line[:len(line)-1])
			i++
			line = strings.TrimLeft(lines[i], blank)
		}
		line = whole.String() + line
		end := 0
		for ; end < len(line) && !strings.ContainsRune("=:"+blank, rune(line[end])); end++ {
			if line[end] == '\\' && end+1 < len(line) {
				end++
			}
		}
		key, value := unescape(line[:end]), strings.TrimLeft(line[end:], blank)
		if value != "" && (value[0] == '=' || value[0] == ':') {
			value = value[1:]
		}
		p.values[key], p.lines[key] = strings.TrimSpace(unescape(value)), number
	}
	return p
}

func unescape(text string) string {
	var units []uint16
	for runes := []rune(text); len(runes) > 0; runes = runes[1:] {
		c := runes[0]
		if c == '\\' && len(runes) > 1 {
			runes = runes[1:]
			c = runes[0]
			if i := strings.IndexRune("tnrf", c); i >= 0 {
				c = rune("\t\n\r\f"[i])
			} else if code, err := strconv.ParseUint(string(runes[1:min(5, len(runes))]), 16, 16); c == 'u' && len(runes) > 4 && err == nil {
				units, runes = append(units, uint16(code)), runes[4:]
				continue
			}
		}
		units = utf16.AppendRune(units, c)
	}
	return string(utf16.Decode(units))
}

func (p properties) at(key string) source.Position {
	return source.Position{File: p.file, Line: p.lines[key]}
}

// oneOf returns the value of a key, which must be among the choices. The first is the default.
func (p properties) oneOf(key string, choices ...string) string {
	value := p.values[key]
	if value != "" && !slices.Contains(choices, value) {
		p.refuse(p.at(key), "%s cannot be %q%s", key, value, source.Suggest(value, choices))
	} else if value != "" {
		return value
	}
	return choices[0]
}

func (p properties) isSet(key string) bool { return p.oneOf(key, "false", "true") == "true" }

func (p properties) list(key string) []string { return strings.Fields(p.values[key]) }

// settings is what system.properties says of the meaning of rules.
type settings struct {
	injective, dangling, creatorEdges, rhsIsNAC bool
	deadlockIsError                             bool
	typePolicy                                  string // error, off or remove

	enabled map[string]bool   // overrides what a rule says
	policy  map[string]string // by rule
}

// harmless lists the other keys. They say how to explore and to show a grammar, serve what is refused anyway, or are dead.
const harmless = `grooveVersion grammarVersion location remark algebraFamily valueOracle userOperations ignoreRegExp checkIsomorphism prolog
	explorationStrategy exploration storeOutParameters controlLabels commonLabels transitionParameters transitionBrackets loopsAsLabels
	useStoredNodeIDs abstractionLabels attributeSupport enableControl subtypes`

const meaningful = `matchInjective checkDangling checkCreatorEdges rhsIsNAC typePolicy deadlockPolicy parallelEdges
	controlProgram startGraph typeGraph ruleEnabling actionPolicy`

const removal = "the policy remove, which drops states, cannot be read; set it to error or off"

func (p properties) settings(rules []string) settings {
	s := settings{
		injective: p.isSet("matchInjective"), dangling: p.isSet("checkDangling"), creatorEdges: p.isSet("checkCreatorEdges"), rhsIsNAC: p.isSet("rhsIsNAC"),
		deadlockIsError: p.oneOf("deadlockPolicy", "off", "error") == "error", enabled: map[string]bool{}, policy: map[string]string{},
	}
	s.typePolicy = p.oneOf("typePolicy", "error", "off", "remove")
	if mode := p.values["parallelEdges"]; mode != "" && mode != "none" && mode != "false" {
		p.refuse(p.at("parallelEdges"), "parallel edges (parallelEdges=%s) cannot be read; give each copy of an edge a node of its own, or write the model in Lua, where edges are counted", mode)
	}
	if programs := p.list("controlProgram"); len(programs) > 0 {
		p.refuse(p.at("controlProgram"), "a control program (%s.gcp) cannot be read; keep its state in flags or priorities, or disable it to allow every order of rules", strings.Join(programs, ".gcp, "))
	}
	known := func(key, name string) {
		if !slices.Contains(rules, name) {
			p.refuse(p.at(key), "%s names %q, which is no rule%s", key, name, source.Suggest(name, rules))
		}
	}
	for _, item := range p.list("ruleEnabling") {
		if item[0] != '+' && item[0] != '-' {
			p.refuse(p.at("ruleEnabling"), "ruleEnabling has %q; write + or - before the rule's name", item)
			continue
		}
		known("ruleEnabling", item[1:])
		s.enabled[item[1:]] = item[0] == '+'
	}
	for _, item := range p.list("actionPolicy") {
		name, policy, _ := strings.Cut(item, ":")
		known("actionPolicy", name)
		if s.policy[name] = policy; policy == "remove" {
			p.refuse(p.at("actionPolicy"), "actionPolicy of %s: "+removal, name)
		} else if policy != "off" && policy != "silent" && policy != "error" {
			p.refuse(p.at("actionPolicy"), "actionPolicy has %q; write NAME:off, NAME:silent or NAME:error", item)
		}
	}
	p.warnOfUnknown(strings.Fields(meaningful + " " + harmless))
	return s
}

func (p properties) warnOfUnknown(known []string) {
	for _, key := range sortedKeys(p.values) {
		if slices.Contains(known, key) {
			continue
		}
		hint := ""
		if nearest, likely := source.Nearest(key, known); likely {
			hint = "; did you mean " + nearest + "?"
		}
		p.warn(p.at(key), "the property %q is not known, and is ignored as in GROOVE%s", key, hint)
	}
}

// startsByDefault reports whether the grammar is older than version 3.2, when the graph "start" needed no mention.
func (p properties) startsByDefault() bool {
	major, rest, _ := strings.Cut(p.values["grammarVersion"], ".")
	minor, _, _ := strings.Cut(rest, ".")
	a, _ := strconv.Atoi(major)
	b, _ := strconv.Atoi(minor)
	return a < 3 || a == 3 && b < 2
}
