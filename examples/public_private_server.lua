-- Public and private servers: no outside process reaches a private server.
--
-- A case study of König and Stückrath, "A General Framework for Well-Structured
-- Graph Transformation Systems" (2014).
--
-- The basis is infinite: a process may come along a chain of links of any length.
-- So `basis` needs a bound on paths, and then says only safe-within-bound; try
-- --max-path 6 and 7. `check` finds a proof for every size.
local hc = require "hypercover"

local rules = {
  hc.rule("start public server", "Factory() => Factory() Public(s)"),
  hc.rule("close factory", "Factory() =>"),
  hc.rule("go public", "Private(s) => Public(s)"),
  hc.rule("start inside process", "Private(s) => Private(s) Inside(s)"),
  hc.rule("start outside process", "Public(s) => Public(s) Outside(s)"),
  hc.rule("inside process moves", "Inside(s) Link(s,t) => Link(s,t) Inside(t)"),
  hc.rule("outside process moves", "Outside(s) Link(s,t) => Link(s,t) Outside(t)"),
}

-- Links are one-way, and no rule makes one from a public server to a private one.
for _, ends in ipairs { { "Public", "Public" }, { "Private", "Private" }, { "Private", "Public" } } do
  local servers = ("%s(s) %s(t)"):format(ends[1], ends[2])
  rules[#rules + 1] = hc.rule(("link %s to %s"):format(ends[1], ends[2]), servers .. " => " .. servers .. " Link(s,t)")
end

return hc.system {
  name = "public and private servers",
  bound = { path = 5 },
  rules = rules,
  initial = { "Factory() Private(s)" },
  errors = { "Public(s) Link(s,t) Private(t)", "Private(s) Outside(s)" },
}
