-- The topological minor order, which the paper leaves open: a is below b when
-- deleting edges and nodes of b and dissolving nodes gives a. A node can be
-- dissolved when it has just two edges, both binary and no loops: one of them
-- is contracted.
--
-- It is here to be studied. `hypercover laws topological-minor` shows why the
-- paper's framework does not apply to it.
local hc = require "hypercover"

---@param e hc.Edge
---@return boolean
local function is_link(e)
  return #e.nodes == 2 and e.nodes[1] ~= e.nodes[2]
end

return hc.order {
  name = "topological minor",

  ---@param g hc.Graph
  ---@return hc.Morphism[]
  steps = function(g)
    local down = {}
    for _, e in ipairs(g:edges()) do down[#down + 1] = g:delete_edge(e) end
    for _, v in ipairs(g:nodes()) do
      down[#down + 1] = g:delete_node(v)
      local edges = g:incident(v)
      if #edges == 2 and is_link(edges[1]) and is_link(edges[2]) then
        down[#down + 1] = g:contract(edges[1])
        down[#down + 1] = g:contract(edges[2])
      end
    end
    return down
  end,
}
