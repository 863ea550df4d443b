package gxl_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

func roundTrip(t enginetest.Failer, sys *system.System) *system.System {
	t.Helper()
	var written bytes.Buffer
	if err := gxl.WriteSystem(&written, sys); err != nil {
		t.Fatalf("%v", err)
	}
	again, err := gxl.ParseSystem("out.xml", written.Bytes())
	if err != nil || again.Warnings != nil {
		t.Fatalf("got %v and %+v from\n%s", err, again, &written)
	}
	return again
}

func withLabel(label string) *system.System {
	return &system.System{Name: `"<name>"`, Initial: []*graph.Graph{{Edges: []graph.Edge{{Label: label}}}}}
}

func TestLabelsSurvive(t *testing.T) {
	for _, label := range []string{`"quoted" 'twice'`, "&amp;", "</string>", "]]>", "a\tb\nc\r\nd\re", "\u00a0x\u00a0", "鍵 🔑", "a\u0085\u202e\u2028b", "\ufffd", "%20#", `\N`} {
		sys := withLabel(label)
		enginetest.SameSystem(t, roundTrip(t, sys), sys)
	}
}

func TestWriteRefusesByName(t *testing.T) {
	withRule := func(unless, forall []string) *system.System {
		rule, err := notation.ParseRule(notation.RuleText{Name: "close", Main: "x => A(x)", Unless: unless, Forall: forall})
		if err != nil {
			t.Fatal(err)
		}
		rule.Position = source.Position{File: "m.lua", Line: 3}
		return &system.System{Rules: []*rewrite.Rule{rule}}
	}
	for words, sys := range map[string]*system.System{
		`m.lua:3: rule "close": GTXL cannot hold unless`: withRule([]string{"A(x)"}, nil),
		"forall part that merges":                        withRule(nil, []string{"E(x,y) => x=y"}),
		"empty label":                                    withLabel(""),
		`label " a"`:                                     withLabel(" a"),
		`label "a\x1bb"`:                                 withLabel("a\x1bb"),
		`label "a\xff"`:                                  withLabel("a\xff"),
	} {
		var written bytes.Buffer
		if err := gxl.WriteSystem(&written, sys); err == nil || !strings.Contains(err.Error(), words) || written.Len() > 0 {
			t.Errorf("got %v and %d bytes, want an error with %q and none", err, written.Len(), words)
		}
		if err := gxl.WriteGraphs(&written, sys.Initial); sys.Initial != nil && (err == nil || written.Len() > 0) {
			t.Errorf("the graphs with %s were written", words)
		}
	}
}

// The files of the corpus are read without a warning and written again.
// If UNCOVER names that program, it must find the basis of each quick case in what was written.
func TestUncoverFiles(t *testing.T) {
	for _, c := range enginetest.Cases(t) {
		if filepath.Ext(c.Args[0]) != ".xml" {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			sys, err := gxl.ReadSystem(c.Args[0])
			if err != nil || sys.Warnings != nil {
				t.Fatalf("got %v and %+v", err, sys)
			}
			wellFormed(t, sys)
			enginetest.SameSystem(t, roundTrip(t, sys), sys)
			if program := os.Getenv("UNCOVER"); program != "" && c.UncoverSeconds > 0 && c.UncoverSeconds < 1 {
				enginetest.SameGraphs(t, runUncover(t, program, sys, c.Args), enginetest.Expected(t, c.Name))
			}
		})
	}
}

func runUncover(t *testing.T, program string, sys *system.System, args []string) []*graph.Graph {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	read := func(path string) []*graph.Graph {
		data, err := os.ReadFile(path)
		must(err)
		graphs, _, err := gxl.ParseGraphs(path, data)
		must(err)
		return graphs
	}
	flags := map[string]string{"--max-path": "-"}
	for i := 1; i < len(args); i += 2 {
		flags[args[i]] = args[i+1]
	}
	if flags["--order"] == "subgraph" {
		flags["--order"] += "[" + flags["--max-path"] + "]"
	}
	var rules, errors bytes.Buffer
	dir := t.TempDir()
	must(gxl.WriteSystem(&rules, sys))
	must(gxl.WriteGraphs(&errors, read(flags["--errors"])))
	must(os.WriteFile(filepath.Join(dir, "rules.xml"), rules.Bytes(), 0o600))
	must(os.WriteFile(filepath.Join(dir, "errors.xml"), errors.Bytes(), 0o600))
	cmd := exec.Command(program, "--scn=backw", "rules.xml", "errors.xml", flags["--order"], "m="+strings.ReplaceAll(flags["--matching"], "-", ""))
	cmd.Dir = dir
	must(cmd.Run())
	return read(filepath.Join(dir, "ErrorGraphs.xml"))
}
