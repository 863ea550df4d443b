-- A family of token rings, with parameters for their size, tokens and capacity.
--
-- Stations pass tokens round a ring, and a station must hold one to use a shared
-- resource that has room for `capacity` users. After Le Lann, "Distributed
-- Systems: Towards a Formal Approach" (1977).
--
--   hypercover check examples/token_ring.lua -D n=5
--   hypercover sweep examples/token_ring.lua -D n=2..4 -D tokens=1..3 -D capacity=2
local hc = require "hypercover"
local build = require "hypercover.build"

local n = hc.param("n", 3)
local tokens = hc.param("tokens", 1)
local capacity = hc.param("capacity", 1)

return hc.system {
  name = "token ring",
  order = "minor", -- a long ring contracts to a short one, so the search ends without a bound
  rules = {
    hc.rule("pass", "Token(p) Link(p,q) => Link(p,q) Token(q)"),
    hc.rule("enter", "Idle(p) Token(p) => Busy(p)"),
    hc.rule("leave", "Busy(p) => Idle(p) Token(p)"),
  },
  -- The stations are s1, s2 and so on. All tokens start at s1.
  initial = { build.ring(n, { link = "Link", mark = "Idle", prefix = "s" }) + build.copies(tokens, "Token(s1)") },
  -- One busy station too many.
  errors = { build.copies(capacity + 1, "Busy(p$i)") },
}
