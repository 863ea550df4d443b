-- The minor order (Section 4.1 of the paper): a is below b when deleting and
-- contracting gives a. A contraction removes an edge and merges its nodes by any
-- partition. It equals hc.orders.minor, which is faster. A search needs no bound.
local hc = require "hypercover"
local search = require "hypercover.orders.parts.search"

---Follows the edges that are not taken from a node of b, through the nodes with its origin.
---@param p hc.orders.Placing
---@param start string
---@return table<string, true> piece the nodes that contraction can merge with start
---@return string[] border the nodes without an origin that could join them
local function piece_of(p, start)
  local piece, open, border, met = { [start] = true }, { start }, {}, {}
  while #open > 0 do
    local v = table.remove(open)
    for _, e in ipairs(p.incident[v]) do
      if not p.taken[e] then
        for _, u in ipairs(e.nodes) do
          if not p.origin[u] and not met[u] then
            met[u], border[#border + 1] = true, u
          elseif p.origin[u] == p.origin[start] and not piece[u] then
            piece[u], open[#open + 1] = true, u
          end
        end
      end
    end
  end
  return piece, border
end

---Gives further nodes of b an origin, until those that share one are connected.
---@param p hc.orders.Placing
---@return boolean
local function connect(p)
  local first, spare = {}, 0
  for _, v in ipairs(p.nodes) do
    if not p.origin[v] then spare = spare + 1 end
  end
  if spare < #p.bare then return false end
  for _, v in ipairs(p.nodes) do
    local origin = p.origin[v]
    if origin and not first[origin] then
      first[origin] = v
    elseif origin then
      local piece, border = piece_of(p, first[origin])
      if not piece[v] then
        for _, u in ipairs(border) do
          p.origin[u] = origin
          if connect(p) then return true end
          p.origin[u] = nil
        end
        return false
      end
    end
  end
  return true
end

---@param p hc.orders.Placing
---@return boolean
local function contractible(p)
  if not p.incident then
    p.incident = {}
    for _, v in ipairs(p.nodes) do p.incident[v] = {} end
    for _, e in ipairs(p.edges) do
      for _, v in ipairs(e.nodes) do table.insert(p.incident[v], e) end
    end
  end
  return connect(p)
end

return hc.order {
  name = "minor, in Lua",

  ---@param g hc.Graph
  ---@return hc.Morphism[]
  steps = function(g)
    local down = {}
    for _, e in ipairs(g:edges()) do
      down[#down + 1] = g:delete_edge(e)
      for _, contraction in ipairs(g:contractions(e)) do down[#down + 1] = contraction end
    end
    for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
    return down
  end,

  ---@param a hc.Graph
  ---@param b hc.Graph
  ---@return boolean
  leq = function(a, b)
    return search(a, b, { injective = false, accept = contractible })
  end,
}
