local hc = require "hypercover"
local t = require "testing"

assert(hc.orders.subgraph:leq("a b", "E(a,b)") and not hc.orders.induced:leq("a b", "E(a,b)"))
assert(hc.orders.minor:leq("A(x) B(x)", "A(a) E(a,b) B(b)"))
t.graphs(hc.orders.subgraph:minimize { "A(x) B(x)", "A(y)", "A(z)", "C()" }, { "A(x)", "C()" })
t.equal(#hc.orders.minor:steps "E(a,b)", 4)
t.equal(tostring(hc.orders.minor), 'order "minor"')
t.fails(function() return hc.orders.subgraf end) --> hc.orders has no field "subgraf"; did you mean "subgraph"?

local subgraph = require "models.lib.steps_only"
assert(subgraph:leq("a b", "E(a,b)") and not subgraph:leq("E(a,a)", "E(a,b)"))
t.graphs(subgraph:minimize { "A(x) B(x)", "A(y)" }, { "A(x)" })

-- The induced order, whose complements get further edges at the nodes that are lost.
local induced = hc.order {
  name = "induced",
  steps = function(g) return hc.orders.induced:steps(g) end,
  leq = function(a, b) return hc.orders.induced:leq(a, b) end,
  complements = function(c, bound)
    local all = { c }
    for _, v in ipairs(c:lost()) do
      for _, label in ipairs(bound.labels) do
        local edge = { edges = { { label = label.name, nodes = { v } } } }
        for i = 1, #all do
          local grown = edge + hc.graph(all[i]) -- the complement's own items need not come first
          while bound:contains(grown) do
            all[#all + 1], grown = grown, grown + edge
          end
        end
      end
    end
    return all
  end,
}
t.equal(induced.name, "induced (Lua)")
local sys = hc.system {
  bound = { multiplicity = 2 },
  rules = { hc.rule("r", "A(x) y => C(y)") },
  errors = { "C(y)" },
}
t.graphs(sys:with { order = induced }:basis().basis, sys:with { order = "induced" }:basis().basis)
assert(#sys:with { order = induced }:basis().basis > #sys:with { order = subgraph }:basis().basis)

local function steps(fn) return hc.order { name = "o", steps = fn }:steps "A(x)" end
t.fails(function() steps(function() end) end) --> order "o": steps: the result must be a list; got nothing
t.fails(function() steps(function(g) return { g } end) end) --> item 1 of the result must be a morphism
t.fails(function() steps(function() return { hc.morphism "B(x) => x" } end) end) --> starts at "B(x)", not at the graph
t.fails(function() steps(function(g) return { nil, g:delete_node "x" } end) end) --> the result has a hole
t.equal(#steps(function() return { hc.morphism "A(x) => x" } end), 1)
t.fails(function() hc.order { name = "o" } end) --> steps must be a function; got nil
t.fails(function() hc.order { steps = print, leg = print } end) --> did you mean "leq"?
t.fails(function() hc.order { steps = print, leq = function() return 0 end }:leq("", "") end) --> true or false; got 0
local function down(g) return subgraph:steps(g) end
local shrinking = hc.order { steps = down, complements = function() return { "" } end } --> must have all nodes
t.fails(function() sys:with { order = shrinking }:basis() end)

-- A declared order.
local lists = hc.order { keep = { "Secret" }, contract = "Next" }
t.equal(tostring(lists), 'order "keep Secret, contract Next"')
assert(lists:leq("A(x) B(x)", "A(a) Next(a,b) B(b)") and not lists:leq("A(x) B(x)", "A(a) Link(a,b) B(b)"))
assert(lists:leq("A(x)", "A(a) Link(a,a) Secret(b)") and not lists:leq("A(x)", "A(a) Secret(a)"))
t.equal(hc.order { name = "minor", contract = {} }.name, "minor (declared)")
t.fails(function() hc.order { keep = { "A" }, steps = print } end) --> remove steps, or the lists
t.fails(function() hc.order { keep = { "A" }, within = print } end) --> put within into the system's bound
t.fails(function() hc.order { contract = { true } } end) --> contract[1] must be a string
local function under(order, bound)
  local rules = { hc.rule("r", "A(x) E(x,y) => x A(y)") }
  return hc.system { order = order, bound = bound, rules = rules, errors = { "A(x)" } }
end
t.fails(function() hc.system { order = lists, rules = {}, errors = { "Secret(x)" } }:basis() end) --> multiplicity
t.equal(#under(hc.order { keep = { "Absent" } }):basis().basis, 1)
assert(under(hc.order { contract = { "E" } }, { multiplicity = 1 }):basis().warnings[1]:find "multiplicity is ignored")
assert(under(hc.order { keep = { "E" }, contract = { "E" } }):basis().warnings[1]:find "both keeps and contracts E")
local misspelt = under(hc.order { contract = { "e" } }):basis()
assert(misspelt.warnings[1]:find "lists label e, which the system lacks.*did you mean E")
for _, fine in ipairs { { "Absent" }, { "E", "e" }, { "E2" } } do
  assert(not table.concat(under(hc.order { contract = fine }):basis().warnings):find "the order lists")
end
assert(under(lists):source():find 'order = hc.order { keep = { "Secret" }, contract = { "Next" } }')

-- A state that was found with other functions is not believed, though they go by the same name.
local function stopped(model) return model:basis { policy = require("hypercover.policies").max_rounds(2) } end
local function named(like) return hc.order { name = "mine", steps = function(g) return like:steps(g) end } end
local relay = hc.system {
  order = named(hc.orders.subgraph),
  rules = {
    hc.rule("apart", "S() => A(x) E(x,y) B(y)"),
    hc.rule("together", "T() => A(x) B(x)"),
    hc.rule("wait", "U() K() => T()"),
    hc.rule("start", "V() => T() W()"),
    hc.rule("early", "W() => V()"),
  },
  errors = { "A(x) B(x)" },
}
t.fails(function() relay:basis { order = named(hc.orders.minor), resume = stopped(relay) } end) --> does not fit
t.equal(#relay:basis { order = named(hc.orders.subgraph), resume = stopped(relay) }.basis, 5)
local keyless = relay:with { order = "subgraph", bound = { within = function(g) return g:count "K" == 0 end } }
local anything = { within = function() return true end }
t.fails(function() keyless:basis { bound = anything, resume = stopped(keyless) } end) --> does not fit
t.equal(#keyless:basis { resume = stopped(keyless) }.basis, 4)
