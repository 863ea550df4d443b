-- The complements function for an order whose steps delete any node, but not every edge.
--
-- An edge at a node that a rule deletes vanishes with it, so adding one to a
-- pushout complement gives another. If no step removes that edge alone, the new
-- complement is minimal too (the paper's proof of Proposition 7).
local hc = require "hypercover"

---Lists every edge that could stand at a lost node, each as a graph.
---@param complement hc.Complement
---@param labels { name: string, arity: integer }[]
---@return hc.Graph[]
local function slots(complement, labels)
  local nodes, found = complement.graph:nodes(), {}
  local function extend(label, ends, dangles)
    if #ends < label.arity then
      for _, v in ipairs(nodes) do
        ends[#ends + 1] = v
        extend(label, ends, dangles or complement.track:node(v) == nil)
        ends[#ends] = nil
      end
    elseif dangles then
      found[#found + 1] = hc.graph { edges = { { label = label.name, nodes = ends } } }
    end
  end
  if #complement:lost() > 0 then
    for _, label in ipairs(labels) do extend(label, {}, false) end
  end
  return found
end

---Whether deleting the lost nodes gives the rule's result. Then all that grows is
---above a graph that the search has already, which spares it the largest families.
---@param complement hc.Complement
---@return boolean
local function is_above_result(complement)
  local rest = complement.graph
  for _, v in ipairs(complement:lost()) do rest = rest:delete_node(v).target end
  return rest == complement.track.target
end

---Adds every combination of edges at the lost nodes that the bound allows.
---@param complement hc.Complement
---@param bound hc.Bound
---@return hc.Graph[]
return function(complement, bound)
  if is_above_result(complement) then return {} end
  local edges, grown = slots(complement, bound.labels), {}
  local multiplicity, path = bound.multiplicity, bound.path
  if #edges > 0 and not multiplicity then
    error("this order needs a bound on multiplicity, or one backward step has infinitely many results; "
      .. "add bound = { multiplicity = 2 } to the model, or pass --max-multiplicity 2", 0)
  end
  -- Not bound:contains: a class given by within may hold a graph, yet not the same graph less an edge.
  local function grow(g, first)
    for i = first, #edges do
      local larger = g + edges[i]
      if larger:multiplicity() <= multiplicity and (not path or larger:longest_path() <= path) then
        grown[#grown + 1] = larger
        grow(larger, i)
      end
    end
  end
  grow(complement.graph, 1)
  return grown
end
