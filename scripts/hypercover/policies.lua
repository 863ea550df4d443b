--- Ready-made termination policies. A policy is called after each round of the
--- search, and returns nothing to go on, or the reason to stop.
local strict = require "hypercover.strict"

local policies = {}

local function check_limit(name, limit)
  if type(limit) ~= "number" or limit < 0 or limit ~= limit then
    local given = type(limit) == "number" and tostring(limit) or type(limit)
    strict.fail("policies." .. name, "the limit must be a number, 0 or more; got " .. given)
  end
end

local function count(n, noun)
  return ("%s %s%s"):format(n, noun, n == 1 and "" or "s")
end

--- Stops after `limit` rounds.
---@param limit integer
---@return hc.Policy
function policies.max_rounds(limit)
  check_limit("max_rounds", limit)
  return function(search)
    if search.round >= limit then
      return "reached the limit of " .. count(limit, "round")
    end
  end
end

--- Stops once the working set has more than `limit` graphs.
---@param limit integer
---@return hc.Policy
function policies.max_graphs(limit)
  check_limit("max_graphs", limit)
  return function(search)
    if search.size > limit then
      return "the working set has more than " .. count(limit, "graph")
    end
  end
end

--- Stops once a round adds a graph with more than `limit` nodes and edges together.
---@param limit integer
---@return hc.Policy
function policies.max_size(limit)
  check_limit("max_size", limit)
  return function(search)
    for _, g in ipairs(search:added()) do
      if g:size() > limit then
        return ("a graph has more than %s nodes and edges"):format(limit)
      end
    end
  end
end

--- Stops after the first round that ends `limit` seconds or more into the search.
---@param limit number
---@return hc.Policy
function policies.max_seconds(limit)
  check_limit("max_seconds", limit)
  return function(search)
    if search.elapsed >= limit then
      return "reached the limit of " .. count(limit, "second")
    end
  end
end

--- Stops once an initial graph is above a graph of the working set.
---@return hc.Policy
function policies.initial_covered(...)
  if select("#", ...) > 0 then
    strict.fail("policies.initial_covered", "this makes a policy, so call it: policies.initial_covered()")
  end
  return function(search)
    if search:covered() then
      return "an initial graph is covered"
    end
  end
end

-- The policies given to `any` or `all`, one by one or as one list.
local function members(name, ...)
  local list, n = { ... }, select("#", ...)
  if n == 1 and type(list[1]) == "table" then
    list = strict.list(name, list[1], "the argument")
    n = #list
  end
  local copy = {}
  for i = 1, math.max(n, 1) do
    if type(list[i]) ~= "function" then
      strict.fail(name, ("policy %d must be a function; got %s"):format(i, type(list[i])))
    end
    copy[i] = list[i]
  end
  return copy
end

-- Every member sees every round, since a policy may keep counts of its own.
local function ask(list, search)
  local reasons = {}
  for _, policy in ipairs(list) do
    local reason = policy(search)
    if reason and type(reason) ~= "string" then
      strict.fail("policy", "the result must be nothing, or a string, the reason to stop; got " .. type(reason))
    end
    reasons[#reasons + 1] = reason or nil
  end
  return reasons
end

--- Stops when one of the policies would, with the reason of the first that does.
---@param ... hc.Policy|hc.Policy[]
---@return hc.Policy
function policies.any(...)
  local list = members("policies.any", ...)
  return function(search)
    return ask(list, search)[1]
  end
end

--- Stops when all of the policies would in the same round.
---@param ... hc.Policy|hc.Policy[]
---@return hc.Policy
function policies.all(...)
  local list = members("policies.all", ...)
  return function(search)
    local reasons = ask(list, search)
    if #reasons == #list then
      return table.concat(reasons, ", and ")
    end
  end
end

return strict.module("policies", policies)
