-- A Petri net from a table: a pipeline of shared buffers. (-D stages=3, -D faulty=true)
--
-- A token is an edge without nodes whose label is its place, so a transition is a
-- rule and coverability of a marking is the question that Hypercover answers. The
-- net is the usual readers and writers, once for each stage; see Murata, "Petri
-- Nets: Properties, Analysis and Applications" (1989).
--
-- `check` proves it by weighted counts, which are the net's place invariants.
local hc = require "hypercover"

-- A marking is a table from places to numbers of tokens.
local function tokens(marking)
  local edges = {}
  for place, count in pairs(marking) do
    edges[#edges + 1] = (place .. "() "):rep(count)
  end
  table.sort(edges)
  return table.concat(edges)
end

local function system(net)
  local rules, errors = {}, {}
  for i, transition in ipairs(net.transitions) do
    rules[i] = hc.rule(transition.name, tokens(transition.take) .. "=> " .. tokens(transition.put))
  end
  for i, marking in ipairs(net.bad) do
    errors[i] = tokens(marking)
  end
  return hc.system {
    name = net.name,
    matching = "injective", -- otherwise one token could pay for two
    rules = rules,
    initial = { tokens(net.marking) },
    errors = errors,
  }
end

-- The net. Jobs arrive without end, and each reads and then writes at every stage.
-- A reader takes one of a stage's three permits, and a writer all of them.
local stages, faulty = hc.param("stages", 3), hc.param("faulty", false)

local net = { name = "pipeline", marking = {}, bad = {}, transitions = {} }
local function transition(name, take, put)
  table.insert(net.transitions, { name = name, take = take, put = put })
end

transition("job arrives", {}, { Queue1 = 1 })
for i = 1, stages do
  local queue, permit, ready = "Queue" .. i, "Permit" .. i, "Ready" .. i
  local reading, writing = "Reading" .. i, "Writing" .. i
  -- The fault: a writer at the last stage leaves one permit behind.
  local all = (faulty and i == stages) and 2 or 3
  net.marking[permit] = 3
  transition("start reading " .. i, { [queue] = 1, [permit] = 1 }, { [reading] = 1 })
  transition("stop reading " .. i, { [reading] = 1 }, { [ready] = 1, [permit] = 1 })
  transition("start writing " .. i, { [ready] = 1, [permit] = all }, { [writing] = 1 })
  transition("stop writing " .. i, { [writing] = 1 }, { ["Queue" .. i + 1] = 1, [permit] = all })
  table.insert(net.bad, { [writing] = 2 })
  table.insert(net.bad, { [writing] = 1, [reading] = 1 })
end

return system(net)
