-- A lock server: no two clients hold one lock, for any number of both. (-D faulty=true breaks it)
--
-- Clients and the server talk by messages, which may be late and overtake each other. A message
-- on its way is an edge, and receiving it deletes that edge. The server's only record is
-- Lent(l,c), and a lock is free when there is no such edge: nothing has to say Free(l).
local hc = require "hypercover"

local faulty = hc.param("faulty", false)

local rules = {
  hc.rule("ask", "=> Request(c,l) | Client(c) Lock(l) !Holds(c,l)"),
  -- A bare "?" is any node at all, so the lock is lent to nobody, not even to c.
  hc.rule("lend", "Request(c,l) => Grant(c,l) Lent(l,c) | !Lent(l,?)"),
  hc.rule("acquire", "Grant(c,l) => Holds(c,l)"),
  hc.rule("release", "Holds(c,l) => Release(c,l)"),
  -- Nodes that are missing on the right are deleted, so name c and l there.
  hc.rule("take back", "Release(c,l) Lent(l,c) => c l"),
}

-- The fault: when another client waits, the server gives up on the holder, who is never told.
if faulty then
  rules[#rules + 1] = hc.rule("time out", "Lent(l,c) => c | Request(d,l)")
end

return hc.system {
  name = "lock server",
  matching = "injective",
  -- These edges are facts: there or not. Messages are counted, so a client may have many requests under way.
  simple = { "Client", "Lock", "Lent", "Holds" },
  setup = {
    hc.rule("add a client", "=> Client(c)"),
    hc.rule("add a lock", "=> Lock(l)"),
  },
  rules = rules,
  initial = { "" },
  errors = { "Holds(c,l) Holds(d,l)" },
}
