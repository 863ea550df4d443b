local hc = require "hypercover"
local t = require "testing"

t.equal(hc.param("unset", 3), 3)
t.fails(function() hc.param "n" end) --> the default of "n" must be a number, a string, true or false; got nil

local counter = hc.load "models/counter.lua"
t.graphs(counter.errors, { "A() A()" })
t.equal(#counter:check().trace, 3)
local other = hc.load("models/counter.lua", { params = { n = 1, label = "B", stuck = true }, name = "other" })
assert(other.name == "other" and #other.rules == 0)
t.graphs(other.errors, { "B()" })

-- Functions of the loaded file can be called, and given to other systems.
assert(counter.bound.within "A() A()" and not other.bound.within "A() A()")
t.equal(counter.policy(counter:search()), nil)
t.equal(other:with { bound = counter.bound, policy = counter.policy }:basis().complete, true)

-- Graphs from a file, or as text.
t.graphs(hc.load("models/counter.lua", { errors = "models/graphs.txt" }).errors, { "A() B()", "A() A() A()" })
t.graphs(hc.load("models/counter.lua", { initial = "'a.b'(x)" }).initial, { "'a.b'(x)" })
t.equal(#hc.load_graphs "models/graphs.txt", 2)

t.fails(function() hc.load("models/counter.lua", { params = { m = 1 } }) end) --> unknown parameter "m"; did you mean
t.fails(function() hc.load("models/counter.lua", { eror = {} }) end) --> unknown field "eror" in the overrides
t.fails(function() hc.load "models/missing.lua" end) --> missing.lua
t.fails(function() hc.load "models/graphs.txt" end) --> this is a list of graphs, not a model
assert(select(2, pcall(hc.load, "models/itself.lua")):find "itself.lua:1: .* does itself.lua load itself")
assert(select(2, pcall(hc.load, "models/lib/steps_only.lua")):find "must return a system, but returns an order")

-- These tests run in the sandbox, which reads this folder and writes nothing.
t.fails(function() hc.load "../../examples/token_ring.lua" end) --> --allow-io
t.fails(function() hc.load_graphs "../doc.go" end) --> --allow-io
t.fails(function() hc.load("models/counter.lua", { errors = "../doc.go" }) end) --> --allow-io
t.fails(function() counter:save "copy.lua" end) --> system:save: a model may not write files; pass --allow-io
t.fails(function() counter:draw "counter.dot" end) --> --allow-io
t.fails(function() counter:basis():save "out" end) --> --allow-io
t.fails(function() hc.draw({ "A(x)" }, "graphs.dot") end) --> --allow-io
t.fails(function() hc.save_graphs({ "A(x)" }, "graphs.txt") end) --> --allow-io

-- Pictures as text touch no file.
for _, object in ipairs { counter, counter.rules[1], counter.errors[1], counter:check() } do
  assert(object:dot():find "graph" and object:tikz():find "tikzpicture")
end
t.fails(function() counter:source() end) --> a policy is a function, which cannot be written out
local plain = counter:with { policy = false, bound = false }
t.equal(tostring(assert(loadstring(plain:source()))()), tostring(plain))
