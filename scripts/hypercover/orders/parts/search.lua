-- What the leq of the subgraph and minor orders share: a backtracking
-- search for a place for each edge of a among the edges of b.

---A way to place the edges of a in b, no two on the same edge.
---@class hc.orders.Placing
---@field nodes string[] the nodes of b
---@field edges hc.Edge[] the edges of b
---@field taken table<hc.Edge, true> those that stand for an edge of a
---@field origin table<string, string> for the nodes of these, the node of a that they stand for
---@field bare string[] the nodes of a that have no edge
---@field incident? table<string, hc.Edge[]> free for accept to keep the edges at each node of b

---@class hc.orders.Wish
---@field injective boolean whether only one node of b may stand for a node of a
---@field accept fun(p: hc.orders.Placing): boolean must leave origin as it was, unless it returns true

---Sorts edges so that each touches an earlier one where it can, which prunes early.
---@param edges hc.Edge[]
---@return table<string, true> ends the nodes that have an edge
local function connect_up(edges)
  local ends = {}
  for i = 1, #edges do
    for j = i, #edges do
      local nodes = edges[j].nodes
      if ends[nodes[1] or false] or ends[nodes[#nodes] or false] then
        edges[i], edges[j] = edges[j], edges[i]
        break
      end
    end
    for _, v in ipairs(edges[i].nodes) do ends[v] = true end
  end
  return ends
end

---Whether some placing of the edges of a in b is accepted.
---@param a hc.Graph
---@param b hc.Graph
---@param wish hc.orders.Wish
---@return boolean
return function(a, b, wish)
  if a:size() > b:size() then return false end
  local own, nodes = a:nodes(), b:nodes()
  if #own > #nodes or a:size() - #own > b:size() - #nodes then return false end
  local wanted, needed = a:edges(), {}
  for _, e in ipairs(wanted) do
    needed[e.label] = (needed[e.label] or 0) + 1
    if needed[e.label] > b:count(e.label) then return false end
  end

  local edges, taken, origin, placed, bare = b:edges(), {}, {}, {}, {}
  local placing = { nodes = nodes, edges = edges, taken = taken, origin = origin, bare = bare }
  local ends = connect_up(wanted)
  for _, v in ipairs(own) do
    if not ends[v] then bare[#bare + 1] = v end
  end

  local place_edge
  -- Places the ends of the i-th edge of a, from the k-th on, at those of e.
  local function place_end(i, e, k)
    local v, u = wanted[i].nodes[k], e.nodes[k]
    if not v or not u then return v == u and place_edge(i + 1) end
    if origin[u] then return origin[u] == v and place_end(i, e, k + 1) end
    if wish.injective and placed[v] then return false end
    origin[u], placed[v] = v, true
    if place_end(i, e, k + 1) then return true end
    origin[u], placed[v] = nil, nil
    return false
  end
  function place_edge(i)
    if i > #wanted then return wish.accept(placing) end
    for _, e in ipairs(edges) do
      if e.label == wanted[i].label and not taken[e] then
        taken[e] = true
        if place_end(i, e, 1) then return true end
        taken[e] = nil
      end
    end
    return false
  end
  return place_edge(1)
end
