package main

import (
	"os"
	"path/filepath"
	"strings"
)

// The orders of the table that do not ship as files.
const (
	keepNothing = `return require("hypercover").order { keep = {} }`
	keepA       = `return require("hypercover").order { keep = { "A" } }`

	// The leader election's marks are left out, so that the order is not simply found to be the minor order.
	contractRing = `local links = { "Leader" }
for i = 1, 10 do links[#links + 1] = "P" .. i end
return require("hypercover").order { contract = links }`

	stepsOnly = `return require("hypercover").order { steps = function(g)
  local down = {}
  for _, e in ipairs(g:edges()) do down[#down + 1] = g:delete_edge(e) end
  for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
  return down
end }`

	// No declared order has these steps, so they take the literal step.
	weakening = `local hc = require "hypercover"
return hc.order { steps = function(g)
  local down = hc.orders.subgraph:steps(g)
  for _, e in ipairs(g:edges()) do
    if e.label == "Untrusted" then
      local less = g:delete_edge(e)
      down[#down + 1] = hc.morphism { source = less.target, target = less.target + ("Trusted(" .. e.nodes[1] .. ")") } * less
    end
  end
  return down
end }`
)

// orderCase is a case of the basis table, or an example, under an order that is not built in.
type orderCase struct {
	testCase
	form   string
	script string // the order's text, or the name of one that ships
}

func orderCases(cases []testCase) []orderCase {
	example := func(name, file string, flags ...string) testCase {
		return testCase{Name: name, Args: append([]string{absolute("examples", file)}, flags...)}
	}
	firewall := example("firewall-3", "firewall.lua", "--max-path", "3")
	return []orderCase{
		{find(cases, "firewall-6"), "declared, `keep = {}`", keepNothing},
		{example("transitive-closure", "transitive_closure.lua", "--max-path", "3", "--max-multiplicity", "1"), "declared, `keep` of all", keepA},
		{find(cases, "leader-election-10"), "declared, `contract` of some", contractRing},
		{firewall, "steps and `leq`", "subgraph"},
		{firewall, "steps alone", stepsOnly},
		{firewall, "steps that rename a label", weakening},
		{find(cases, "leader-election"), "steps and `leq`", "minor"},
		{find(cases, "termination-faulty"), "steps and `leq`", "minor"},
		{find(cases, "termination-correct"), "steps and `leq`", "minor"},
	}
}

// orderTable compares each order with the built-in one that its case has.
func (b bench) orderTable(cases []testCase) error {
	table := table{head: "| `basis --json` | order | time | memory | built in | its memory | times slower |\n|---|---|--:|--:|--:|--:|--:|"}
	for _, c := range orderCases(cases) {
		if !strings.Contains(c.Name+" "+c.form, b.word) {
			continue
		}
		file := absolute("scripts", "hypercover", "orders", c.script+".lua")
		if strings.Contains(c.script, "return") {
			file = filepath.Join(b.scratch, "order.lua")
			if err := os.WriteFile(file, []byte(c.script), 0o600); err != nil {
				return err
			}
		}
		builtin := append([]string{"basis", "--json"}, c.Args...)
		both, err := measureInTurn(b.scratch, b.hypercover, 5, append(builtin[:len(builtin):len(builtin)], "--order", file), builtin)
		if err != nil {
			return err
		}
		table.row("%s | %s | %s | %s | %.1f", c.Name, c.form, both[0], both[1], both[0].time.Seconds()/both[1].time.Seconds())
	}
	return nil
}
