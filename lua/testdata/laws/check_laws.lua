local hc = require "hypercover"

local function law(report, name)
  for _, each in ipairs(report.laws) do
    if each.law == name then return each end
  end
end

local function refuses(options, words)
  local ok, message = pcall(function() return hc.orders.subgraph:check_laws(options) end)
  assert(not ok and tostring(message):find(words, 1, true), tostring(message))
end

local passed = require("hypercover.orders.induced"):check_laws { labels = "A(a)", size = 3, seed = 7 }
assert(passed.passed and passed.answer == "pass" and passed.cases > 100)
assert(passed.reason:find("no proof") and tostring(passed):find("Labels A/1; conflict%-free matching; seed 7"))
assert(law(passed, "closure").status == "passed" and next(law(passed, "closure").graphs) == nil)
assert(law(passed, "compatibility").status == "skipped")

-- A counterexample is made of graphs and morphisms that a script can work on.
local bare = hc.order { steps = function(g)
  local down = {}
  for _, v in ipairs(g:nodes()) do
    if #g:incident(v) == 0 then down[#down + 1] = g:delete_node(v) end
  end
  return down
end }
local failed = bare:check_laws { labels = "A(a)", size = 2, matching = "injective" }
local square = law(failed, "preservation")
assert(not failed.passed and failed.answer == "fail" and square.status == "failed")
assert(square.graphs.G2 == hc.graph "A(a)" and square.morphisms.g:is_total())
assert(hc.pushout(square.morphisms.mu, square.morphisms.g) == square.graphs.G3)

local model = hc.system { rules = { hc.rule("go", "A(x) => B(x)", { unless = { "Lock()" } }) }, errors = { "B(x)" } }
local lossy = law(hc.orders.subgraph:check_laws { model = model, size = 2 }, "compatibility")
assert(lossy.graphs.t1 == hc.graph "A(x) Lock()")

refuses({ sead = 1 }, 'did you mean "seed"')
refuses({ size = 99 }, "size must be between")
refuses({ model = "model.lua" }, "model must be a system")
refuses({ model = model, matching = "injective" }, "its own matching")
