-- Burns's mutual exclusion, with one shared bit for each process. (-D n=3 processes)
--
-- The algorithm is from Burns and Lynch, "Bounds on Shared Memory for Mutual
-- Exclusion" (1993); the graph model follows a case study of Jan Stückrath's Uncover.
--
--   1  lower the flag
--   2  if a process before this one has its flag up, go to 1
--   3  raise the flag
--   4  if a process before this one has its flag up, go to 1
--   5  wait until all processes after this one have their flags down
--   6  critical section; then lower the flag and go to 1
--
-- Before(p,q) orders each pair of processes, and a test of all others is one step.
local hc = require "hypercover"

local n = hc.param("n", 3)

local rules = {}

-- Set the flag, whatever it was. Not every case arises, and may_idle says that this is no slip.
local function set(from, to, flag)
  for _, old in ipairs { "Down", "Up" } do
    local name = ("line %d: %s to %s"):format(from, old, flag)
    local text = ("Line%d(p) %s(p) => Line%d(p) %s(p)"):format(from, old, to, flag)
    rules[#rules + 1] = hc.rule(name, text, { may_idle = old == flag })
  end
end

-- Go on if every neighbour fits. A forall part that changes nothing is a test:
-- each edge at p has to be matched by one of them, p's own flag included.
local function advance(from, earlier, later)
  local parts = {}
  for i, edges in ipairs { earlier, later, "Down(p)", "Up(p)" } do
    parts[i] = edges .. " => " .. edges
  end
  local text = ("Line%d(p) => Line%d(p)"):format(from, from + 1)
  rules[#rules + 1] = hc.rule(("line %d: go on"):format(from), text, { forall = parts })
end

local function defer(line)
  local text = ("Up(q) Before(q,p) Line%d(p) => Up(q) Before(q,p) Line1(p)"):format(line)
  rules[#rules + 1] = hc.rule(("line %d: start again"):format(line), text)
  advance(line, "Before(q,p) Down(q)", "Before(p,q)")
end

set(1, 2, "Down")
defer(2)
set(3, 4, "Up")
defer(4)
advance(5, "Before(q,p)", "Before(p,q) Down(q)")
set(6, 1, "Down")

local start = {}
for i = 1, n do
  start[#start + 1] = ("Line1(p%d) Down(p%d)"):format(i, i)
  for j = i + 1, n do
    start[#start + 1] = ("Before(p%d,p%d)"):format(i, j)
  end
end

return hc.system {
  name = "Burns's mutual exclusion",
  matching = "injective",
  rules = rules,
  initial = { table.concat(start, " ") },
  errors = { "Line6(p) Line6(q) Before(p,q)" },
}
