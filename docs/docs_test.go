// Package docs_test runs the manual.
//
// A console block holds "$ command" lines, each followed by what it prints, if that
// is to be compared. A line "..." skips lines, and "..." within a line matches anything.
// A lua block is run, and also saved if its first line is a comment with a file name.
package docs_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
)

var (
	block    = regexp.MustCompile("(?ms)^```(console|lua)\n(.*?)^```$")
	fileName = regexp.MustCompile(`^-- (\S+\.lua)\n`)
	rendered = regexp.MustCompile(`\.(svg|png|pdf)\b|\b(gv2gxl|gxl2gv)\b`)
	link     = regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`)
)

func pages(t *testing.T) map[string]string {
	paths, _ := filepath.Glob("*.md")
	texts := map[string]string{}
	for _, path := range append(paths, filepath.Join("..", "README.md")) {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(data)
	}
	return texts
}

func TestSnippets(t *testing.T) {
	shell, bin := enginetest.Program(t, "sh"), t.TempDir()
	if out, err := exec.Command("go", "build", "-o", bin, "../cmd/hypercover").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for path, text := range pages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../examples")); err != nil {
				t.Fatal(err)
			}
			run := func(command string) (output string, status int) {
				if rendered.MatchString(command) {
					enginetest.Program(t, "dot")
				}
				cmd := exec.Command(shell, "-c", command)
				cmd.Dir, cmd.Env = dir, append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
				out, err := cmd.CombinedOutput()
				if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
					t.Fatal(err)
				}
				return string(out), cmd.ProcessState.ExitCode()
			}
			for _, b := range block.FindAllStringSubmatch(text, -1) {
				if b[1] == "console" {
					runConsole(t, b[2], run)
					continue
				}
				name := "snippet.lua"
				if named := fileName.FindStringSubmatch(b[2]); named != nil {
					name = named[1]
				}
				if err := os.WriteFile(filepath.Join(dir, name), []byte(b[2]), 0o600); err != nil {
					t.Fatal(err)
				}
				if out, status := run("hypercover run " + name); status != 0 {
					t.Errorf("%s\nfails:\n%s", b[2], out)
				}
			}
		})
	}
}

func runConsole(t *testing.T, text string, run func(string) (string, int)) {
	for _, item := range strings.Split("\n"+text, "\n$ ")[1:] {
		command, want, _ := strings.Cut(strings.TrimRight(item, "\n"), "\n")
		got, status := run(command)
		if want == "" && (status == 2 || status > 5) || want != "" && !pattern(want).MatchString(strings.TrimRight(got, "\n")+"\n") {
			t.Errorf("$ %s\nexits with %d and prints\n%s\nbut the page says\n%s", command, status, got, want)
		}
	}
}

func pattern(want string) *regexp.Regexp {
	var b strings.Builder
	for line := range strings.SplitSeq(want, "\n") {
		if line == "..." {
			b.WriteString(`(?:.*\n)*`)
		} else {
			b.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*") + `\n`)
		}
	}
	return regexp.MustCompile(`^` + b.String() + `$`)
}

func TestLinksLeadSomewhere(t *testing.T) {
	all := pages(t)
	for path, text := range all {
		for _, l := range link.FindAllStringSubmatch(block.ReplaceAllString(text, ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), l[1])); err != nil {
				t.Errorf("%s links to %s, which does not exist", path, l[1])
			}
		}
		if readme := filepath.Join("..", "README.md"); path != readme && !strings.Contains(all[readme], "(docs/"+path+")") {
			t.Errorf("the README does not list %s", path)
		}
	}
}
