local hc = require "hypercover"
local t = require "testing"

local lost = hc.pattern "!Owner(?,k) Key(k)"
t.equal(hc.type(lost), "pattern")
t.equal(tostring(lost), "Key(k) !Owner(?,k)")
assert(lost == hc.pattern(tostring(lost)) and lost ~= hc.pattern "Key(k)" and lost.graph == hc.graph "Key(k)")
local matches = lost:matches "Key(a) Key(b) Owner(h,a)"
t.equal(#matches, 1)
t.equal(matches[1]:node "k", "b")
assert(lost:occurs "Key(a)" and not lost:occurs "Key(a) Owner(a,a)")
assert(hc.pattern "!Leader(?)":occurs "" and hc.pattern(hc.graph "A(x)"):occurs "A(a)")

-- Two items share an edge only if it is a fact.
local twice = hc.pattern "A(x) A(?y)"
assert(not twice:occurs "A(a)" and twice:occurs("A(a)", true) and twice:occurs("A(a)", { "A" }))

t.fails(function() hc.pattern "A(x) !(B(x)" end) --> never closed
t.fails(function() hc.graph "A(x) !B(x)" end) --> a graph says only what is there
t.fails(function() hc.graph(lost) end) --> got a pattern
t.fails(function() hc.morphism "A(x) !B(x) => x" end) --> which a morphism cannot have

-- A rule's text keeps its conditions where they were written.
local write = hc.rule("write", "=> Dirty(c) | Cache(c) !Dirty(c)", { each = { "Copy(d) => d" } })
t.equal(tostring(write), 'Cache(c) !Dirty(c) => Dirty(c) Cache(c)  # "write"; each Copy(d) => d')
assert(hc.rule("write", tostring(write), { each = write.each, unless = write.unless }) == write)
t.graphs(write:apply "Cache(a) Copy(a) Copy(b)", { "Cache(a) Copy(a) Dirty(a) b" })
t.fails(function() write:apply("Cache(a)", "conflict-free") end) --> need injective matching
t.fails(function() hc.pushout(write, write:matches("Cache(a)")[1]) end) --> a rule with each parts
t.equal(hc.rule("r", "A(x) => x", { unless = { lost } }):apply("A(a) Key(b)")[1], nil)

local sys = hc.system {
  matching = "injective",
  simple = { "Copy" },
  setup = { hc.rule("add", "=> Cache(c)") },
  rules = { hc.rule("read", "=> Copy(c) | Cache(c)") },
  initial = { "" },
  errors = { "Copy(c) Copy(d)", lost, "Copy(c) Copy(?d)" },
  lemmas = { "Copy(c) !Cache(c)" },
}
t.equal(sys.simple[1], "Copy")
t.equal(sys.setup[1].name, "add")
t.equal(hc.type(sys.errors[1]), "graph")
assert(sys.errors[2] == lost and sys.lemmas[1] == hc.pattern "Copy(c) !Cache(c)")
assert(tostring(sys):find "\n  error    Key%(k%) !Owner%(%?,k%)\n")

-- Successors leave the set-up rules out. What comes from a system keeps its facts.
t.graphs(sys:successors "Cache(a) Copy(a) Copy(a)", { "Cache(a) Copy(a)" })
t.graphs(sys.rules[1]:apply "Cache(a) Copy(a) Copy(a)", { "Cache(a) Copy(a)" })
assert(sys.errors[3]:occurs "Copy(a)")

local plain = sys:with { simple = false, setup = false, lemmas = false, errors = { "Copy(c) Copy(c)" } }
assert(plain.simple == false and #plain.setup == 0 and #plain.lemmas == 0 and sys:with { simple = true }.simple == true)
t.equal(plain:with { initial = { "Cache(a)" } }:check().verdict, "unsafe")
t.equal(#plain:check().patterns, 0)
assert(sys:with { errors = sys.errors }.errors[2] == lost)

t.fails(function() sys:with { simple = "Copy" } end) --> simple must be true, or a list of labels
t.fails(function() sys:with { initial = { "!A()" } } end) --> a graph says only what is there
t.fails(function() sys:with { lemmas = { "A() !Copy()" } } end) --> lemma 1: label Copy has 0 nodes here, but 1 in
t.fails(function() sys:with { setup = { hc.rule("s", "=>", { each = "!Copy() =>" }) } } end) --> rule "s": label Copy
t.fails(function() sys:with { matching = false }:successors "" end) --> simple cannot be used with conflict-free
t.fails(function() sys:with {}:predecessors "Copy(a)" end) --> simple is beyond the paper's backward step
