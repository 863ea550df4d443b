-- Dining philosophers: two who share a fork never eat together. (-D n=3 at the table)
--
-- Dijkstra's problem, modelled as by Delzanno and Stückrath, "Parameterized
-- Verification of Graph Transformation Systems with Whole Neighbourhood
-- Operations" (2014).
--
-- A fork is an edge between two philosophers: Free(p,q) in either direction, or
-- Held(p,q) if q holds it. The basis does not depend on the initial graph, so its
-- twelve graphs answer the question for every seating, not just the round table.
local hc = require "hypercover"

local n = hc.param("n", 3)
assert(n >= 2, "n must be at least 2")

local seats = {}
for i = 1, n do
  seats[i] = ("Thinking(p%d) Free(p%d,p%d)"):format(i, i, i % n + 1)
end

return hc.system {
  name = "dining philosophers",
  matching = "injective", -- forall needs it
  rules = {
    hc.rule("get hungry", "Thinking(p) => Hungry(p)"),
    hc.rule("take left fork", "Hungry(p) Free(q,p) => Hungry(p) Held(q,p)"),
    hc.rule("take right fork", "Hungry(p) Free(p,q) => Hungry(p) Held(q,p)"),
    hc.rule("put fork back", "Hungry(p) Held(q,p) => Hungry(p) Free(q,p)"),
    -- A forall part is applied to all neighbours at once, and the rule applies
    -- only if no edge at p is left unmatched. So p must hold every fork it has.
    hc.rule("eat", "Hungry(p) => Eating(p)", { forall = { "Held(q,p) => Held(q,p)" } }),
    hc.rule("finish", "Eating(p) => Thinking(p)", { forall = { "Held(q,p) => Free(q,p)" } }),
  },
  initial = { table.concat(seats, " ") },
  errors = { "Eating(p) Eating(q) Free(p,q)", "Eating(p) Eating(q) Held(p,q)" },
}
