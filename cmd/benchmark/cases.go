package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// testCase is a model with its flags, as the corpus lists them.
type testCase struct {
	Name           string
	Args           []string
	Size           int     // 0 if not known
	UncoverSeconds float64 `json:"uncover_seconds"` // 0 if Uncover does not finish, or was not tried
}

func find(cases []testCase, name string) testCase {
	if i := slices.IndexFunc(cases, func(c testCase) bool { return c.Name == name }); i >= 0 {
		return testCase{name, slices.Clone(cases[i].Args), cases[i].Size, cases[i].UncoverSeconds}
	}
	return testCase{Name: name}
}

func absolute(path ...string) string {
	whole, _ := filepath.Abs(filepath.Join(path...)) // fails only without a current folder
	return whole
}

func (b bench) basisCases() ([]testCase, error) {
	all, err := readCases[testCase]("")
	if err != nil {
		return nil, err
	}
	var cases []testCase
	for _, name := range []string{"leader-election", "termination-faulty", "termination-correct", "rights", "server-5", "server-6",
		"firewall-4", "firewall-5", "bakery-4", "burns", "bakery-forall"} {
		c := find(all, name)
		for i, arg := range c.Args {
			if strings.Contains(arg, "/") {
				c.Args[i] = inCorpus(arg)
			}
		}
		cases = append(cases, c)
	}
	leader, errors := filepath.Join(b.scratch, "leader.gtxl"), filepath.Join(b.scratch, "leader-errors.gxl")
	if out, err := exec.Command(b.hypercover, "convert", absolute("examples", "leader_election.lua"), leader, "-D", "n=10").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("converting the leader election: %w\n%s", err, out)
	}
	firewall := func(path string) []string { return append(find(cases, "firewall-5").Args, "--max-path", path) }
	return append(cases,
		testCase{"leader-election-10", []string{leader, "--errors", errors, "--order", "minor", "--matching", "conflict-free"}, 451, 35},
		testCase{"firewall-6", firewall("6"), 32313, 0},
		testCase{"firewall-7", firewall("7"), 0, 0}), nil
}

func checkCases(basisCases []testCase) []testCase {
	var cases []testCase
	for _, name := range []string{"bakery-4", "firewall-5", "server-5"} {
		cases = append(cases, testCase{Name: name[:len(name)-2], Args: find(basisCases, name).Args})
	}
	for _, example := range []string{"ticket_lock.lua", "petri_net.lua -D stages=25", "petri_net.lua -D stages=25 -D faulty=true"} {
		args := strings.Fields(example)
		args[0] = absolute("examples", args[0])
		cases = append(cases, testCase{Name: "`" + example + "`", Args: args})
	}
	return cases
}

// uncoverArgs returns Uncover's command line for a case in XML.
func (c testCase) uncoverArgs() []string {
	flag := func(name, otherwise string) string {
		if i := slices.Index(c.Args, name); i >= 0 {
			return c.Args[i+1]
		}
		return otherwise
	}
	order, matching := flag("--order", "subgraph"), "m=cf"
	if order == "subgraph" {
		order += "[" + flag("--max-path", "-") + "]"
	}
	if flag("--matching", "") == "injective" {
		matching = "m=inj"
	}
	return []string{"--scn=backw", c.Args[0], flag("--errors", ""), order, matching}
}
