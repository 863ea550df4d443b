-- Leader election on a ring: there are never two leaders. (-D n=3 processes)
--
-- The protocol is Chang and Roberts's. This model of it follows Joshi and König,
-- "Applying the Graph Minor Theorem to the Verification of Graph Transformation
-- Systems" (2008), and is the first row of the table in König and Stückrath's paper.
--
-- Process i is an edge Pi(a,b) from its inbox a to the next process's inbox b,
-- and Mi(a) is a message with its identity in the inbox a.
local hc = require "hypercover"

local n = hc.param("n", 3)
assert(n >= 1, "n must be at least 1")

local rules = {}
local function rule(name, text)
  rules[#rules + 1] = hc.rule(name, text)
end

local ring = {}
for i = 1, n do
  local me, message = "P" .. i .. "(a,b)", "M" .. i
  rule("P" .. i .. " stands for election", me .. " => " .. me .. " " .. message .. "(b)")
  -- A process passes on only the messages of those with a lower number...
  for j = 1, i - 1 do
    rule("P" .. i .. " passes on M" .. j, ("%s M%d(a) => %s M%d(b)"):format(me, j, me, j))
  end
  -- ...so one whose own message comes back has the lowest, and is the leader.
  rule("P" .. i .. " wins", me .. " " .. message .. "(a) => Leader(a,b)")
  -- Anyone may leave. a=b merges the two inboxes, which closes the ring again.
  rule("P" .. i .. " leaves", me .. " => a=b")
  ring[i] = ("P%d(box%d,box%d)"):format(i, i, i % n + 1)
end
rule("the leader leaves", "Leader(a,b) => a=b")

return hc.system {
  name = "leader election",
  -- Under the minor order a pattern also stands for the graphs that contract to
  -- it. So this small error means: two leaders anywhere on a ring of any length.
  order = "minor",
  rules = rules,
  initial = { table.concat(ring, " ") },
  errors = { "Leader(a,b) Leader(b,a)" },
}
