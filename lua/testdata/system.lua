local hc = require "hypercover"
local t = require "testing"

local grow, finish = hc.rule("grow", "A(x) => A(x) E(x,y) A(y)"), hc.rule("finish", "A(x) => B(x)")
local sys = hc.system {
  name = "growth",
  matching = "injective",
  bound = { path = 3 },
  rules = { grow, { finish } },
  initial = "A(a)",
  errors = { "B(x) B(y)", { edges = { { label = "C", nodes = {} } } } },
}
t.equal(sys.name, "growth")
t.equal(sys.order, "subgraph")
t.equal(sys.matching, "injective")
t.equal(sys.bound.path, 3)
t.equal(sys.bound.multiplicity, nil)
t.equal(sys.policy, nil)
assert(#sys.rules == 2 and sys.rules[2] == finish)
t.graphs(sys.errors, { "B(x) B(y)", "C()" })
t.equal(sys.labels[4].name .. sys.labels[4].arity, "E2")
t.equal(tostring(sys:with { rules = finish, initial = { "" }, errors = "B(x)" }), [[
system "growth": subgraph order, injective matching, bound: path 3
  rule     A(x) => B(x)  # "finish"
  initial  (the empty graph)
  error    B(x)]])

-- with makes a copy, and false takes a field away.
local function anything() return true end
local other = sys:with { order = hc.orders.induced, bound = { multiplicity = 1, within = anything }, initial = false }
assert(other.order == hc.orders.induced and other.bound.within == anything and other.bound.path == nil)
t.equal(#other.initial, 0)
t.equal(other:with { bound = false, order = false }.bound.within, nil)
t.equal(sys:with { bound = other.bound }.bound.multiplicity, 1)
t.equal(sys.bound.path, 3)
t.equal(sys:with(setmetatable({}, { __index = { name = "inherited" } })).name, "inherited")

t.graphs(sys:successors "A(a) A(b)", { "A(a) B(b)", "A(a) A(b) E(b,c) A(c)" })
t.graphs(sys:with { rules = { finish } }:predecessors "B(x) B(y)", { "A(x) B(y)" })
t.fails(function() sys:successors "A(a,b)" end) --> label A has 2 nodes here, but 1 in the system

-- A list is read whole or not at all.
local misspelt = ({}).rule
t.fails(function() sys:with { rules = { grow, misspelt, finish } } end) --> rules has a hole: item 2 is nil, but item 3
t.fails(function() sys:with { rules = { [0] = grow, finish } } end) --> rules must be a plain list, but has the key 0
t.fails(function() sys:with { rules = { grow, [1e7] = finish } } end) --> rules has a hole
t.fails(function() sys:with { rules = { grow, errors = {} } } end) --> has the key "errors"
t.fails(function() sys:with { rules = { grow, false } } end) --> rules[2] must be a rule
t.fails(function() sys:with { rules = { "A(x) => B(x)" } } end) --> made by hc.rule("name", "LEFT => RIGHT")
t.fails(function() sys:with { rules = setmetatable({}, { __index = { grow } }) } end) --> only its metatable knows
t.fails(function() sys:with { errors = { misspelt, "A(x)" } } end) --> errors has a hole
t.fails(function() sys:with { initial = { {} } } end) --> initial[1] is an empty table, not a graph
local circle = {}
circle[1] = circle
t.fails(function() sys:with { rules = circle } end) --> does a list contain itself?
assert(hc.system { rules = misspelt, initial = "A(x)", errors = "A(x)" }:basis().warnings[1]:find "no field rules")
t.equal(#hc.system { rules = {}, initial = "A(x)", errors = "A(x)" }:basis().warnings, 0)

t.fails(function() sys.name = "x" end) --> a system cannot be changed; make a new one with :with{ name = ... }
t.fails(function() hc.system() end) --> hc.system: the argument must be a table; got nil
t.fails(function() hc.system { error = {} } end) --> unknown field "error" in the system; did you mean "errors"?
t.fails(function() hc.system { grow } end) --> a rule stands in the system without a field name
t.fails(function() hc.system { order = "minr" } end) --> unknown order "minr"; did you mean "minor"?
t.fails(function() hc.system { order = "mine.lua" } end) --> load it with require
t.fails(function() hc.system { matching = "inj" } end) --> unknown matching "inj"
t.fails(function() hc.system { bound = 4 } end) --> bound must be a table such as { path = 4 }; got 4
t.fails(function() hc.system { bound = { paths = 4 } } end) --> did you mean "path"?
t.fails(function() hc.system { bound = { path = 2.5 } } end) --> bound.path must be a whole number, 0 or more; got 2.5
t.fails(function() hc.system { bound = { path = -1 } } end) --> bound.path must be a whole number
t.fails(function() hc.system { policy = "stop" } end) --> policy must be a function
t.fails(function() hc.system { errors = { "A(x)", "B(" } } end) --> hc.system: errors[2]:
t.fails(function() hc.system { rules = { grow }, errors = "A()" } end) --> but 1 in rule "grow" (line 4)
t.fails(function()
  hc.system { rules = {
    grow,
    hc.rule("clash", "E(x) =>"), --> rule "clash": label E has 1 node here, but 2 in rule "grow" (line 4)
  } }
end)

-- The flags' names change one limit, and a search takes the same changes.
local limited = hc.system {
  rules = { hc.rule("move", "T(x) L(x,y) => L(x,y) T(y)") },
  errors = { "T(x) X(x)" },
  bound = { path = 1, multiplicity = 2 },
}
assert(limited:with { max_path = 3 }.bound.path == 3 and limited:with { max_path = 3 }.bound.multiplicity == 2)
t.equal(limited:with { max_multiplicity = "none" }.bound.multiplicity, nil)
t.graphs(limited:basis { max_path = 2 }.basis, { "T(x) X(x)", "T(a) L(a,x) X(x)", "T(b) L(b,a) L(a,x) X(x)" })
t.equal(#limited:basis().basis, 2)
t.equal(limited:check { initial = "T(a) L(a,b) X(b)", matching = "injective" }.verdict, "unsafe")
t.graphs(limited:search { errors = { "X(x)" } }:working_set(), { "X(x)" })
