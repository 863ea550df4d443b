-- German's cache protocol: an exclusive copy is the only copy, for any number of caches. (-D faulty=true breaks it)
--
-- Steven German set it as a challenge for parameterized verification in 2000. Caches ask
-- a home node for a line, which they may then hold as Shared or as Exclusive; a cache with
-- neither has no copy. The home serves one request at a time, and first calls in the
-- copies that stand in its way.
--
-- There is one home, so it needs no node: what it knows are edges at the caches.
--
--   Serving...(c)  the request at hand comes from c
--   Listed(c)      c may have a copy
--   Recall(c)      the home has still to tell c to give it up
--   Lent()         the listed copy is exclusive
--
-- Each cache has three channels, which hold one message each. A message is a fact at its
-- cache, and an empty channel is the absence of its messages.
local hc = require "hypercover"

local faulty = hc.param("faulty", false)

-- Rules are strings, so a condition that recurs can have a name.
local not_asking = " !AskShared(c) !AskExclusive(c)"
local nothing_sent = " !GrantShared(c) !GrantExclusive(c) !Invalidate(c)"
local home_is_free = " !ServingShared(?) !ServingExclusive(?)"

-- On taking a request, the home notes every listed cache. With "?", that includes the one that asks.
local note_the_copies = { each = { "=> Recall(?d) | Listed(?d)" } }

-- The fault: the home shares a line without waiting for the exclusive copy to come back.
local not_lent = faulty and "" or " !Lent()"

return hc.system {
  name = "German's protocol",
  matching = "injective",
  simple = true, -- edges are facts: there or not
  setup = { hc.rule("add a cache", "=> Cache(c)") },
  rules = {
    -- The caches. What stands after "|" is only tested.
    hc.rule("ask to share", "=> AskShared(c) | Cache(c) !Shared(c) !Exclusive(c)" .. not_asking),
    hc.rule("ask to own", "=> AskExclusive(c) | Cache(c) !Exclusive(c)" .. not_asking),
    hc.rule("share", "GrantShared(c) => Shared(c)"),
    hc.rule("own", "GrantExclusive(c) => Exclusive(c)"),
    -- A part applies if it matches, so one rule drops whichever copy the cache has.
    hc.rule("give up", "Invalidate(c) => Ack(c) | !Ack(c)", { each = { "Shared(c) =>", "Exclusive(c) =>" } }),

    -- The home.
    hc.rule("take a shared request", "AskShared(c) => ServingShared(c) |" .. home_is_free, note_the_copies),
    hc.rule("take an exclusive request", "AskExclusive(c) => ServingExclusive(c) |" .. home_is_free, note_the_copies),
    hc.rule("recall any copy", "Recall(c) => Invalidate(c) | ServingExclusive(?)" .. nothing_sent),
    hc.rule("recall the exclusive copy", "Recall(c) => Invalidate(c) | ServingShared(?) Lent()" .. nothing_sent),
    hc.rule("strike off", "Ack(c) => c", { each = { "Listed(c) =>", "Lent() =>" } }),
    hc.rule("grant shared", "ServingShared(c) => GrantShared(c) Listed(c) |" .. not_lent .. nothing_sent,
      { each = { "Recall(?) =>" } }),
    hc.rule("grant exclusive",
      "ServingExclusive(c) => GrantExclusive(c) Listed(c) Lent() | !Listed(?)" .. nothing_sent),
  },
  initial = { "" },
  errors = { "Exclusive(c) Shared(d)", "Exclusive(c) Exclusive(d)" },
}
