-- A ticket lock: one process at a time, for any number of them. (-D faulty=true breaks it)
--
-- The lock is described by Mellor-Crummey and Scott, "Algorithms for Scalable
-- Synchronization on Shared-Memory Multiprocessors" (1991).
--
-- Tickets are nodes, chained by Succ. Next marks the ticket that the machine
-- hands out next, and Now the one that is being served.
--
-- The chain can be of any length, so the plain backward search never ends. `check`
-- guesses small patterns that no run reaches, such as two Now edges, and proves them.
local hc = require "hypercover"

local faulty = hc.param("faulty", false)

-- The fault: the machine does not move on, and hands out one ticket twice.
local drawn = faulty and "Next(t)" or "Succ(t,u) Next(u)"

return hc.system {
  name = "ticket lock",
  matching = "injective",
  rules = {
    hc.rule("arrive", "=> Idle(p)"),
    hc.rule("draw", "Idle(p) Next(t) => Wait(p) Has(p,t) " .. drawn),
    hc.rule("enter", "Wait(p) Has(p,t) Now(t) => Crit(p) Has(p,t) Now(t)"),
    hc.rule("leave", "Crit(p) Has(p,t) Now(t) Succ(t,u) => Idle(p) Succ(t,u) Now(u)", { may_idle = faulty }),
  },
  initial = { "Next(t0) Now(t0)" },
  errors = { "Crit(p) Crit(q)" },
}
