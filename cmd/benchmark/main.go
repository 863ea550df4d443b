// Benchmark times whole hypercover processes and prints the tables of
// docs/performance.md. Run it from the top of the checkout:
//
//	go run ./cmd/benchmark [WORD]
//
// WORD keeps only the cases whose name has it; "cubicle/", "protocols/", "hard/",
// "explore", "nets/", "verify/" and "cores/" each pick one table, and "/" all of those but explore.
// If UNCOVER names Uncover's binary, or CUBICLE names Cubicle's, with
// its folder of examples beside it, that is run too; otherwise the comparison is with recorded times.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

func main() {
	if err := run(strings.Join(os.Args[1:], " ")); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

// bench is one run of the benchmark.
type bench struct {
	scratch, hypercover, uncover, cubicle, word string
}

func run(word string) error {
	scratch, err := os.MkdirTemp("", "hypercover-benchmark")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	b := bench{scratch, filepath.Join(scratch, "hypercover.exe"), os.Getenv("UNCOVER"), os.Getenv("CUBICLE"), word}
	if out, err := exec.Command("go", "build", "-o", b.hypercover, "./cmd/hypercover").CombinedOutput(); err != nil {
		return fmt.Errorf("building the command, which needs the top of the checkout as the current folder: %w\n%s", err, out)
	}
	cases, err := b.basisCases()
	if err != nil {
		return err
	}
	fmt.Printf("%s, %s/%s, %d cores. ", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, peer := range [][2]string{{"Uncover", b.uncover}, {"Cubicle", b.cubicle}} {
		if peer[1] == "" {
			fmt.Printf("%s is not set, so %s's times are recorded ones, from another machine.\n", strings.ToUpper(peer[0]), peer[0])
		} else {
			fmt.Println(peer[0], "was run on this machine.")
		}
	}
	return errors.Join(b.basisTable(cases), b.scalingTable(cases), b.checkTable(cases), b.orderTable(cases), b.cubicleTable(), b.protocolTable(),
		b.hardTable(), b.exploreTable(), b.netTable(), b.verifyTable(cases), b.coresTable())
}

// table prints its head before its first row, so that one without rows is left out.
type table struct{ head string }

func (t *table) row(format string, cells ...any) {
	if t.head != "" {
		fmt.Println("\n" + t.head)
		t.head = ""
	}
	fmt.Printf("| "+format+" |\n", cells...)
}

func (b bench) basisTable(cases []testCase) error {
	table := table{head: "| `basis --json` | graphs | time | memory | Uncover | its memory | times faster |\n|---|--:|--:|--:|--:|--:|--:|"}
	for _, c := range cases {
		if !strings.Contains(c.Name, b.word) {
			continue
		}
		ours, outcome, err := b.measureHypercover("basis", c.Args)
		if err != nil {
			return err
		}
		if c.Size > 0 && outcome.graphs != c.Size {
			return fmt.Errorf("%s has %d graphs, but should have %d", c.Name, outcome.graphs, c.Size)
		}
		theirs, faster := measurement{time: time.Duration(c.UncoverSeconds * float64(time.Second))}, ""
		if b.uncover != "" && theirs.time > 0 {
			if theirs, err = measure(b.scratch, b.uncover, c.uncoverArgs()); err != nil {
				return err
			}
		}
		if theirs.time > 0 {
			faster = fmt.Sprintf("%.1f", theirs.time.Seconds()/ours.time.Seconds())
		}
		table.row("%s | %d | %s | %s | %s", c.Name, outcome.graphs, ours, theirs, faster)
	}
	return nil
}

func (b bench) scalingTable(cases []testCase) error {
	const name = "firewall-6"
	if !strings.Contains(name, b.word) {
		return nil
	}
	var commands [][]string
	for _, jobs := range []string{"1", "2"} {
		commands = append(commands, append([]string{"basis", "--json", "--jobs", jobs}, find(cases, name).Args...))
	}
	both, err := measureInTurn(b.scratch, b.hypercover, 9, commands...)
	if err == nil {
		fmt.Printf("\n| %s | time | memory |\n|---|--:|--:|\n| `--jobs 1` | %s |\n| `--jobs 2` | %s |\n| times faster | %.2f | |\n",
			name, both[0], both[1], both[0].time.Seconds()/both[1].time.Seconds())
	}
	return err
}

func (b bench) checkTable(cases []testCase) error {
	table := table{head: "| `check --json`, without a bound | verdict | patterns | time | memory |\n|---|---|--:|--:|--:|"}
	for _, c := range checkCases(cases) {
		if !strings.Contains(c.Name, b.word) {
			continue
		}
		ours, outcome, err := b.measureHypercover("check", append(c.Args, "--max-path", "none"))
		if err != nil {
			return err
		}
		patterns := ""
		if outcome.verdict == "safe" {
			patterns = fmt.Sprint(outcome.graphs)
		}
		table.row("%s | %s | %s | %s", c.Name, outcome.verdict, patterns, ours)
	}
	return nil
}
