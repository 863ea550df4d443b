local hc = require "hypercover"

return hc.order {
  name = "subgraph, in Lua",
  steps = function(g)
    local down = {}
    for _, e in ipairs(g:edges()) do down[#down + 1] = g:delete_edge(e) end
    for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
    return down
  end,
}
