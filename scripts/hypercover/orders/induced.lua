-- The induced subgraph order (Definition 11 of the paper): a is below b when
-- deleting nodes of b, with their edges, gives a. It equals hc.orders.induced,
-- which is faster. A search needs a bound on multiplicity.
--
-- It has no leq. A graph has few induced subgraphs, and the search through steps
-- remembers them, which beats a matcher in Lua many times over.
local hc = require "hypercover"
local dangling = require "hypercover.orders.parts.dangling"

return hc.order {
  name = "induced, in Lua",

  ---@param g hc.Graph
  ---@return hc.Morphism[]
  steps = function(g)
    local down = {}
    for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
    return down
  end,

  complements = dangling,
}
