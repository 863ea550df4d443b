local hc = require "hypercover"
local t = require "testing"

local g = hc.graph "e:E(a,b) A(a) c"
local f = g:delete_node "b"
assert(f.source == g)
t.equal(tostring(f), "e:E(a,b) A(a) c => A(a) c")
t.equal(f:node "a", "a")
t.equal(f:node "b", nil)
t.equal(f:edge "e", nil)
t.equal(f:edge(g:edges()[2]), f.target:edges()[1].name)
assert(not f:is_total() and f:is_injective() and f:is_surjective())

-- g * f is g after f.
local second = f.target:delete_node "c"
t.equal(tostring((second * f).target), "A(a)")
assert(second * f == hc.graph("c A(a)"):delete_node("c") * f)
assert(f ~= g:delete_node "c")
t.fails(function() return f * second end) --> fit only the other way round; swap them
t.fails(function() return f * hc.graph("z"):delete_node "z" end) --> g must start where f ends

-- Maps that are left out go by name.
local match = hc.morphism { source = "A(x)", target = "A(p) B(p)", nodes = { x = "p" } }
t.equal(tostring(match), "A(x) => A(x) B(x)  # x to p")
assert(match:is_total() and not match:is_surjective())
assert(hc.morphism { source = "A(x) y", target = "A(x) B(x)" } == hc.morphism "A(x) y => A(x) B(x)")
local swap = hc.morphism { source = "e:A(x) f:A(x)", target = "f:A(x) e:A(x)", edges = { e = "f", f = "e" } }
t.equal(swap:edge "e", "f")
t.equal((swap * swap):edge "e", "e")
t.equal(hc.morphism { source = "e:A(x)", target = "A(x)", edges = {} }:edge "e", nil)

local function mapping(target, nodes, edges)
  return { source = "e:E(a,b)", target = target, nodes = nodes, edges = edges }
end
local straight, twisted, edges = { a = "x", b = "y" }, { a = "y", b = "x" }, { e = "f" }
t.fails(function() hc.morphism(mapping("f:F(x,y)", straight, edges)) end) --> the mapping is no morphism
t.fails(function() hc.morphism(mapping("f:E(x,y)", twisted, edges)) end) --> the mapping is no morphism
t.fails(function() hc.morphism(mapping("f:E(x,y)", { a = "x" }, edges)) end) --> the mapping is no morphism
t.fails(function() hc.morphism(mapping("x", straight)) end) --> nodes: target: the graph has no node "y"
t.fails(function() hc.morphism { source = "a", tagret = "a" } end) --> did you mean "target"?
t.fails(function() hc.morphism { source = "a" } end) --> target must be a graph or its text; got nil

-- A pushout is a rewriting step, and its square commutes.
local r = hc.rule("r", "A(x) => C(x,y)")
local result, comatch, track = hc.pushout(r, match)
assert(result == hc.graph "B(p) C(p,q)")
assert(comatch * r.morphism == track * match)
t.fails(function() hc.pushout(r, f) end) --> f and g must start at one graph

-- Its complements lead back.
local complements = hc.pushout_complements(r, comatch)
t.graphs(complements, { "A(p) B(p)" })
assert(hc.pushout(r, complements[1].match) == result)
assert(complements[1].track.source == complements[1].graph and complements[1].track.target == result)
assert(complements[1] == hc.graph "A(p) B(p)" and hc.graph "A(p)" ~= complements[1])
assert(#complements[1]:edges() == 2 and complements[1]:delete_node("x").source == complements[1])
t.equal(tostring(complements[1] + "D(x)"), "A(x) B(x) D(x)")
local merge = hc.rule("merge", "E(a,b) => a=b")
local onto = hc.morphism { source = merge.rhs, target = "A(v)", nodes = { a = "v" } }
t.graphs(hc.pushout_complements(merge, onto), { "E(a,b) A(a)", "E(a,b) A(b)", "E(a,a) A(a)" })
t.graphs(hc.pushout_complements(merge, onto, "injective"), { "E(a,b) A(a)", "E(a,b) A(b)" })
t.equal(table.concat(hc.pushout_complements("E(a,b) => a", "a => a", "injective")[1]:lost()), "b")
t.fails(function() hc.pushout_complements(r, match) end) --> the co-match must start at the rule's right side
t.fails(function() hc.pushout_complements(r, r.rhs:delete_node "y") end) --> the co-match must be total
