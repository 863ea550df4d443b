-- A firewall: no untrusted process gets behind it, however the network grows.
--
-- After a case study of Jan Stückrath's Uncover.
--
-- A site Site(inside,door) has two places where processes can be. Cables join
-- doors both ways, and Firewall(a,b) lets processes out from a to b, never back.
--
-- The basis is infinite, and grows fivefold with each step of --max-path. `check`
-- needs none of it: it finds a small type graph, into which every reachable graph
-- maps and the error does not.
local hc = require "hypercover"

local rules = {
  hc.rule("start trusted process", "Site(a,d) => Site(a,d) Trusted(a)"),
  hc.rule("connect new site", "Site(a,d) => Site(a,d) Cable(d,e) Site(b,e)"),
}

local moves = {
  { "leaves site", "Site(from,to)" },
  { "enters site", "Site(to,from)" },
  { "follows cable", "Cable(from,to)" },
  { "follows cable back", "Cable(to,from)" },
  { "passes firewall", "Firewall(from,to)" },
}
for _, process in ipairs { "Trusted", "Untrusted" } do
  for _, move in ipairs(moves) do
    local text = ("%s(from) %s => %s %s(to)"):format(process, move[2], move[2], process)
    -- The system is safe just because no untrusted process gets to pass a firewall.
    local never = process == "Untrusted" and move[1] == "passes firewall"
    rules[#rules + 1] = hc.rule(process .. " " .. move[1], text, { may_idle = never })
  end
end

local one_site = "Site(home,gate) Firewall(gate,door1) Site(site1,door1) Untrusted(site1)"

return hc.system {
  name = "firewall",
  matching = "injective",
  rules = rules,
  initial = {
    one_site,
    one_site .. " Cable(door1,door2) Firewall(gate,door2) Site(site2,door2) Untrusted(site2)",
  },
  errors = { "Untrusted(a) Firewall(a,b)" },
}
