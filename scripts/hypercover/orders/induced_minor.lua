-- The induced minor order, which the paper leaves open: a is below b when
-- deleting nodes of b and contracting edges gives a. No edge is simply deleted.
--
-- A contraction merges all nodes of an edge with two or more ends: with any
-- partition, as for minors, it could merge none and so delete the edge. A loop
-- can be contracted too, and then just vanishes; without that, total pushouts
-- would not preserve the order morphisms. A search needs a bound on multiplicity,
-- but contraction makes edges parallel, so that bound is not downward closed.
local hc = require "hypercover"
local dangling = require "hypercover.orders.parts.dangling"

return hc.order {
  name = "induced minor",

  ---@param g hc.Graph
  ---@return hc.Morphism[]
  steps = function(g)
    local down = {}
    for _, e in ipairs(g:edges()) do
      if #e.nodes >= 2 then down[#down + 1] = g:contract(e) end
    end
    for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
    return down
  end,

  complements = dangling,
}
