local hc = require "hypercover"
local t = require "testing"
local g = hc.graph "U(a) O(o) w:W(a,o) W(a,o) x"

t.equal(tostring(g), "U(a) O(o) w:W(a,o) W(a,o) x")
t.equal("<" .. hc.graph "" .. ">", "<>")
t.equal(table.concat(g:nodes(), " "), "a o x")
t.equal(g:size(), 7)
t.equal(g:count "W", 2)
t.equal(g:multiplicity(), 2)
t.equal(hc.graph("E(a,b) E(c,b) E(c,d)"):longest_path(), 3)
t.equal(#g:incident "o", 3)
t.graphs(g:components(), { "U(a) O(o) W(a,o) W(a,o)", "x" })
t.equal(hc.type(g), "graph")
t.equal(hc.type "g", nil)

-- Equality is isomorphism, and the union glues nodes by name.
assert(hc.graph "E(a,b)" == hc.graph "E(y,x)")
assert(hc.graph "E(a,b)" ~= hc.graph "E(a,a)")
assert(g ~= hc.orders.minor)
t.equal(tostring(hc.graph "E(a,b)" + "E(b,c) E(a,b)"), "E(a,b) E(b,c) E(a,b)")
t.equal(tostring("A(a)" + hc.graph "B(a)"), "A(a) B(a)")

-- Tables in and out.
assert(hc.graph { nodes = g:nodes(), edges = g:edges() } == g)
t.equal(tostring(hc.graph { nodes = { 1, "z" }, edges = { { label = "a b", nodes = { 1, 2 } } } }), "'a b'(1,2) z")
t.equal(hc.graph {}:size(), 0)
t.equal(tostring(hc.graph(("A(x)"):gsub("A", "B"))), "B(x)")

-- Every edge has a name, which it keeps in the graphs made from this one.
local names = {}
for i, e in ipairs(g:edges()) do
  names[i] = e.name
  assert(g:delete_edge(e.name) == g:delete_edge(e))
end
t.equal(table.concat(names, " "), "e1 e2 w e3")
t.equal(tostring(g:delete_edge("e1").target:delete_edge("e2").target), "w:W(a,o) W(a,o) x")
t.equal(hc.graph("A(x) e1:B(x)"):edges()[1].name, "e2")
t.equal(tostring(hc.graph("A(x) B(x)"):delete_edge(hc.graph("B(x)"):edges()[1]).target), "A(x)")
local long = hc.graph ""
for i = 1, 50 do
  long = long + ("A(v" .. i .. ")")
end
t.equal(long:delete_edge("e50").target:delete_node("v49").target:count "A", 48)

-- Steps down.
t.equal(tostring(g:delete_node("o").target), "U(a) x")
local wide = hc.graph "e:T(a,b,c) A(a) B(b) C(c)"
t.equal(tostring(wide:contract("e").target), "A(a) B(a) C(a)")
t.equal(tostring(wide:contract("e", { { "a", "c" }, { "b" } }).target), "A(a) B(b) C(a)")
t.equal(#wide:contractions "e", 4)

-- What a script does to a list does not reach the graph.
g:nodes()[1] = "changed"
g:edges()[1].nodes[1] = "changed"
t.equal(g:nodes()[1] .. g:edges()[1].nodes[1], "aa")

t.fails(function() g.name = "x" end) --> a graph cannot be changed
t.fails(function() return g:node() end) --> a graph has no field or method "node"; did you mean "nodes"?
t.fails(function() return g[1] end) --> a graph has no field or method 1
t.fails(function() return g.nodes() end) --> graph:nodes: this is a method: call it with a colon
t.fails(function() return g:edges()[1].lable end) --> an edge has no field "lable"; did you mean "label"?
t.fails(function() setmetatable(g, {}) end) --> table expected
t.fails(function() return hc.grpah end) --> hypercover has no field "grpah"; did you mean "graph"?
t.fails(function() return hc.graph "A(x" end) --> hc.graph:
t.fails(function() return hc.graph "A(x) A(x,y)" end) --> label A has 2 nodes here, but 1 before
t.fails(function() return hc.graph(nil) end) --> the graph must be a graph or its text; got nil
t.fails(function() return hc.graph("A(x)", "B(x)") end) --> too many arguments: "B(x)" is left over
t.fails(function() return hc.graph { "A(x)" } end) --> "A(x)" stands in the graph without a field name
t.fails(function() return hc.graph { edge = {} } end) --> unknown field "edge" in the graph; did you mean "edges"?
t.fails(function() return hc.graph { nodes = { "a", "a" } } end) --> two nodes are named "a"
t.fails(function() return hc.graph { nodes = { "a b" } } end) --> nodes[1] must be a name made of letters
t.fails(function() hc.graph { edges = { { label = "A", nodes = "a" } } } end) --> edges[1].nodes must be a list; got "a"
t.fails(function() return hc.graph { edges = { { label = "\255", nodes = {} } } } end) --> is not UTF-8 text
t.fails(function() return g + "U(a,b)" end) --> a label has one arity
t.fails(function() return g + 1 end) --> the right operand of + must be a graph or its text; got 1
t.fails(function() return g:delete_node "b" end) --> graph:delete_node: the graph has no node "b"
t.fails(function() return g:delete_edge "ww" end) --> no edge named "ww"; did you mean "w"?
t.fails(function() return g:delete_edge() end) --> the edge must be a name or an item of :edges(); got nil
t.fails(function() return g:delete_edge(wide:edges()[2]) end) --> no edge labelled "A" at those nodes
t.fails(function() return g:contract("w", { { "a", "x" } }) end) --> node x is not on the edge w:W(a,o)
t.fails(function() return wide:contract("e", { { "a", "b" }, { "b", "c" } }) end) --> node b is in two blocks
t.fails(function() return hc.graph("e:W(a,b,c,d,e,f,g,h,i,j,k)"):contractions "e" end) --> too many contractions

-- The line is the script's own inside a coroutine too, and pcall sees it.
t.fails(coroutine.wrap(function()
  return hc.graph "=>" --> this is a rule, but a graph belongs here
end))
assert(select(2, pcall(hc.graph, "(")):find "graph%.lua:%d+: hc%.graph: ")

assert(hc.graph { edges = { { label = "Done" } } } == hc.graph "Done()")
