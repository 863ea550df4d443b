package lua

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/enginetest"
)

// boundMembers returns, for each class and for the module hc, its members, as ".field" or ":method".
func boundMembers(t *testing.T) map[string][]string {
	members := map[string][]string{}
	for _, name := range keys(newRuntime(t, Config{}).repl().library()) {
		members["hc"] = append(members["hc"], "."+name)
	}
	for _, o := range []object{
		&graphValue{}, &patternValue{}, &morphismValue{}, &complementValue{}, &boundValue{}, &ruleValue{},
		&systemValue{}, &searchValue{}, &resultValue{}, &explorationValue{}, &orderValue{}, &lawsValue{},
	} {
		kind := strings.ReplaceAll(o.kind(), " ", "")
		for _, m := range o.class().members {
			members[kind] = append(members[kind], map[bool]string{false: ".", true: ":"}[m.method]+m.name)
		}
	}
	return members
}

func readInCheckout(t *testing.T, path string) string {
	text, err := os.ReadFile(filepath.Join(enginetest.Root(t), path))
	must(t, err)
	return string(text)
}

func wantSameNames(t *testing.T, what string, described, bound []string) {
	t.Helper()
	slices.Sort(described)
	slices.Sort(bound)
	if described = slices.Compact(described); !slices.Equal(described, bound) {
		t.Errorf("%s is described with\n%v\nbut has\n%v", what, described, bound)
	}
}

// definitions returns the members of each class in the file for editors, by its name in lower case.
func definitions(t *testing.T) map[string][]string {
	declaration := regexp.MustCompile(`(?m)^(?:---@class (?:hc\.)?(\w+)(?:: hc\.(\w+))?|---@field (\w+)|function (\w+)([.:]\w+))`)
	members, current := map[string][]string{}, ""
	for _, m := range declaration.FindAllStringSubmatch(readInCheckout(t, "scripts/hypercover.lua"), -1) {
		switch {
		case m[1] != "":
			current = strings.ToLower(m[1])
			members[current] = slices.Clone(members[strings.ToLower(m[2])])
		case m[3] != "":
			members[current] = append(members[current], "."+m[3])
		default:
			members[strings.ToLower(m[4])] = append(members[strings.ToLower(m[4])], m[5])
		}
	}
	return members
}

// documented returns the names that follow the given one, in code, in the reference.
func documented(t *testing.T, owner string) []string {
	var names []string
	for _, m := range regexp.MustCompile("`"+owner+`([.:]\w+)`).FindAllStringSubmatch(readInCheckout(t, "docs/lua.md"), -1) {
		names = append(names, m[1])
	}
	return names
}

func TestDefinitionsAndReferenceMatchTheBindings(t *testing.T) {
	defined := definitions(t)
	for kind, members := range boundMembers(t) {
		wantSameNames(t, kind+" in scripts/hypercover.lua", defined[kind], members)
		names := documented(t, strings.TrimPrefix(kind, "laws"))
		if kind == "complement" {
			names = append(names, documented(t, "graph")...)
		}
		if slices.Contains(members, ":draw") {
			names = append(names, documented(t, "object")...)
		}
		wantSameNames(t, kind+" in docs/lua.md", names, members)
	}
}

// TestDefinitionsMatchTheOptions learns the fields of each table from the message about an unknown one.
func TestDefinitionsMatchTheOptions(t *testing.T) {
	defined, rt := definitions(t), newRuntime(t, Config{})
	reference := readInCheckout(t, "docs/lua.md")
	for class, chunk := range map[string]string{
		"graphtable":     "hc.graph(T)",
		"edge":           "hc.graph { edges = { T } }",
		"morphismfields": "hc.morphism(T)",
		"ruleoptions":    "hc.rule('r', '=>', T)",
		"systemfields":   "hc.system(T)",
		"limits":         "hc.system { bound = T }",
		"overrides":      "hc.load('m.lua', T)",
		"searchoptions":  "hc.system {}:basis(T)",
		"exploreoptions": "hc.system {}:explore(T)",
		"orderfields":    "hc.order(T)",
		"lawsoptions":    "hc.orders.minor:check_laws(T)",
	} {
		_, err := rt.Eval(t.Context(), "T = { 1 }; "+chunk)
		wantError(t, err, "the fields are ")
		_, listed, _ := strings.Cut(err.Error(), "the fields are ")
		var fields []string
		for name := range strings.SplitSeq(listed, ", ") {
			if fields = append(fields, "."+name); !regexp.MustCompile("[`. ]" + name + "(`| =)").MatchString(reference) {
				t.Errorf("docs/lua.md does not have the field %s of %s", name, class)
			}
		}
		wantSameNames(t, class, defined[class], fields)
	}
}

func TestReferenceMatchesTheModules(t *testing.T) {
	s := newRuntime(t, Config{}).repl()
	for _, module := range []string{"build", "policies"} {
		values, err := s.vm.Call(t.Context(), s.vm.State().GetGlobal("require"), glua.LString("hypercover."+module))
		must(t, err)
		var names []string
		for _, name := range keys(values[0].(*glua.LTable)) {
			names = append(names, "."+name)
		}
		wantSameNames(t, module, documented(t, module), names)
	}
}
