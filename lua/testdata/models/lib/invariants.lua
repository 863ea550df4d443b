-- Holds the proof of each model in the arguments against the successors of its initial graph.
local hc = require "hypercover"

local holds, seen = {}, {}

holds["type graph"] = function(invariant, g)
  local anywhere = hc.rule("anywhere", g .. " => " .. g)
  for _, type_graph in ipairs(invariant.graphs) do
    if #anywhere:matches(type_graph) > 0 then return true end
  end
end

function holds.count(invariant, g)
  local sum = 0
  for label, weight in pairs(invariant.weights) do sum = sum + weight * g:count(label) end
  return sum <= invariant.limit
end

for _, path in ipairs { ... } do
  local model = hc.load(path)
  local proof = model:check().proof
  for _, g in ipairs(model:successors(model.initial[1])) do
    for _, pattern in ipairs(proof.patterns) do assert(not hc.orders[proof.order]:leq(pattern, g)) end
    for _, invariant in ipairs(proof.invariants) do
      assert(holds[invariant.kind](invariant, g), path)
      seen[invariant.kind] = true
    end
  end
end
assert(seen["type graph"] and seen.count)
