-- The subgraph order (Definition 10 of the paper): a is below b when deleting
-- edges and nodes of b gives a. It equals hc.orders.subgraph, which is faster.
local hc = require "hypercover"
local search = require "hypercover.orders.parts.search"

return hc.order {
  name = "subgraph, in Lua",

  ---@param g hc.Graph
  ---@return hc.Morphism[]
  steps = function(g)
    local down = {}
    for _, e in ipairs(g:edges()) do down[#down + 1] = g:delete_edge(e) end
    for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
    return down
  end,

  -- Once the edges of a have a place, b has enough nodes left for its bare ones.
  ---@param a hc.Graph
  ---@param b hc.Graph
  ---@return boolean
  leq = function(a, b)
    return search(a, b, { injective = true, accept = function() return true end })
  end,
}
