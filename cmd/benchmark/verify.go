package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// searchAndVerify measures a command on one core, and then verify on its result, unless that is unknown. A refutation is an error.
func (b bench) searchAndVerify(command string, args []string) (searching, verifying measurement, o outcome, err error) {
	if searching, o, err = b.measureHypercover(command, slices.Concat(args, []string{"--jobs", "1"})); err != nil || o.verdict == "unknown" {
		return searching.byCPU(), verifying, o, err
	}
	result := filepath.Join(b.scratch, "result.json")
	if err = os.Rename(filepath.Join(b.scratch, "output"), result); err == nil {
		verifying, err = measure(b.scratch, b.hypercover, []string{"verify", result, "--jobs", "1"})
	}
	return searching.byCPU(), verifying.byCPU(), o, err
}

func (b bench) verifyTable(cases []testCase) error {
	table := table{head: "| CPU time, `--jobs 1` | `basis` | memory | `verify` | memory | times as long |\n|---|--:|--:|--:|--:|--:|"}
	for _, c := range append(slices.Clone(cases), testCase{Name: "wide-right-side", Args: []string{inCorpus("hard", "wide-right-side.lua")}}) {
		if !strings.Contains("verify/"+c.Name, b.word) {
			continue
		}
		searching, verifying, _, err := b.searchAndVerify("basis", c.Args)
		if err != nil {
			return err
		}
		table.row("%s | %s | %s | %.1f", c.Name, searching, verifying, verifying.time.Seconds()/searching.time.Seconds())
	}
	return nil
}

func (b bench) netTable() error {
	cases, err := readCases[struct {
		Args    []string
		Verdict string
	}]("nets")
	table := table{head: "| CPU time, `--jobs 1` | verdict | `check` | memory | `verify` | memory |\n|---|---|--:|--:|--:|--:|"}
	for _, c := range cases {
		if !strings.Contains("nets/"+c.Args[0], b.word) {
			continue
		}
		checking, verifying, o, err := b.searchAndVerify("check", []string{inCorpus("nets", c.Args[0])})
		if err != nil {
			return err
		} else if o.verdict != c.Verdict {
			return fmt.Errorf("%s is %s, but should be %s", c.Args[0], o.verdict, c.Verdict)
		}
		table.row("%s | %s | %s | %s", strings.TrimSuffix(c.Args[0], ".lua"), o.verdict, checking, verifying)
	}
	return err
}

// hardTable checks the corpus's hard models, one family at three sizes, and FLASH with data.
func (b bench) hardTable() error {
	cases, err := readCases[testCase]("hard")
	cases = append(cases,
		testCase{Args: []string{"many-parts.lua", "-D", "k=40"}}, testCase{Args: []string{"many-parts.lua", "-D", "k=20"}},
		testCase{Args: []string{"../cubicle/flash_enum.lua", "--timeout", "1m"}})
	slices.SortStableFunc(cases, func(a, b testCase) int { return slices.Compare(a.Args, b.Args) })
	table := table{head: "| CPU time, `--jobs 1` | verdict | `check` | memory | `verify` | memory |\n|---|---|--:|--:|--:|--:|"}
	for _, c := range cases {
		name := strings.Join(append([]string{filepath.Base(c.Args[0])}, c.Args[1:]...), " ")
		if !strings.Contains("hard/"+name, b.word) {
			continue
		}
		checking, verifying, o, err := b.searchAndVerify("check", slices.Concat([]string{inCorpus("hard", c.Args[0]), "--timeout", patience}, c.Args[1:]))
		if err != nil {
			return err
		}
		table.row("`%s` | %s | %s | %s", name, o.verdict, checking, verifying)
	}
	return err
}

// coresTable times long checks: three that the search by patterns decides, and two that the directed search does.
func (b bench) coresTable() error {
	table := table{head: "| `check --json` | `--jobs 1` | memory | `--jobs 2` | memory | times faster |\n|---|--:|--:|--:|--:|--:|"}
	for _, c := range []testCase{
		{Name: "firewire-tree", Args: []string{inCorpus("protocols", "firewire-tree.lua")}},
		{Name: "flash_enum", Args: []string{inCorpus("cubicle", "flash_enum.lua")}},
		{Name: "red-black", Args: []string{inCorpus("hard", "red-black.lua")}},
		{Name: "bfc-boop-2", Args: []string{inCorpus("nets", "bfc-boop-2.lua")}},
		{Name: "`petri_net.lua -D stages=100 -D faulty=true`", Args: []string{absolute("examples", "petri_net.lua"), "-D", "stages=100", "-D", "faulty=true"}},
	} {
		if !strings.Contains("cores/"+c.Name, b.word) {
			continue
		}
		command := func(jobs string) []string { return append([]string{"check", "--json", "--jobs", jobs}, c.Args...) }
		both, err := measureInTurn(b.scratch, b.hypercover, 5, command("1"), command("2"))
		if err != nil {
			return err
		}
		table.row("%s | %s | %s | %.2f", c.Name, both[0], both[1], both[0].time.Seconds()/both[1].time.Seconds())
	}
	return nil
}
