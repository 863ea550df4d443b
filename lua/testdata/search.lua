local hc = require "hypercover"
local t = require "testing"

local chain = hc.system {
  rules = { hc.rule("ab", "A(x) => B(x)"), hc.rule("bc", "B(x) => C(x)") },
  initial = { "D(d)", "A(a)" },
  errors = { "C(x)" },
}

local result = chain:basis()
t.equal(result.verdict, "unsafe")
t.equal(result.complete, true)
t.graphs(result.basis, { "A(x)", "B(x)", "C(x)" })
t.equal(result.initial .. result.error, "21")
t.equal(result.proof, nil)
t.equal(#result.rounds + #result.warnings, 0)
assert(result.stats.expanded >= 3 and result.stats.elapsed >= 0 and #result:verify() > 0)
t.equal(tostring(result), "unsafe: " .. result.reason .. [[

     start    A(a)
  1  ab       B(a)
  2  bc       C(a)]])
local trace = result.trace
assert(#trace == 3 and trace[1].rule == nil and trace[3].rule == "bc" and not trace[3].lossy)
assert(trace[3].match.target == trace[2].graph and trace[3].track:node "a" == "a")
t.equal(chain:check { jobs = 1, timeout = "1m" }.verdict, "unsafe")
t.equal(chain:with { initial = {} }:basis().verdict, nil)
t.graphs(chain:basis { steps = true }.rounds[2].added, { "B(x)" })

local lossy = hc.system {
  rules = { hc.rule("r", "A(x) => C(x)", { unless = { "B(x)" } }) },
  initial = { "A(a) B(a)" },
  errors = { "C(x)" },
}:basis()
t.equal(lossy.verdict, "unsafe-if-lossy")
assert(lossy.trace[2].lossy and not lossy.trace[2].rule and not lossy.trace[2].match)

local safe = chain:with { initial = "D(d)" }:basis()
t.equal(#safe.trace, 0)
t.graphs(safe.proof.patterns, safe.basis)

-- One round at a time.
local search = chain:search()
t.equal(search.round, 0)
t.graphs(search:working_set(), { "C(x)" })
assert(search:step() and not search:covered())
t.graphs(search:added(), { "B(x)" })
t.equal(search:result().complete, false)
assert(search:step() and search:covered() and not search:step() and not search:step())
t.equal(tostring(search), "search after 3 rounds, with 3 graphs")
assert(search.elapsed >= 0 and search.size == 3 and search:result().complete)
local shrinking = chain:with { rules = { hc.rule("make", "x => C(x)") } }:search()
shrinking:step()
t.graphs(shrinking:removed(), { "C(x)" })

-- Searches that do not end by themselves.
local endless = hc.system {
  rules = { hc.rule("pass", "T(p) L(p,q) => L(p,q) T(q)") },
  initial = { "T(a)" },
  errors = { "T(p) End(p)" },
}
local seen = {}
local function two_rounds(s)
  seen[#seen + 1] = s.round
  return s.round == 2 and "enough"
end
local stopped = endless:with { policy = two_rounds }:basis()
assert(stopped.verdict == "unknown" and not stopped.complete and stopped.reason:find "enough")
t.equal(table.concat(seen), "12")
t.equal(chain:with { policy = error }:basis { policy = false }.complete, true)
t.equal(chain:basis { resume = chain:basis { policy = two_rounds } }.complete, true)
assert(endless:basis { timeout = 0.01 }.reason:find "timeout of 10ms")
local function spin()
  while true do
    pcall(function() repeat until false end)
  end
end
t.equal(endless:basis { timeout = 0.01, policy = spin }.verdict, "unknown")
t.equal(endless:with { bound = { within = spin } }:basis { timeout = 0.01 }.verdict, "unknown")
local timed = endless:search { timeout = 0.05 }
repeat until not timed:step()
assert(timed:result().reason:find "timeout of 50ms")

-- A class written in Lua bounds the search.
local function short(g) return g:count "L" <= 2 end
t.equal(#endless:with { bound = { within = short } }:basis().basis, 3)

local function within(class) return endless:with { bound = { within = class } }:basis() end
t.fails(function() within(function() end) end) --> bound.within: the result must be true or false; got nothing
t.fails(function() within(function(g) return g:size() end) end) --> the result must be true or false; got
t.fails(function()
  within(function(g)
    return g:longest_paht() --> did you mean "longest_path"?
  end)
end)
t.fails(function() endless:basis { policy = function() return true end } end) --> policy: the result must be nothing
t.fails(function() endless:basis { policy = function(s) s:step() end } end) --> cannot step the search that called it
t.fails(function() chain:check { timeot = 1 } end) --> unknown field "timeot" in the options; did you mean "timeout"?
t.fails(function() chain:check { timeout = "soon" } end) --> timeout must be a number of seconds
t.fails(function() chain:check { steps = 3 } end) --> steps must be true or false; got 3
t.fails(function() chain:basis { resume = stopped } end) --> another model
t.fails(function() chain:with { initial = {} }:check() end) --> initial
t.fails(function() chain:with { errors = {} }:basis() end) --> no error graph
t.fails(function() chain:with { order = "minor", matching = "injective" }:basis() end) --> injective matching
t.fails(function() return result.verdikt end) --> did you mean "verdict"?
t.fails(function() return result.stats.round end) --> did you mean "rounds"?
t.fails(function() search.round = 0 end) --> a search cannot be changed
