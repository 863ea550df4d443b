package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/search"
)

// eachKind tests one small case for each order or condition, verdict and kind of file that the corpus has.
// The tests of examples and export/luamodel take all its cases through the engine and the formats.
func eachKind(t *testing.T, test func(*testing.T, enginetest.Case)) {
	const quickCase = 110
	t.Parallel()
	seen := map[string]bool{}
	for _, c := range enginetest.Cases(t) {
		kinds, known := slices.Concat(c.Uses, c.Verdicts[:1]), len(seen)
		for _, kind := range kinds {
			if c.Size <= quickCase {
				seen[filepath.Ext(c.Args[0])+" "+kind] = true
			}
		}
		if len(seen) > known {
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				test(t, c)
			})
		}
	}
}

func (p *process) hasBasisOf(c enginetest.Case) {
	p.t.Helper()
	r := p.result()
	enginetest.SameGraphs(p.t, r.Basis, enginetest.Expected(p.t, c.Name))
	if !r.Complete || !slices.Contains(c.Verdicts, string(r.Verdict)) {
		p.t.Errorf("verdict %q, complete %v; want one of %q", r.Verdict, r.Complete, c.Verdicts)
	}
}

func (p *process) isConfirmed() {
	p.t.Helper()
	mustMatch(p.t, &hypercover(p.t, statusOK, "verify", writeFile(p.t, resultFile, p.stdout.String())).stdout, `^CONFIRMED  `)
}

func TestCorpusBases(t *testing.T) {
	eachKind(t, func(t *testing.T, c enginetest.Case) {
		p := hypercover(t, statusOK, append([]string{"basis", "--json"}, c.Args...)...)
		p.hasBasisOf(c)
		p.isConfirmed()
	})
}

func TestCorpusVerdicts(t *testing.T) {
	stronger := map[string][]string{"safe-within-bound": {"safe", "unsafe", "unsafe-if-lossy"}, "unsafe-if-lossy": {"unsafe", "safe"}}
	statuses := map[search.Verdict]int{"safe": 0, "unsafe": 1, "safe-within-bound": 4, "unsafe-if-lossy": 5}
	eachKind(t, func(t *testing.T, c enginetest.Case) {
		p := newProcess(t, append([]string{"check", "--json"}, c.Args...)...).start()
		if c.Verdicts[0] == "" {
			mustMatch(t, &p.expect(statusBadInput).stderr, `no initial graph`)
			return
		}
		code, verdict := exitCode(p.Wait()), p.result().Verdict
		allowed := slices.Concat(c.Verdicts, stronger[c.Verdicts[len(c.Verdicts)-1]])
		if !slices.Contains(allowed, string(verdict)) || code != statuses[verdict] {
			t.Errorf("verdict %q with exit status %d; want one of %q", verdict, code, allowed)
		}
		p.isConfirmed()
	})
}

// TestRoundTrip goes to Lua, to GTXL and back to Lua, by the command that convert prints.
func TestRoundTrip(t *testing.T) {
	eachKind(t, func(t *testing.T, c enginetest.Case) {
		dir := t.TempDir()
		first, rules, last := filepath.Join(dir, "first.lua"), filepath.Join(dir, "rules.gtxl"), filepath.Join(dir, "last.lua")
		hypercover(t, statusOK, slices.Concat([]string{"convert"}, c.Args, []string{first})...)
		if p := newProcess(t, "convert", first, rules).start(); slices.Contains(c.Uses, "unless") {
			mustMatch(t, &p.expect(statusBadInput).stderr, `unless`)
			last = first
		} else {
			_, advice, _ := strings.Cut(p.expect(statusOK).stdout.String(), "\n  hypercover ")
			args := strings.Fields(strings.ReplaceAll(advice, "'", ""))[1:]
			hypercover(t, statusOK, slices.Concat([]string{"convert"}, args, []string{last})...)
		}
		hypercover(t, statusOK, "basis", "--json", last).hasBasisOf(c)
	})
}

func TestOutputDoesNotDependOnJobs(t *testing.T) {
	times := regexp.MustCompile(`"\w*(seconds|elapsed)\w*": ?[-+.e0-9]+`)
	chosen := []string{"termination-faulty", "firewall-3", "induced-closure-without-condition"}
	t.Parallel()
	for _, c := range enginetest.Cases(t) {
		if !slices.Contains(chosen, c.Name) {
			continue
		}
		for _, command := range [][]string{{"basis"}, {"basis", "--json"}, {"check", "--json"}} {
			var outputs []string
			for _, jobs := range []string{"1", "5"} {
				p := newProcess(t, slices.Concat(command, c.Args, []string{"--jobs", jobs})...)
				if code := exitCode(p.Run()); code == int(statusBadInput) || p.stdout.Len() == 0 {
					t.Fatalf("%q: exit status %d: %s", p.Args, code, &p.stderr)
				}
				outputs = append(outputs, times.ReplaceAllString(p.stdout.String()+p.stderr.String(), ""))
			}
			if len(slices.Compact(outputs)) > 1 {
				t.Errorf("%s of %s depends on --jobs", command, c.Name)
			}
		}
	}
}

func TestLuaMeansLua(t *testing.T) {
	t.Parallel()
	hypercover(t, statusOK, "run", filepath.Join(enginetest.Corpus(t), "lua", "semantics.lua"))
}
