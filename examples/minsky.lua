-- A counter machine as a graph system: a trace that leaves the bound.
--
-- The encoding is from the appendix of König and Stückrath, "A General Framework
-- for Well-Structured Graph Transformation Systems" (2014), where it shows that
-- coverability inside a path bound is undecidable.
--
-- A counter is a star with a Unit edge for each unit, so no path has more than two
-- edges. No rule can test for zero. Instead the test always succeeds, and hangs a
-- path of two edges on the counter for one step. If the counter was not zero, that
-- makes a path of three. So the honest runs are just those inside the bound.
--
-- The machine below never reaches "wrong". The graph system does, by cheating at
-- the test, and the trace shows it: `unsafe` speaks of all runs, not only of those
-- inside the bound.
local hc = require "hypercover"

local machine = {
  counters = { c1 = 0, c2 = 0 },
  start = "q0",
  goal = "wrong",
  -- { state, operation, counter, next state }
  { "q0", "inc", "c1", "q1" },
  { "q1", "dec", "c1", "q2" },
  { "q1", "zero", "c1", "wrong" },
  { "q2", "inc", "c2", "q0" },
}

local rules = {}
local function rule(name, text, deletes)
  rules[#rules + 1] = hc.rule(name, text, { deletes = deletes })
end

for _, instruction in ipairs(machine) do
  local from, operation, counter, to = unpack(instruction)
  local name = table.concat(instruction, " ")
  local before, after = ("%s() %s(c)"):format(from, counter), ("%s() %s(c)"):format(to, counter)
  if operation == "inc" then
    rule(name, before .. " => " .. after .. " Unit(c,u)")
  elseif operation == "dec" then
    rule(name, before .. " Unit(c,u) => " .. after, { "u" })
  elseif operation == "zero" then
    local testing = ("%s_testing() %s(c) Unit(c,u) Unit(u,v)"):format(to, counter)
    rule(name, before .. " => " .. testing)
    rule(name .. ", clear up", testing .. " => " .. after, { "u", "v" })
  else
    error("unknown operation " .. operation .. "; use inc, dec or zero")
  end
end

local start = { machine.start .. "()" }
for counter, value in pairs(machine.counters) do
  start[#start + 1] = ("%s(%s)"):format(counter, counter)
  for i = 1, value do
    start[#start + 1] = ("Unit(%s,%s_%d)"):format(counter, counter, i)
  end
end

return hc.system {
  name = "counter machine",
  matching = "injective",
  bound = { path = 2 },
  rules = rules,
  initial = { table.concat(start, " ") },
  errors = { machine.goal .. "()" },
}
