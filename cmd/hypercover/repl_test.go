//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hypercover/hypercover/engine/enginetest"
)

// TestREPLInATerminal types into tmux, on a server of the test's own.
func TestREPLInATerminal(t *testing.T) {
	t.Parallel()
	program := enginetest.Program(t, "tmux")
	home, err := os.MkdirTemp("", "repl") // the path of a socket must be short
	if err != nil {
		t.Fatal(err)
	}
	tmux := func(args ...string) string {
		cmd := exec.Command(program, append([]string{"-u", "-f", os.DevNull, "-S", filepath.Join(home, "socket")}, args...)...)
		cmd.Env = append(os.Environ(), "HOME="+home, "XDG_CACHE_HOME="+home, "SHELL=/bin/sh")
		out, _ := cmd.CombinedOutput() // a failure shows in what is awaited
		return string(out)
	}
	defer func() { tmux("kill-server"); _ = os.RemoveAll(home) }()
	await := func(end string) {
		t.Helper()
		for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
			if screen := strings.TrimSpace(tmux("capture-pane", "-p")); strings.HasSuffix(screen, end) {
				return
			} else if time.Now().After(deadline) {
				t.Fatalf("the screen does not end in %q:\n%s", end, screen)
			}
		}
	}
	enter := func(text, end string) {
		t.Helper()
		tmux("set-buffer", text)
		tmux("paste-buffer")
		await(end)
	}
	tmux("new-session", "-d", "-x", "200", "hypercover repl -q; hypercover repl")
	await(">")
	enter("do\n\tx\t= 'a\tb'\nend\nx:byte(2)\n", "\n9\n>")
	enter("hc.gra", "> hc.gra")
	enter("\t", "> hc.graph")
	enter("'A(x)'\n", "\nA(x)\n>")
	enter("print('ready') print(#io.read())\n", "\nready")
	enter("four\n", "\n4\n>")
	enter("#'"+strings.Repeat("x", 5000)+"'\n", "\n5000\n>")
	enter("('\t'):byte() + 1\n", "\n10\n>")
	enter("exit\n", "to leave.\n>")

	// The history has outlived the session.
	tmux("send-keys", "Up", "Up", "Enter")
	await("to leave.\n> ('\u2000'):byte() + 1\n10\n>")
	tmux("send-keys", "Up", "Up", "Up", "Up", "Enter")
	await("\n5000\n>")
}
