package export_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/export/resultjson"
)

// childFolder names the variable by which a test tells a copy of itself where to write.
const childFolder = "EXPORT_TEST_FOLDER"

func child(t *testing.T, folder string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	command.Env = append(os.Environ(), childFolder+"="+folder)
	return command
}

func TestACheckpointSurvivesBeingKilled(t *testing.T) {
	const size = 3000
	if folder := os.Getenv(childFolder); folder != "" {
		for dir, r := open(t, folder), largeResult(size); ; {
			check(t, dir.Checkpoint(r))
			fmt.Println("saved")
		}
	}
	folder := t.TempDir()
	for delay := range 4 {
		command := child(t, folder)
		output, err := command.StdoutPipe()
		check(t, err)
		check(t, command.Start())
		_, err = bufio.NewReader(output).ReadString('\n')
		check(t, err)
		time.Sleep(time.Duration(delay) * time.Millisecond)
		check(t, command.Process.Kill())
		_ = command.Wait() // reports the kill
		r, err := resultjson.Read(filepath.Join(folder, "result.json"))
		if check(t, err); len(r.Basis) != size {
			t.Fatalf("%d graphs were saved", len(r.Basis))
		}
	}
	check(t, open(t, folder).Checkpoint(safeResult()))
	holds(t, folder, "result.json")
}

// A limit on the size of files stands in for a disk that fills up.
func TestAFailedWriteLeavesWholeFilesOnly(t *testing.T) {
	folder := os.Getenv(childFolder)
	if folder == "" {
		if output, err := child(t, t.TempDir()).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}
	t.Setenv("PATH", folder)
	limit := func(size uint64) {
		check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: 1 << 30}))
	}
	defer limit(1 << 30) // for the coverage data
	limit(0)
	_, err := export.OpenDir(folder)
	mentions(t, fmt.Sprint(err), folder, "cannot write")

	limit(8 << 10)
	dir := open(t, folder)
	_, err = dir.Save(t.Context(), safeResult())
	mentions(t, fmt.Sprint(err), "report.html: cannot write")
	mentions(t, fmt.Sprint(dir.Checkpoint(largeResult(1000))), "result.json: cannot write")
	holds(t, folder, "result.json")
	r, err := resultjson.Read(filepath.Join(folder, "result.json"))
	if check(t, err); r.Proof == nil {
		t.Error("the last whole result is gone")
	}
}

func TestWriteFileOnDevicesAndLinks(t *testing.T) {
	write := func(w io.Writer) error {
		_, err := io.WriteString(w, "new")
		return err
	}
	mentions(t, fmt.Sprint(export.WriteFile("/dev/full", write)), "/dev/full", "the disk is full")

	folder := t.TempDir()
	file, link := filepath.Join(folder, "file"), filepath.Join(folder, "link")
	check(t, os.WriteFile(file, nil, 0o600))
	check(t, os.Symlink(file, link))
	check(t, export.WriteFile(link, write))
	info, err := os.Stat(file)
	if check(t, err); read(t, file) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the link's target has mode %v and content %q", info.Mode(), read(t, file))
	}
}

func TestABrokenGraphvizCostsOnlyThePictures(t *testing.T) {
	for script, want := range map[string]string{"echo broken >&2; exit 1": "broken", "exit 0": "drew 0 of", "exec /bin/sleep 600": "the run was stopped"} {
		programs, folder := t.TempDir(), t.TempDir()
		check(t, os.WriteFile(filepath.Join(programs, "dot"), []byte("#!/bin/sh\n"+script), 0o755))
		t.Setenv("PATH", programs)
		ctx, cancel := context.WithCancel(t.Context())
		if want == "the run was stopped" {
			time.AfterFunc(50*time.Millisecond, cancel)
		}
		mentions(t, save(ctx, t, folder, safeResult()), want)
		mentions(t, read(t, filepath.Join(folder, "report.html")), "Busy(x) Hub(y)")
		cancel()
	}
}
