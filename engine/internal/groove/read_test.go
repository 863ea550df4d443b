package groove_test

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/internal/groove"
	"github.com/hypercover/hypercover/engine/source"
)

func says(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want an error with %q", err, part)
		}
	}
}

func TestRefusals(t *testing.T) {
	const start = "type:A(p)"
	for _, c := range []struct{ properties, rule, says string }{
		{"", "int:(v) n(x,v)", "attributes (int:)"},
		{"", "let:n=1(x)", "attributes"},
		{"", "forall:(q) count(q,x)", "attributes"},
		{"", "a.b*(x,y)", "closure"},
		{"", "not:{(a|b)+}(x,y)", "closure"},
		{"", "parin:0(x)", "control program"},
		{"", "matchFilter=f a(x)", "match filter"},
		{"", "forall:(q) exists:(u) in(u,q) @(x,q) @(y,u) del:a(x,y)", "nested in forall"},
		{"", "forall:(q) forall:(u) in(u,q) @(y,u) del:(y)", "nested in forall"},
		{"", "forall:(q) @(y,q) new:=(x,y)", "merger under a quantifier"},
		{"", "new:=(x,y) del:flag:f(x) del:(z)", "erasure at a merger"},
		{"", "new:=(x,y) forall:(q) @(z,q) del:a(x,z)", "beside a quantifier"},
		{"", "forall:(q) forall:(u) in(u,q) in(q,u)", "without a cycle"},
		{"", "forall:(q) forall:(u) @(x,q) @(y,u) a(x,y)", "not nested"},
		{"", "del=q:a(x)", "names a quantifier"},
		{"", "del:(x) new:(y) a(x,y)", "cannot have the role"},
		{"", "del:(x) not:(x)", "both roles"},
		{"", "new:a|b(x,y)", "which edge to create"},
		{"", "del:a.b(x,y)", "which edge to erase"},
		{"", "new:?v(x,y)", "gives the wildcard ?v a value"},
		{"", "a.!b(x,y)", "only at its start"},
		{"", "a~b(x,y)", "no regular expression"},
		{"", "dell:a(x,y)", `unknown prefix "dell"`},
		{"", "del:(x,y)", "needs a label"},
		{"", "flag:f(x,y)", "belongs to one"},
		{"", "priority=high a(x)", "no whole number"},
		{"", "actionRole=forbidden del:a(x)", "change nothing"},
		{"", "new:=(a,b) new:=(c,d) new:=(e,f) new:=(g,h) new:=(i,j) new:=(k,l)", "too many cases"},
		{"controlProgram=main", "a(x)", "control program (main.gcp)"},
		{"parallelEdges=DPO", "a(x)", "parallel edges"},
		{"actionPolicy=r0:remove", "a(x)", "policy remove"},
		{"ruleEnabling=-r9", "a(x)", "no rule"},
		{"matchInjective=yes", "a(x)", `cannot be "yes"`},
		{"typeGraph=tpye", "a(x)", `did you mean "type"`},
		{"grammarVersion=3.10", "a(x)", "pass --start with one of start"},
		{typed, "e(x)", "no type"},
		{typed, "type:A(x) other(x)", `no label "other"`},
		{"", "forall=q:(q) forall=q:a(x)", "in an old way"},
		{typed, "type:A(x) !type:B(x)", "does not test"},
		{typed, "type:A(x) not:type:#B(x)", "does not test"},
		{typed, "del:type:A(x)", "changes the type"},
		{typed, "type:A(x) type:B(y) new:=(x,y)", "target of a merger"},
		{typed, "type:#A(x) type:B(y) new:=(x,y) del:flag:f(x)", "may differ in type"},
	} {
		_, err := translate(grammarOf(c.properties, c.rule, start).save(t), groove.Question{})
		says(t, err, c.says)
	}
}

func TestAllRefusalsComeAtOnce(t *testing.T) {
	_, err := translate(files{
		"system.properties": "controlProgram=main\ntypeGraph=type", "type.gty": "type:A(a) part:e(a)", "start.gst": "type:A(p) let:n=1(p)",
		"sub/a.gpr": "e*(x,y) int:(v) int:(w)", "b.gpr": "<gxl><graph>", "unused.gst": "<broken",
	}.save(t), groove.Question{})
	says(t, err, "system.properties:1: a control", "type.gty:4: a composite", "start.gst:4: attributes", "a.gpr:6: a closure", "a.gpr:7: attributes", "b.gpr:1: the file ends")
	if lines := strings.Count(err.Error(), "\n") + 1; lines != 6 {
		t.Errorf("got %d lines, want one for each file and feature:\n%v", lines, err)
	}
}

func TestStartGraphs(t *testing.T) {
	path := files{
		"g.properties": "! named after the folder\r\ngrammarVersion : 3.2\r\nstartGraph one \\\r\n   more.tw\\u006f\r\nmatchInjectve=true\r\n",
		"one.gst":      "id:hub(p) a(p,q)", "more/two.gst": "id:hub(p) b(p,q)", "start.gst": "", "more/r.gpr": "del:a(x,y)",
	}.save(t)
	sys, err := translate(path, groove.Question{})
	must(t, err)
	enginetest.SameGraphs(t, sys.Initial, enginetest.Graphs("a(hub,p) b(hub,q)"))
	if sys.Rules[0].Name != "more.r" || len(sys.Warnings) != 1 || !strings.Contains(sys.Warnings[0], "did you mean matchInjective") {
		t.Errorf("got rule %q and warnings %q", sys.Rules[0].Name, sys.Warnings)
	}
	sys, err = translate(path, groove.Question{}, "start")
	if must(t, err); !strings.Contains(strings.Join(sys.Warnings, "\n"), "start.gst: the start graph is empty") {
		t.Errorf("got the warnings %q", sys.Warnings)
	}
	_, err = translate(path, groove.Question{}, "onee")
	says(t, err, `did you mean "one"`)
	_, err = translate(grammarOf(typed, "", "type:A(p) other(p)").save(t), groove.Question{})
	says(t, err, `does not allow "other"`)
}

func TestTypeGraphsAreUnited(t *testing.T) {
	f := files{
		"system.properties": "typeGraph=base more", "base.gty": "type:A(a) e(a)", "more.gty": "import:(a) type:A(a) type:B(b) sub:(b,a) own(b)",
		"start.gst": "type:B(p) e(p) own(p)",
	}
	enginetest.SameGraphs(t, f.system(t, groove.Question{}).Initial, enginetest.Graphs("'type:B'(p) 'type:A'(p) e(p,p) own(p,p)"))
	f["r.gpr"] = "type:B(x) ?v(x) new:(y) type:A(y) ?v(y)"
	_, err := translate(f.save(t), groove.Question{})
	says(t, err, "may create own")
	f["system.properties"] = "typeGraph=more"
	_, err = translate(f.save(t), groove.Question{})
	says(t, err, "type:A is imported")
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		name, properties, rules, types string
		named                          []string
		want                           bool
	}{
		{"forbidden", "", "actionRole=forbidden flag:f(x)", "", nil, true},
		{"forbidden, and absent", "", "actionRole=forbidden e(x)", "", nil, false},
		{"invariant", "", "actionRole=invariant flag:f(x)", "", nil, false},
		{"invariant, and absent", "", "actionRole=invariant e(x)", "", nil, true},
		{"a condition by itself", "", "flag:f(x)", "", nil, false},
		{"a named condition", "", "flag:f(x)", "", []string{"r0"}, true},
		{"a name replaces the forbidden rules", "", "e(x); actionRole=forbidden flag:f(x)", "", []string{"r0"}, false},
		{"a contradiction", "", "flag:f(x) not:flag:f(x)", "", []string{"r0"}, false},
		{"deadlock", "deadlockPolicy=error", "del:e(x)", "", nil, true},
		{"no deadlock", "deadlockPolicy=error", "del:e(x,y)", "", nil, false},
		{"too few edges", typed, "", "out=1:e(a)", nil, true},
		{"too many edges", typed, "", "out=0..1:e(a)", nil, true},
		{"the right number", typed, "", "in=0..1:out=0..2:e(a)", nil, false},
		{"unchecked", typed + "typePolicy=off", "", "out=1:e(a)", nil, false},
	} {
		f := grammarOf(c.properties+"\n"+injective, c.rules, "type:A(p) type:A(q) type:A(s) e(p,q) e(p,s) flag:f(p)")
		f["type.gty"] = "type:A(a) flag:f(a) " + c.types
		sys := f.system(t, groove.Question{ErrorRules: c.named})
		if i, err := sys.FirstError(t.Context(), sys.Initial[0]); err != nil || i >= 0 != c.want {
			t.Errorf("%s: got error %d, %v", c.name, i, err)
		}
	}
}

// GROOVE stops at a forbidden graph, so an error that lies beyond one is not reached.
func TestOtherErrorsLieBeyondViolations(t *testing.T) {
	f := grammarOf("", "del:a(x) new:b(x); del:b(x) new:c(x); actionRole=forbidden b(x); c(x)", "a(p)")
	if found := exploreAll(t, f.system(t, groove.Question{ErrorRules: []string{"r3"}})); found.States != 2 || found.Failing != 0 {
		t.Errorf("got %+v", found)
	}
}

func (f files) zipped(t *testing.T, folder string) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name := range f {
		w, err := archive.Create(folder + name)
		must(t, err)
		_, err = w.Write([]byte(f.content(name)))
		must(t, err)
	}
	must(t, archive.Close())
	path := filepath.Join(t.TempDir(), "g.zip")
	must(t, os.WriteFile(path, data.Bytes(), 0o644))
	return path
}

func TestZips(t *testing.T) {
	f := files{"start.gst": "a(p)", "sub/r.gpr": "del:a(x)", "._r.gpr": "<junk"}
	for _, folder := range []string{"", "g.gps/", `outer\g.gps\`, "plain/"} {
		path := f.zipped(t, folder)
		if sys, err := translate(path, groove.Question{}); err != nil || !groove.Is(path) || len(sys.Rules) != 1 || sys.Rules[0].Name != "sub.r" {
			t.Errorf("in %q: got %v, %v", folder, sys, err)
		}
	}
	if groove.Is(files{"model.lua": ""}.zipped(t, "")) {
		t.Error("a zip of a Lua file is taken for a grammar")
	}
	_, err := translate(files{"a.gps/start.gst": "", "b.gps/start.gst": ""}.zipped(t, ""), groove.Question{})
	says(t, err, "holds 2 grammars")
	path := f.zipped(t, "")
	must(t, os.Truncate(path, 100))
	_, err = translate(path, groove.Question{})
	says(t, err, "cut off")
	if enginetest.Thorough() {
		_, err = translate(files{"start.gst": "<" + strings.Repeat(" ", source.MaxFileSize)}.zipped(t, ""), groove.Question{})
		says(t, err, "limit of 64 MiB")
	}
}

func TestLinksStayInTheFolder(t *testing.T) {
	path, other := files{"start.gst": "a(p)"}.save(t), files{"r.gpr": "del:a(x)"}.save(t)
	if os.Symlink(filepath.Join(other, "r.gpr"), filepath.Join(path, "r.gpr")) != nil {
		t.Skip("no links here")
	}
	_, err := translate(path, groove.Question{})
	says(t, err, "r.gpr: cannot be read")
	must(t, os.Symlink(other, filepath.Join(path, "more")))
	_, err = translate(path, groove.Question{})
	says(t, err, "link to a folder")
}
