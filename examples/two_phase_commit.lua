-- Two-phase commit: no worker commits while another aborts, for any number of them. (-D faulty=true breaks it)
--
-- After Gray, "Notes on Data Base Operating Systems" (1978). A coordinator asks every worker
-- to prepare. A worker that votes yes must then wait for the decision, while any other may
-- abort by itself. The coordinator commits only when all have voted yes. It aborts when one
-- has voted no, or when it is tired of waiting.
--
-- There is one coordinator, so its state is an edge without nodes: Start(), then
-- Collecting(), and neither once it has decided.
local hc = require "hypercover"

local faulty = hc.param("faulty", false)

-- "Every worker has voted yes" is "there is no worker without a yes".
-- The fault: the coordinator takes silence for consent, and only looks for a no.
local all_agree = faulty and "!No(?)" or "!( Worker(?w) !Yes(?w) )"

-- A broadcast is a part that applies to each worker, in one step with its rule.
local function to_all(message)
  return { each = { "=> " .. message .. "(w) | Worker(w)" } }
end

return hc.system {
  name = "two-phase commit",
  matching = "injective",
  simple = true, -- edges are facts: there or not
  -- Set-up rules run only before the others, so no worker joins a transaction that has begun.
  setup = { hc.rule("add a worker", "=> Worker(w) Working(w)") },
  rules = {
    -- The coordinator.
    hc.rule("ask", "Start() => Collecting()", to_all "Prepare"),
    hc.rule("decide to commit", "Collecting() => | " .. all_agree, to_all "Commit"),
    hc.rule("hear a no", "Collecting() => | No(?)", to_all "Abort"),
    hc.rule("time out", "Collecting() =>", to_all "Abort"),

    -- The workers.
    hc.rule("vote yes", "Working(w) Prepare(w) => Prepared(w) Yes(w)"),
    hc.rule("vote no", "Working(w) => Aborted(w) No(w)"),
    hc.rule("commit", "Prepared(w) Commit(w) => Committed(w)"),
    hc.rule("abort", "Prepared(w) Abort(w) => Aborted(w)"),
  },
  initial = { "Start()" },
  errors = {
    "Committed(w) Aborted(?v)",
    "Committed(?) Worker(w) !Yes(w)", -- a commit without every vote
  },
}
