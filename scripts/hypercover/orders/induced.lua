-- The induced subgraph order (Definition 11 of the paper): a is below b when
-- deleting nodes of b, with their edges, gives a. It equals hc.orders.induced,
-- which is faster. A search needs a bound on multiplicity.
local hc = require "hypercover"
local dangling = require "hypercover.orders.parts.dangling"
local search = require "hypercover.orders.parts.search"

---Whether every edge of b between nodes that stand for nodes of a is taken.
---@param p hc.orders.Placing
---@return boolean
local function nothing_between(p)
  for _, e in ipairs(p.edges) do
    local between = not p.taken[e]
    for _, v in ipairs(e.nodes) do between = between and p.origin[v] ~= nil end
    if between then return false end
  end
  return true
end

---Finds places for the bare nodes of a from the k-th on, among the nodes of b from the first-th on.
---@param p hc.orders.Placing
---@param k integer
---@param first integer
---@return boolean
local function place_bare(p, k, first)
  if not nothing_between(p) then return false end
  if k > #p.bare then return true end
  for i = first, #p.nodes do
    local v = p.nodes[i]
    if not p.origin[v] then
      p.origin[v] = p.bare[k]
      if place_bare(p, k + 1, i + 1) then return true end
      p.origin[v] = nil
    end
  end
  return false
end

return hc.order {
  name = "induced, in Lua",

  ---@param g hc.Graph
  ---@return hc.Morphism[]
  steps = function(g)
    local down = {}
    for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
    return down
  end,

  ---@param a hc.Graph
  ---@param b hc.Graph
  ---@return boolean
  leq = function(a, b)
    return search(a, b, { injective = true, accept = function(p) return place_bare(p, 1, 1) end })
  end,

  complements = dangling,
}
