package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/hypercover/hypercover/engine/enginetest"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	const model = `local hc = require "hypercover"
return hc.system { name = "café", rules = { hc.rule("öffnen", [[
  Tür(x) => Offen(x)
]]) }, initial = { "Tür(ä)" } }
`
	const errors = "# Fehler\nOffen(x) Tür(y)\nOffen(é)\n"
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			text, err := e.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return text
		}
	}
	check := func(modelName, modelText, errorsText string) string {
		return hypercover(t, statusRefuted, "check", writeFile(t, modelName, modelText), "--errors", writeFile(t, "bad graphs.TXT", errorsText)).stdout.String()
	}
	want := check("m.lua", model, errors)
	got := map[string]string{
		"shebang":    check("m", "#!/usr/bin/env hypercover\n"+model, errors),
		"upper case": check("MY MODEL.LUA", model, errors),
	}
	for name, save := range map[string]func(string) string{
		"byte-order mark":       encoded(unicode.UTF8BOM),
		"UTF-16":                encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 without a mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"code page":             encoded(charmap.Windows1252),
		"CRLF":                  strings.NewReplacer("\n", "\r\n").Replace,
	} {
		got[name] = check("m.lua", save(model), save(errors))
	}
	for name, text := range got {
		if text != want || !strings.Contains(text, "öffnen") {
			t.Errorf("%s gives\n%s\nwant\n%s", name, text, want)
		}
	}
}

func TestLimitsAreRefused(t *testing.T) {
	t.Parallel()
	for pattern, model := range map[string]string{
		`m.lua:1: .*(nest|deep|levels)`:      "return " + strings.Repeat("{", 1_000_000),
		`m.lua:1: .*(large|long|limit|most)`: `return ("x"):rep(2^33)`,
		`m.lua:1: .*(overflow|recursion)`:    `local function f() return 1 + f() end return f()`,
		`m.lua:1: .*1,?000`:                  `return require("hypercover").rule("big", ("A() "):rep(5000) .. "=>")`,
	} {
		mustMatch(t, &hypercover(t, statusBadInput, "check", writeFile(t, "m.lua", model)).stderr, pattern)
	}
	deep := writeFile(t, "m.xml", "<gtxl>"+strings.Repeat("<a>", 100_000))
	mustMatch(t, &hypercover(t, statusBadInput, "check", deep).stderr, `m.xml:1: .*(nest|deep)`)
	huge := writeFile(t, "m.lua", "")
	if err := os.Truncate(huge, 1<<30); err != nil {
		t.Fatal(err)
	}
	mustMatch(t, &hypercover(t, statusBadInput, "check", huge).stderr, `m.lua: .*64 MiB`)
}

func TestLargeModelsWork(t *testing.T) {
	t.Parallel()
	var ring, side strings.Builder
	for i := range 10_000 {
		fmt.Fprintf(&ring, "E(v%d,v%d) ", i, (i+1)%10_000)
	}
	for i := range 11 {
		fmt.Fprintf(&side, "E(x%d,x%d) ", i, i+1)
	}
	model := writeFile(t, "ring.lua", fmt.Sprintf(`local hc = require "hypercover"
return hc.system { matching = "injective", rules = { hc.rule("mark", "%s => %[1]s Bad(x0)") }, initial = { "%s" }, errors = { "Bad(x)" } }`, &side, &ring))
	p := hypercover(t, statusRefuted, "check", model)
	if mustMatch(t, &p.stdout, `and 9,960 more\n +1  mark +\+ Bad\(v\d+\)\n`); p.stdout.Len() > 4000 {
		t.Errorf("the trace takes %d bytes", p.stdout.Len())
	}
	rules := writeFile(t, "rules.lua", `local hc = require "hypercover"
local rules = {}
for i = 1, 1000 do rules[i] = hc.rule("r" .. i, ("A%d(x) => A%d(x)"):format(i, i - 1)) end
return hc.system { rules = rules, errors = { "A0(x)" } }`)
	mustMatch(t, &hypercover(t, statusOK, "basis", rules).stdout, `The basis has 1,001 graphs`)
}

// TestEditedResultsAreRefuted takes each graph out of a basis, and each step out of a trace.
func TestEditedResultsAreRefuted(t *testing.T) {
	t.Parallel()
	for list, p := range map[string]*process{
		"basis": hypercover(t, statusOK, "basis", testModel("counter"), "--json"),
		"trace": hypercover(t, statusRefuted, "check", testModel("counter"), "--json", "-D", "fuelled=true"),
	} {
		var fields map[string]json.RawMessage
		var items []json.RawMessage
		if err := json.Unmarshal(p.stdout.Bytes(), &fields); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(fields[list], &items); err != nil || len(items) != 3 {
			t.Fatalf("%s has %d items, %v", list, len(items), err)
		}
		for i := range items {
			fields[list], _ = json.Marshal(slices.Delete(slices.Clone(items), i, i+1))
			edited, _ := json.Marshal(fields)
			mustMatch(t, &hypercover(t, statusRefuted, "verify", writeFile(t, resultFile, string(edited))).stdout, `^REFUTED  \w`)
		}
	}
}

func TestInstalledCommandStandsAlone(t *testing.T) {
	t.Parallel()
	if !enginetest.Thorough() {
		t.Skip("this compiles everything again, so it runs only with CI=true")
	}
	clone, bin := filepath.Join(t.TempDir(), "clone"), t.TempDir()
	if err := os.CopyFS(clone, withoutDotFiles{os.DirFS(enginetest.Root(t))}); err != nil {
		t.Fatal(err)
	}
	install := exec.Command(enginetest.Program(t, "go"), "install", "./cmd/hypercover")
	install.Dir, install.Env = clone, append(os.Environ(), "GOBIN="+bin)
	if out, err := install.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if err := os.RemoveAll(clone); err != nil {
		t.Fatal(err)
	}
	installed := func(args ...string) *process {
		p := newProcess(t, args...)
		p.Path, p.Dir = filepath.Join(bin, filepath.Base(p.Path)), bin
		return p.start().expect(statusOK)
	}
	model := writeFile(t, "rights.lua", installed("example", "rights").stdout.String())
	mustMatch(t, &installed("check", model).stdout, `^SAFE  `)
}

type withoutDotFiles struct{ fs.FS }

func (w withoutDotFiles) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(w.FS, name)
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), ".") }), err
}
