package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// patience is the timeout of a check whose verdict may be out of reach.
const patience = "20s"

// readCases reads the cases.json of a folder of the corpus.
func readCases[T any](folder string) (cases []T, err error) {
	data, err := os.ReadFile(inCorpus(folder, "cases.json"))
	if err != nil {
		return nil, fmt.Errorf("the corpus must lie beside the checkout: %w", err)
	}
	err = json.Unmarshal(data, &cases)
	return cases, err
}

func inCorpus(path ...string) string {
	return absolute("..", "shared", "corpus", filepath.Join(path...))
}

// cubicleArgs returns Cubicle's command line for the example that a model of the corpus was translated from.
func (b bench) cubicleArgs(model, flags string) []string {
	examples, name := absolute(filepath.Dir(b.cubicle), "examples"), strings.TrimSuffix(model, ".lua")+".cub"
	file := filepath.Join(examples, name)
	if _, err := os.Stat(file); err != nil {
		file = filepath.Join(examples, "challenges", name)
	}
	return append(strings.Fields("-nocolor "+flags), file)
}

// cubicleTable compares the CPU times of check, on one core and without flags, and of Cubicle with the flags that suit each model.
func (b bench) cubicleTable() error {
	cases, err := readCases[struct {
		Args    []string
		Verdict string
		Flags   string  `json:"cubicle_flags"`
		Seconds float64 `json:"cubicle_seconds"`
	}]("cubicle")
	table := table{head: "| `check --jobs 1` | verdict | CPU time | memory | Cubicle | its memory | its flags | times faster |\n|---|---|--:|--:|--:|--:|---|--:|"}
	var all, slow []float64
	for _, c := range cases {
		if !strings.Contains("cubicle/"+c.Args[0], b.word) {
			continue
		}
		ours, outcome, err := b.measureHypercover("check", []string{inCorpus("cubicle", c.Args[0]), "--jobs", "1"})
		if err != nil {
			return err
		} else if outcome.verdict != c.Verdict {
			return fmt.Errorf("%s is %s, but should be %s", c.Args[0], outcome.verdict, c.Verdict)
		}
		theirs := measurement{cpu: time.Duration(c.Seconds * float64(time.Second))}
		if b.cubicle != "" {
			if theirs, err = measure(b.scratch, b.cubicle, b.cubicleArgs(c.Args[0], "-quiet "+c.Flags)); err != nil {
				return err
			}
			if said, _ := b.output(); !strings.Contains(said, map[string]string{"safe": "is SAFE", "unsafe": "UNSAFE"}[c.Verdict]) {
				return fmt.Errorf("%s should be %s, but Cubicle says:\n%s", c.Args[0], c.Verdict, said)
			}
		}
		faster := theirs.cpu.Seconds() / ours.cpu.Seconds()
		// Which cases are slow goes by the recorded times, so that the list is the same on every machine.
		if all = append(all, faster); c.Seconds > 0.2 {
			slow = append(slow, faster)
		}
		table.row("%s | %s | %s | %s | %s | %.1f", strings.TrimSuffix(c.Args[0], ".lua"), outcome.verdict, ours.byCPU(), theirs.byCPU(), c.Flags, faster)
	}
	if len(all) > 0 {
		table.row("geometric mean of all %d | | | | | | | %.1f", len(all), geometricMean(all))
		table.row("least | | | | | | | %.1f", slices.Min(all))
	}
	if len(slow) > 0 {
		table.row("geometric mean of the %d recorded at over 0.2 s | | | | | | | %.1f", len(slow), geometricMean(slow))
	}
	return err
}

func geometricMean(ratios []float64) float64 {
	sum := 0.0
	for _, r := range ratios {
		sum += math.Log(r)
	}
	return math.Exp(sum / float64(len(ratios)))
}

// protocolTable checks each protocol, with its lemmas only if it is not proved without them, and then its faulty variant.
func (b bench) protocolTable() error {
	cases, err := readCases[struct {
		Model     string
		HasLemmas bool `json:"has_lemmas"`
	}]("protocols")
	table := table{head: "| `check --timeout " + patience + "` | verdict | time | memory | its fault | time | memory |\n|---|---|--:|--:|---|--:|--:|"}
	var sound, faulty []measurement
	for _, c := range cases {
		if !strings.Contains("protocols/"+c.Model, b.word) {
			continue
		}
		args := []string{inCorpus("protocols", c.Model), "--timeout", patience}
		proof, proved, err := b.measureHypercover("check", args)
		if err == nil && proved.verdict == "unknown" && c.HasLemmas {
			proof, proved, err = b.measureHypercover("check", append(args, "-D", "lemmas=true"))
			proved.verdict += ", with lemmas"
		}
		if err != nil {
			return err
		}
		fault, found, err := b.measureHypercover("check", append(args, "-D", "faulty=true"))
		if err != nil {
			return err
		}
		sound, faulty = append(sound, proof), append(faulty, fault)
		table.row("%s | %s | %s | %s | %s", strings.TrimSuffix(c.Model, ".lua"), proved.verdict, proof, found.verdict, fault)
	}
	if len(sound) > 0 {
		table.row("median | | %s | | %s", quantile(sound, len(sound)/2), quantile(faulty, len(faulty)/2))
		table.row("most | | %s | | %s", quantile(sound, len(sound)-1), quantile(faulty, len(faulty)-1))
	}
	return err
}

// exploreTable enumerates German's protocol. The memory for each graph is what the process takes beyond one that stops at the first.
func (b bench) exploreTable() error {
	if !strings.Contains("explore", b.word) {
		return nil
	}
	table := table{head: "| german, enumerated | graphs | time | memory | graphs a second | bytes a graph |\n|---|--:|--:|--:|--:|--:|"}
	row := func(name, program string, args, stop []string, count string) error {
		least, err := measure(b.scratch, program, slices.Concat(stop, args[len(args)-1:]))
		if err != nil {
			return err
		}
		whole, err := measure(b.scratch, program, args)
		if err != nil {
			return err
		}
		said, err := b.output()
		found := regexp.MustCompile(count + `(\d+)`).FindStringSubmatch(said)
		if found == nil {
			return errors.Join(err, fmt.Errorf("%s gave no number of graphs:\n%s", name, said))
		}
		graphs, err := strconv.ParseInt(found[1], 10, 64)
		table.row("%s | %d | %s | %.0f | %d", name, graphs, whole, float64(graphs)/whole.time.Seconds(), (whole.memory-least.memory)/max(graphs, 1))
		return err
	}
	for _, flags := range []string{"--max-nodes 4 --jobs 1", "--max-nodes 4 --jobs 2", "--max-nodes 6 --jobs 1", "--max-nodes 6 --jobs 2"} {
		args := append(strings.Fields("explore --json "+flags), inCorpus("cubicle", "german.lua"))
		if err := row("`explore "+flags+"`", b.hypercover, args, []string{"explore", "--max-states", "1"}, `"states": `); err != nil {
			return err
		}
	}
	if b.cubicle == "" {
		return nil
	}
	const flags = "-brab 4 -only-forward"
	return row("`cubicle "+flags+"`", b.cubicle, b.cubicleArgs("german", flags), strings.Fields(flags+" -max-forward 1"), "Total forward nodes : ")
}
