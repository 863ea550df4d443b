-- Queues as linked lists: however they grow, shrink and are joined, the Next edges never form a cycle.
--
-- The order contracts Next edges, so the error Next(c,c) stands for a cycle of any
-- length. The minor order cannot say that: it contracts Head and Tail too, and so
-- sees a cycle in every queue with two cells.
--   hypercover check examples/orders/queues.lua
--   hypercover check examples/orders/queues.lua --order minor
--   hypercover check examples/orders/queues.lua -D faulty=true
local hc = require "hypercover"
local faulty = hc.param("faulty", false) -- a queue that was appended to another stays in use

local append = "Tail(p,t) Head(q,h) Tail(q,u) => Next(t,h) Tail(p,u)"
if faulty then append = append .. " Head(q,h) Tail(q,u)" end

return hc.system {
  name = "queues",
  order = hc.order { contract = { "Next" } },
  rules = {
    hc.rule("new queue", "=> Head(q,c) Tail(q,c)"),
    hc.rule("enqueue", "Tail(q,t) => Next(t,c) Tail(q,c)"),
    hc.rule("dequeue", "Head(q,h) Next(h,c) => Head(q,c) h"),
    hc.rule("append", append),
  },
  initial = { "" },
  errors = { "Next(c,c)" },
}
