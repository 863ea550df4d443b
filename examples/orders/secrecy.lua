-- The subgraph order, except that a Secret mark goes only with its node. So a
-- rule's unless = { "Secret(f)" } is exact, as under the induced order, while
-- all other edges can still be deleted and the basis stays small. It shows the
-- general form of an order: hc.order { keep = { "Secret" } } has the same steps.
--
--   hypercover laws examples/orders/secrecy.lua --model examples/orders/files.lua
local hc = require "hypercover"

local function marks(g, v)
  local n = 0
  for _, e in ipairs(g:incident(v)) do
    if e.label == "Secret" then n = n + 1 end
  end
  return n
end

return hc.order {
  name = "secrecy",

  steps = function(g)
    local down = {}
    for _, e in ipairs(g:edges()) do
      if e.label ~= "Secret" then down[#down + 1] = g:delete_edge(e) end
    end
    for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
    return down
  end,

  -- The class Q: no node has two marks. Nodes with 1, 2, 3, ... marks would be
  -- infinitely many graphs of which none is below another.
  within = function(g)
    for _, v in ipairs(g:nodes()) do
      if marks(g, v) > 1 then return false end
    end
    return true
  end,

  -- A node that a rule deletes may have had a mark, which no step takes away.
  complements = function(complement)
    local all = { complement.graph }
    for _, v in ipairs(complement:lost()) do
      if marks(complement.graph, v) == 0 then
        for i = 1, #all do all[#all + 1] = all[i] + ("Secret(" .. v .. ")") end
      end
    end
    return all
  end,
}
