--- Builders for families of models: graphs of a given shape and size, and
--- templates that stand for one rule or graph for each label of a list.
local hc = require "hypercover"
local strict = require "hypercover.strict"

local build = {}

local most_edges = 1000000

local function check_count(caller, what, n, least)
  if type(n) ~= "number" or n < least or n % 1 ~= 0 or n > most_edges then
    local given = type(n) == "number" and tostring(n) or type(n)
    strict.fail(caller, ("%s must be a whole number from %d to %d; got %s"):format(what, least, most_edges, given))
  end
end

-- One label, a list of them, or none.
local function labels(caller, what, value)
  if type(value) == "string" then
    return { value }
  end
  for i, label in ipairs(strict.list(caller, value or {}, what)) do
    if type(label) ~= "string" then
      strict.fail(caller, ("%s[%d] must be a label; got %s"):format(what, i, type(label)))
    end
  end
  return value or {}
end

---@class hc.Shape
---@field link? string|string[]|false The labels of the edges between neighbours: "E" unless given, none if false.
---@field mark? string|string[]|fun(i: integer): string|string[]|nil The labels of one-node edges on every node.
---@field both? boolean Link neighbours in both directions.
---@field prefix? string The nodes are PREFIX1, PREFIX2 and so on; "n" unless given.

-- Makes n nodes, and the links that connect(link) asks for by calling link(i, j).
local function network(caller, n, shape, connect)
  check_count(caller, "the number of nodes", n, 0)
  if type(shape) == "string" then
    shape = { link = shape }
  end
  shape = strict.options(caller, shape, { "link", "mark", "both", "prefix" }) or {}
  if shape.prefix ~= nil and type(shape.prefix) ~= "string" then
    strict.fail(caller, "prefix must be a string; got " .. type(shape.prefix))
  end

  local nodes, edges = {}, {}
  local function add(list, ends)
    for _, label in ipairs(list) do
      edges[#edges + 1] = { label = label, nodes = ends }
    end
    if #edges > most_edges then
      strict.fail(caller, ("the graph would have more than %d edges; use fewer nodes"):format(most_edges))
    end
  end
  local marks = type(shape.mark) ~= "function" and labels(caller, "mark", shape.mark)
  for i = 1, n do
    nodes[i] = (shape.prefix or "n") .. i
    add(marks or labels(caller, "the result of mark", shape.mark(i)), { nodes[i] })
  end
  local links = labels(caller, "link", shape.link == nil and "E" or shape.link)
  connect(function(i, j)
    add(links, { nodes[i], nodes[j] })
    if shape.both then
      add(links, { nodes[j], nodes[i] })
    end
  end)
  return hc.graph { nodes = nodes, edges = edges }
end

--- Links each of n nodes to the next, and the last to the first.
---@param n integer
---@param shape? hc.Shape|string A string is the label of the links.
---@return hc.Graph
function build.ring(n, shape)
  return network("build.ring", n, shape, function(link)
    for i = 1, n do
      link(i, i % n + 1)
    end
  end)
end

--- Links each of n nodes to the next.
---@param n integer
---@param shape? hc.Shape|string
---@return hc.Graph
function build.line(n, shape)
  return network("build.line", n, shape, function(link)
    for i = 2, n do
      link(i - 1, i)
    end
  end)
end

--- Links the first of n nodes to each of the others.
---@param n integer
---@param shape? hc.Shape|string
---@return hc.Graph
function build.star(n, shape)
  return network("build.star", n, shape, function(link)
    for i = 2, n do
      link(1, i)
    end
  end)
end

--- Fills a tree with n nodes, level by level, and links each parent to its children.
---@param n integer
---@param children integer How many a node has at most.
---@param shape? hc.Shape|string
---@return hc.Graph
function build.tree(n, children, shape)
  check_count("build.tree", "the number of children", children, 1)
  return network("build.tree", n, shape, function(link)
    for i = 2, n do
      link(math.floor((i - 2) / children) + 1, i)
    end
  end)
end

--- Links each of n nodes to every later one.
---@param n integer
---@param shape? hc.Shape|string
---@return hc.Graph
function build.clique(n, shape)
  return network("build.clique", n, shape, function(link)
    for i = 1, n do
      for j = i + 1, n do
        link(i, j)
      end
    end
  end)
end

---@alias hc.Choices table<string, (string|number)[]> The values that each variable takes.

-- Every way to pick one value for each variable, and the variables, sorted. The last one changes fastest.
local function combinations(caller, choices)
  if type(choices) ~= "table" or choices[1] ~= nil then
    strict.fail(caller, 'the choices must give each variable its values, as in { X = { "R", "W" } }')
  end
  local variables = {}
  for variable in pairs(choices) do
    variables[#variables + 1] = tostring(variable)
  end
  table.sort(variables)
  local all = { {} }
  for _, variable in ipairs(variables) do
    local values, longer = strict.list(caller, choices[variable], variable), {}
    for _, picked in ipairs(all) do
      for i, value in ipairs(values) do
        if type(value) ~= "string" and type(value) ~= "number" then
          strict.fail(caller, ("%s[%d] must be a string or a number; got %s"):format(variable, i, type(value)))
        end
        longer[#longer + 1] = setmetatable({ [variable] = tostring(value) }, { __index = picked })
      end
    end
    all = longer
  end
  return all, variables
end

-- Replaces $X and ${X}. In the notation, a value that is a whole label is quoted if it has to be.
local function fill(caller, template, picked, is_notation)
  if type(template) ~= "string" then
    strict.fail(caller, "a template must be a string; got " .. type(template))
  end
  local braced = template:gsub("%$([%w_]+)", "${%1}")
  return (braced:gsub("()%${([%w_]+)}()", function(first, variable, after)
    local value = picked[variable]
    if not value then
      strict.fail(caller, ("the template has $%s, but the choices give it no values"):format(variable))
    end
    local is_label = braced:sub(after, after) == "(" and not braced:sub(first - 1, first - 1):find("[%w_}]")
    if is_notation and is_label and not value:find("^[%w_]+$") then
      return "'" .. value:gsub("['\\]", "\\%0") .. "'"
    end
    return value
  end))
end

--- One rule for each combination of the choices. Values that the name does not mention are added to it.
---@param name string
---@param template string `LEFT => RIGHT`, with variables such as `$X` or `${X}`.
---@param choices hc.Choices
---@param options? { unless?: string[], forall?: string[] } These are templates too.
---@return hc.Rule[]
function build.rules(name, template, choices, options)
  local caller, rules = "build.rules", {}
  options = strict.options(caller, options, { "unless", "forall" }) or {}
  local all, variables = combinations(caller, choices)
  for i, picked in ipairs(all) do
    local full_name, parts = fill(caller, name, picked), { unless = {}, forall = {} }
    for _, variable in ipairs(variables) do
      if not (name .. " "):find("%${?" .. variable:gsub("%p", "%%%0") .. "[^%w_]") then
        full_name = full_name .. " " .. picked[variable]
      end
    end
    for kind, filled in pairs(parts) do
      for k, part in ipairs(labels(caller, kind, options[kind])) do
        filled[k] = fill(caller, part, picked, true)
      end
    end
    rules[i] = hc.rule(full_name, fill(caller, template, picked, true), parts)
  end
  return rules
end

--- One graph for each combination of the choices.
---@param template string
---@param choices hc.Choices
---@return hc.Graph[]
function build.graphs(template, choices)
  local graphs = {}
  for i, picked in ipairs((combinations("build.graphs", choices))) do
    graphs[i] = hc.graph(fill("build.graphs", template, picked, true))
  end
  return graphs
end

--- One graph made of n copies of a template, in which `$i` counts from 1. Nodes of the same name are shared.
---@param n integer
---@param template string
---@return hc.Graph
function build.copies(n, template)
  check_count("build.copies", "the number of copies", n, 0)
  local copies = {}
  for i = 1, n do
    copies[i] = fill("build.copies", template, { i = tostring(i) }, true)
  end
  return hc.graph(table.concat(copies, "\n"))
end

return strict.module("build", build)
