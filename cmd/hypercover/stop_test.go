//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	ossignal "os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/search"
)

// announced is a model that says when it is at its point of interest.
func announced(t *testing.T, rest string) string {
	return writeFile(t, "model.lua", `local hc = require "hypercover"`+"\n"+rest)
}

// startUntil starts the process and waits until a line of the stream starts with text.
func (p *process) startUntil(stream *io.Writer, text string) *process {
	p.t.Helper()
	reader, writer := io.Pipe()
	*stream = io.MultiWriter(*stream, writer)
	p.t.Cleanup(func() { _ = writer.Close() })
	guard := time.AfterFunc(hangGuard, func() { _ = writer.Close() })
	defer guard.Stop()
	p.start()
	for lines := bufio.NewScanner(reader); lines.Scan(); {
		if strings.HasPrefix(lines.Text(), text) {
			go func() { _, _ = io.Copy(io.Discard, reader) }()
			return p
		}
	}
	p.t.Fatalf("%q never said %q", p.Args, text)
	return nil
}

func (p *process) signal(s syscall.Signal) *process {
	p.t.Helper()
	if err := p.Process.Signal(s); err != nil {
		p.t.Fatal(err)
	}
	return p
}

func (p *process) isUnknown(reason string) *search.Result {
	p.t.Helper()
	r := p.expect(statusStopped).result()
	if r.Verdict != search.Unknown || r.Complete || !strings.Contains(r.Reason, reason) {
		p.t.Errorf("verdict %q, complete %v, reason %q; want unknown because of %s", r.Verdict, r.Complete, r.Reason, reason)
	}
	return r
}

func TestSignalsStopWithAResult(t *testing.T) {
	t.Parallel()
	const endless = `print("now"); while true do pcall(function() while true do end end) end`
	const system = `return hc.system { rules = { hc.rule("r", "T(x) L(x,y) => L(x,y) T(y)") }, initial = { "T(x)" }, errors = { "T(x) X(x)" }, `
	for place, model := range map[string]string{
		"loading":   endless,
		"policy":    system + `policy = function() ` + endless + ` end }`,
		"class":     system + `bound = { within = function() ` + endless + ` end } }`,
		"searching": system + `policy = function(s) if s.round == 2 then print("now") end end }`,
	} {
		for signal, reason := range map[syscall.Signal]string{syscall.SIGINT: "Ctrl-C", syscall.SIGTERM: "SIGTERM", syscall.SIGHUP: "SIGHUP"} {
			if signal == syscall.SIGHUP && ossignal.Ignored(signal) { // the tests run under nohup
				continue
			}
			t.Run(place+" "+reason, func(t *testing.T) {
				t.Parallel()
				out := t.TempDir()
				p := newProcess(t, "basis", announced(t, model), "--json", "--out", out)
				printed := p.startUntil(&p.Stderr, "now").signal(signal).isUnknown(reason)
				if saved := readResult(t, filepath.Join(out, resultFile)); saved.Reason != printed.Reason {
					t.Errorf("the saved result says %q", saved.Reason)
				}
			})
		}
	}
}

func TestNohupOutlivesAHangUp(t *testing.T) {
	t.Parallel()
	p := newProcess(t, "run", announced(t, `print("now") io.read()`))
	p.Path, p.Args = enginetest.Program(t, "nohup"), append([]string{"nohup"}, p.Args...)
	input, err := p.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	p.startUntil(&p.Stdout, "now").signal(syscall.SIGHUP)
	time.Sleep(50 * time.Millisecond)
	_ = input.Close()
	p.expect(statusOK)
}

func TestTimeoutEndsABlockedRead(t *testing.T) {
	t.Parallel()
	pipe := filepath.Join(t.TempDir(), "model.lua")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	newProcess(t, "check", pipe, "--json", "--timeout", "50ms").start().isUnknown("the timeout of 50ms passed")
}

func TestMemoryLimit(t *testing.T) {
	t.Parallel()
	hog := announced(t, `local t = {} for i = 1, math.huge do t[i] = ("x"):rep(10000) .. i end`)
	for _, model := range []string{hog, testModel("chain")} {
		newProcess(t, "basis", model, "--json", "--max-memory", "24MiB").start().isUnknown("the memory limit of 24MiB")
	}
}

func TestKilledSearchResumes(t *testing.T) {
	t.Parallel()
	out, model := t.TempDir(), []string{"basis", testModel("chain"), "--max-path", "8", "--json"}
	// The policy stretches the search, so that it is killed midway on a machine of any speed.
	slow := writeFile(t, "slow.lua", `return function(s) os.execute(s.round < 6 and "sleep 0.3" or "sleep 1") end`)
	p := newProcess(t, append(model, "--out", out, "--policy", slow, "--allow-io")...).start()
	for deadline := time.Now().Add(hangGuard); ; time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(out, resultFile)); err == nil {
			break
		} else if time.Now().After(deadline) {
			t.Fatal("the search never saved itself")
		}
	}
	p.signal(syscall.SIGKILL).expect(-1)
	if r := readResult(t, filepath.Join(out, resultFile)); r.Complete || r.Verdict != search.Unknown || len(r.Basis) < 2 {
		t.Fatalf("the checkpoint has verdict %q and %d graphs", r.Verdict, len(r.Basis))
	}

	want := hypercover(t, statusOK, model...).result()
	for _, args := range [][]string{append(model, "--resume", out), {"basis", "--json", "--resume", filepath.Join(out, resultFile)}} {
		got := hypercover(t, statusOK, args...).result()
		if enginetest.SameGraphs(t, got.Basis, want.Basis); got.Verdict != want.Verdict {
			t.Errorf("verdict %q, want %q", got.Verdict, want.Verdict)
		}
	}
}

func TestClosedPipe(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	for want, args := range map[status][]string{
		statusRefuted: {"check", testModel("counter"), "-D", "fuelled=true", "--out", out, "--json", "--quiet"},
		statusOK:      {"run", announced(t, `while true do print("more") end`)},
	} {
		reader, writer, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		_ = reader.Close()
		p := newProcess(t, args...)
		p.Stdout = writer
		if p.start().expect(want); p.stderr.Len() > 0 {
			t.Errorf("%q complains: %s", args, &p.stderr)
		}
		_ = writer.Close()
	}
	if r := readResult(t, filepath.Join(out, resultFile)); r.Verdict != search.Unsafe {
		t.Errorf("the saved verdict is %q", r.Verdict)
	}
}

func TestFullDisk(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("only Linux has /dev/full")
	}
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = full.Close() }()
	model := testModel("counter")
	for _, args := range [][]string{
		{"check", model, "-q"}, {"basis", model, "--json", "-q"}, {"sweep", model, "--csv", "-q"}, {"draw", model}, {"example", "rights"}, {"--help"},
		{"run", announced(t, `print("x")`)},
	} {
		p := newProcess(t, args...)
		p.Stdout = full
		mustMatch(t, &p.start().expect(statusBadInput).stderr, `^(warning: .*\n)*error: cannot write to standard output: no space left on device\n$`)
	}
}

func TestCtrlCLeavesTheREPLRunning(t *testing.T) {
	t.Parallel()
	p := newProcess(t, "repl")
	p.Stdin = strings.NewReader("x = 41\nprint('now') while true do end\nx + 1\n")
	p.startUntil(&p.Stdout, "now").signal(syscall.SIGINT).expect(statusOK)
	mustMatch(t, &p.stdout, `^now\n42\n$`)
	mustMatch(t, &p.stderr, `Ctrl-C`)
}

func TestInterruptedSweepKeepsItsRows(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	p := newProcess(t, "sweep", testModel("counter"), "-D", "n=1,99,2", "--jobs", "1", "--out", out).start()
	for deadline := time.Now().Add(hangGuard); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(out, "n=1.row.json")); err == nil {
			break
		}
	}
	mustMatch(t, &p.signal(syscall.SIGTERM).expect(statusStopped).stdout, `\n1 +safe +2 .*\n99 +unknown .*\n2 +unknown .*not started`)
}
