package vm_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/hypercover/hypercover/lua/vm"
)

func TestSandboxRefusesAndNamesTheCure(t *testing.T) {
	dir := folder(t, map[string]string{"inside.lua": "return 1"})
	m := newMachine(t, vm.Config{Dir: dir})
	for _, call := range []string{
		`io.open(path, "w")`, `io.lines(path)`, `io.read()`, `io.write "x"`, `io.popen "true"`, `io.stdout:write "x"`,
		`os.execute "true"`, `os.getenv "PATH"`, `os.remove(path)`, `os.rename(path, path)`, `os.tmpname()`, `os.exit()`,
		`dofile(path)`, `loadfile(path)`, `package.loadlib(path, "f")`, `debug.getregistry()`,
		`local open = io.open; (function() open(path) end)()`, `local io = require "io"; io.stderr:write "x"`, `_G.dofile(path)`,
		`require "io".open(path)`, `package.loaded.os.remove(path)`, `getfenv(print).io.open(path)`,
		`loadstring "return io.open(...)" (path)`, `package.loaded.io = nil; require "io"`,
	} {
		m.wantError(fmt.Sprintf("local path = %q; %s", filepath.Join(dir, "inside.lua"), call), "--allow-io")
	}
	m.wantOutput(`print(channel, _printregs, os.setenv, require "inside", os.clock() >= 0, os.date("!%Y", 0))`,
		"nil\tnil\tnil\t1\ttrue\t1970")
}

// Libraries ask what there is before they use it, and list the functions of the standard tables.
func TestSandboxAnswersFeatureTests(t *testing.T) {
	m := newMachine(t, vm.Config{})
	m.wantOutput(`print(io.open, io.stdout, os.getenv, dofile, loadfile, package.loadlib, debug.getmetatable, debug.getinfo, next(io))`,
		strings.Repeat("nil\t", 8)+"nil")
	m.wantOutput(`local function fail() error "no" end
		print(select(2, xpcall(function() fail() end, debug.traceback)):match "^.-'fail'")`,
		"test.lua:1: no\nstack traceback:\n\t[C]: in function 'error'\n\ttest.lua:1: in function 'fail'")
}

func TestRequireStaysInTheFolder(t *testing.T) {
	root := folder(t, map[string]string{
		"outside.lua": "return 'outside'", "model2/near.lua": "return 'near'",
		"model/a.lua": "return 'a'", "model/sub/b.lua": "return ...", "model/c/init.lua": "return 'c'",
		"model/D.LUA": "return 'D'", "model/library.lua": "return 'from the disk'", "model/bad.lua": "\nx = = 1",
		"model/loop.lua": "require 'loop'",
	})
	dir := filepath.Join(root, "model")
	for link, target := range map[string]string{
		"model/link.lua": "../outside.lua", "model/up": "..", "model/alias.lua": "a.lua", "shortcut": "model",
	} {
		if err := os.Symlink(target, filepath.Join(root, link)); err != nil {
			t.Skip(err)
		}
	}
	t.Chdir(root)
	t.Setenv("LUA_PATH", "./?.lua")

	for _, dir := range []string{dir, "model", "shortcut"} {
		m := newMachine(t, vm.Config{Dir: dir, Builtin: map[string]string{"library": "return 'built in'"}})
		m.wantOutput(`print(require "a", require "sub.b", require "sub/b", require "c", require "D", require "alias", require "library")`,
			"a\tsub.b\tsub/b\tc\tD\ta\tbuilt in")
		for _, name := range []string{"outside", "../outside", "sub/../../outside", "link", "up.outside", "up.model2.near", root + "/outside"} {
			m.wantError(fmt.Sprintf("package.path = %q; require %q", root+"/?.lua;./?.lua", name), "--allow-io")
		}
		m.wantError(`require "libary"`, `did you mean "library"?`)
		m.wantError(`require "bad"`, "bad.lua:2: unexpected symbol")
		m.wantError(`require "loop"`, "loop or previous error")

		for path, allowed := range map[string]bool{
			"a.lua": true, "sub/../a.lua": true, "absent.lua": true,
			"../outside.lua": false, "../model2/near.lua": false, "link.lua": false, "sub": false,
		} {
			if err := m.CheckAccess(dir + "/" + path); (err == nil) != allowed {
				t.Errorf("CheckAccess(%s) = %v", path, err)
			}
		}
	}
	newMachine(t, vm.Config{}).wantError(`require "outside"`, "not found")
	newMachine(t, vm.Config{Dir: dir, FullAccess: true}).wantOutput(
		`package.path = "model2/?.lua;" .. package.path; print(require "a", require "link", require "outside", require "near")`,
		"a\toutside\toutside\tnear")
}

func TestRecordedFilesReplaceTheDisk(t *testing.T) {
	files := map[string]string{"main.lua": `print(require "lib.part")`, "lib/part.lua": "return 'recorded'"}
	dir := folder(t, files)
	m := newMachine(t, vm.Config{Dir: dir})
	if _, err := m.runFile(filepath.Join(dir, "main.lua")); err != nil || !maps.Equal(m.Files(), files) {
		t.Fatalf("recorded %v, error %v", m.Files(), err)
	}
	other := folder(t, map[string]string{"lib/part.lua": "return 'changed'", "extra.lua": ""})
	for _, dir := range []string{"", other} {
		again := newMachine(t, vm.Config{Dir: dir, Files: m.Files()})
		if got, err := again.runFile(filepath.Join(dir, "main.lua")); got != "recorded" || err != nil {
			t.Errorf("printed %q, error %v", got, err)
		}
		again.wantError(`require "extra"`, "not found")
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "#!/usr/bin/env hypercover\nprint([[é\n]] == '\\195\\169\\n')\nerror('here')\n"
	wide := "\xFF\xFE"
	for _, unit := range utf16.Encode([]rune(text)) {
		wide += string([]byte{byte(unit), byte(unit >> 8)})
	}
	for name, content := range map[string]string{
		"plain": text, "marked": "\uFEFF" + text, "crlf": strings.ReplaceAll(text, "\n", "\r\n"),
		"utf16": wide, "legacy": strings.ReplaceAll(text, "é", "\xE9"),
	} {
		dir := folder(t, map[string]string{"my models/model.lua": content})
		path := filepath.Join(dir, "my models", "model.lua")
		var warnings []string
		m := newMachine(t, vm.Config{FullAccess: true, Warn: func(w string) { warnings = append(warnings, w) }})
		check := func(got string, err error) {
			if got != "true" || err == nil || err.Error() != path+":4: here" {
				t.Errorf("%s: printed %q, error %v", name, got, err)
			}
		}
		check(m.runFile(path))
		check(m.run(`require "model"`))
		check(m.run(fmt.Sprintf("dofile %q", path)))
		if (len(warnings) == 1) != (name == "legacy") {
			t.Errorf("%s: warnings %q", name, warnings)
		}
	}
}
