local hc = require "hypercover"
local policies = require "hypercover.policies"
local t = require "testing"

-- Round k adds one graph: a path of k edges, which has 2k + 3 nodes and edges.
local endless = hc.system {
  matching = "injective",
  rules = { hc.rule("pass", "T(p) L(p,q) => L(p,q) T(q)") },
  initial = { "T(a) L(a,b) L(b,c) L(c,d) L(d,e) L(e,f) End(f)" },
  errors = { "T(p) End(p)" },
}

local function stops(policy, round, reason)
  local search = endless:search { policy = policy }
  repeat until not search:step()
  t.equal(search.round, round)
  local result = search:result()
  assert(result.reason:find(reason, 1, true), result.reason)
  return result
end

stops(policies.max_rounds(3), 3, "the limit of 3 rounds")
stops(policies.max_graphs(2), 2, "more than 2 graphs")
stops(policies.max_size(7), 3, "more than 7 nodes and edges")
stops(policies.max_seconds(0), 1, "the limit of 0 seconds")
t.equal(stops(policies.initial_covered(), 5, "").verdict, "unsafe")
stops(policies.any(policies.max_seconds(1000), policies.max_rounds(1)), 1, "the limit of 1 round")
stops(policies.all { policies.max_rounds(3), policies.max_graphs(2) }, 3, "3 rounds, and the working set")

t.fails(function() return policies.max_rounds "3" end) --> policies.max_rounds: the limit must be a number
t.fails(function() return policies.rounds end) --> policies has no field "rounds"
t.fails(function() policies.any(print, nil, print) end) --> policy 2 must be a function; got nil
t.fails(function() policies.all() end) --> policy 1 must be a function; got nil
t.fails(function() endless:basis { policy = policies.initial_covered } end) --> so call it
t.fails(function() endless:basis { policy = policies.any(function() return 1 end) } end) --> got number
