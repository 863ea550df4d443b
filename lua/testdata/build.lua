local build = require "hypercover.build"
local hc = require "hypercover"
local t = require "testing"

t.equal(tostring(build.ring(3)), "E(n1,n2) E(n2,n3) E(n3,n1)")
t.equal(tostring(build.ring(1, "next one")), "'next one'(n1,n1)")
t.equal(build.ring(0):size(), 0)
t.equal(tostring(build.line(2, { both = true, prefix = "p", mark = { "A", "B" } })),
  "A(p1) B(p1) A(p2) B(p2) E(p1,p2) E(p2,p1)")
t.equal(tostring(build.star(3, { mark = function(i) return i == 1 and "Hub" end })), "Hub(n1) E(n1,n2) E(n1,n3)")
t.equal(tostring(build.tree(5, 2)), "E(n1,n2) E(n1,n3) E(n2,n4) E(n2,n5)")
t.equal(tostring(build.clique(3, { link = false })), "n1 n2 n3")
t.equal(build.clique(5, { link = { "E", "F" } }):size(), 25)
t.equal(build.ring(10000, { mark = "Idle" }):size(), 30000)
t.equal(tostring(build.copies(2, "Has(p$i,lock) # a comment")), "Has(p1,lock) Has(p2,lock)")

local rules = build.rules("give $X", "U(u) O(o) => U(u) O(o) $X(u,o)", { X = { "R", "it's" } }, { unless = "$X(u,o)" })
t.equal(#rules, 2)
assert(rules[1] == hc.rule("give R", "U(u) O(o) => U(u) O(o) R(u,o)", { unless = "R(u,o)" }))
t.equal(rules[2].name .. rules[2].unless[1], [[give it's'it\'s'(u,o)]])
local names = {}
for i, r in ipairs(build.rules("step", "${X}_at$Y(p) => Done(p)", { Y = { 1, 2 }, X = { "A", "B" } })) do
  names[i] = r.name .. ": " .. r.lhs
end
t.equal(table.concat(names, "; "), "step A 1: A_at1(p); step A 2: A_at2(p); step B 1: B_at1(p); step B 2: B_at2(p)")
t.graphs(build.graphs("$X(a) $X(b)", { X = { "R", "W" } }), { "R(a) R(b)", "W(a) W(b)" })

t.fails(function() return build.ring(-1) end) --> build.ring: the number of nodes must be a whole number
t.fails(function() return build.rign(3) end) --> build has no field "rign"; did you mean "ring"?
t.fails(function() build.line(3, { links = "E" }) end) --> build.line: unknown field "links" in the options
t.fails(function() build.line(3, { link = { 1 } }) end) --> link[1] must be a label; got number
t.fails(function() build.line(3, { mark = "E" }) end) --> a label has one arity
t.fails(function() build.tree(3) end) --> the number of children must be a whole number
t.fails(function() return build.rules("r", "$X(a) ->", { X = { "A" } }) end) --> rule "r A":
t.fails(function() build.rules("r", "$Y(a) =>", { X = { "A" } }) end) --> the template has $Y, but the choices
t.fails(function() build.rules("r", "$X(a) =>", { "A" }) end) --> the choices must give each variable its values
t.fails(function() build.rules("r", "$X(a) =>", { X = { nil, "A" } }) end) --> X has a hole
