local hc = require "hypercover"
local t = require "testing"

local r = hc.rule("pass", "Token(p) Link(p,q) => Link(p,q) Token(q)")
t.equal(r.name, "pass")
assert(r.lhs == hc.graph "Token(p) Link(p,q)" and r.rhs == r.morphism.target)
t.equal(tostring(r), 'Token(p) Link(p,q) => Link(p,q) Token(q)  # "pass"')
assert(hc.rule("pass", tostring(r)) == r and hc.rule("pass", r.morphism) == r and hc.rule("other", r) ~= r)

-- Parallel edges give a match each, and apply has the result of each match.
local g = hc.graph "Token(a) one:Link(a,b) two:Link(a,b) Link(a,a)"
local matches, results = r:matches(g), r:apply(g)
t.equal(#matches, 3)
t.equal(#results, 3)
for i, match in ipairs(matches) do
  assert(hc.pushout(r, match) == results[i])
end
t.equal(#r:matches(g, "injective"), 2)
t.equal(r:matches(g, "injective")[1]:node "q", "b")
t.equal(#r:apply "Token(a)", 0)

local close = hc.rule("close", "A(x,y) A(y,z) => A(x,y) A(y,z) A(x,z)", { unless = { hc.graph "A(x,z)" } })
t.equal(close.unless[1], "A(x,z)")
t.equal(#close:matches "A(a,b) A(b,c)", 1)
t.equal(#close:matches "A(a,b) A(b,c) A(a,c)", 0)
assert(tostring(close):find('# "close"; unless A(x,z)', 1, true))

local wake = hc.rule("wake", "Up(x) => Done(x)", { forall = "E(x,y) Asleep(y) => E(x,y) Up(y)" })
t.equal(wake.forall[1], "E(x,y) Asleep(y) => E(x,y) Up(y)")
local sleepers = "Up(a) E(a,b) Asleep(b)"
t.graphs(wake:apply(sleepers, "injective"), { "Done(a) E(a,b) Up(b)" })
assert(wake:matches(sleepers, "injective")[1].source == hc.graph(sleepers))
t.fails(function() hc.pushout(wake, "Up(x) => Up(x)") end) --> f is a rule with forall parts

local function tail_call(text)
  return hc.rule("tail", text) --> rule "tail":
end
t.fails(function() tail_call "A(x" end)
t.fails(function() hc.rule("r", "A(x) -> B(x)") end) --> =>
t.fails(function() hc.rule "A(x) => B(x)" end) --> the name comes first, as in hc.rule("name", "A(x) => B(x)")
t.fails(function() hc.rule("", "=>") end) --> the rule's name is empty
t.fails(function() hc.rule("r", g) end) --> the second argument must be text of the form
t.fails(function() hc.rule("r", "=>", { unles = {} }) end) --> unknown field "unles" in the options; did you mean
t.fails(function() hc.rule("r", "x => x", { "A(x)" }) end) --> "A(x)" stands in the options without a field name
t.fails(function() hc.rule("r", "x => x", { unless = { nil, "A(x)" } }) end) --> unless has a hole
t.fails(function() hc.rule("r", "x => x", {}, { unless = "A(x)" }) end) --> too many arguments
t.fails(function() r:apply(g, "injectiv") end) --> did you mean "injective"?
t.fails(function() r:apply "Token(a) Link(a,b) Token(c,d)" end) --> a label has one arity
t.fails(function() return r.left end) --> a rule has no field or method "left"
