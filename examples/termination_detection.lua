-- Termination detection on a ring: no false alarm. (-D faulty=true breaks it)
--
-- From Bertrand, Delzanno, König, Sangnier and Stückrath, "On the Decidability
-- Status of Reachability and Coverability in Graph Transformation Systems" (2012).
--
-- Each process is an edge of the ring, active or passive, and one of them is the
-- detector. A passive detector sends a probe round the ring, which only passive
-- processes pass on. When the probe comes back, it declares that all are done.
local hc = require "hypercover"

local faulty = hc.param("faulty", false)

local rules = {
  hc.rule("process finishes", "Active(a,b) => Passive(a,b)"),
  hc.rule("detector finishes", "ActiveDetector(a,b) => PassiveDetector(a,b)"),
  hc.rule("process spawns", "Active(a,b) => Active(a,c) Active(c,b)"),
  hc.rule("detector spawns", "ActiveDetector(a,b) => ActiveDetector(a,c) Active(c,b)"),
  hc.rule("send probe", "PassiveDetector(a,b) => PassiveDetector(a,b) Probe(b)"),
  hc.rule("pass probe on", "Probe(a) Passive(a,b) => Passive(a,b) Probe(b)"),
  hc.rule("declare termination", "Probe(a) PassiveDetector(a,b) => PassiveDetector(a,b) Terminated()"),
  hc.rule("lose probe", "Probe(a) => a"),
  hc.rule("withdraw declaration", "Terminated() =>"),
}

-- With the two rules above, these let the system contract every label by itself.
-- The minor order is then exact, and a trace never needs a lossy step.
for _, kind in ipairs { "Active", "Passive", "ActiveDetector", "PassiveDetector" } do
  rules[#rules + 1] = hc.rule(kind .. " leaves", kind .. "(a,b) => a=b")
end

-- The fault: a process may wake the next one, even after a probe has passed it.
if faulty then
  local function wake(name, waker, before, after)
    rules[#rules + 1] = hc.rule(name, ("%s(a,b) %s(b,c) => %s(a,b) %s(b,c)"):format(waker, before, waker, after))
  end
  wake("process wakes process", "Active", "Passive", "Active")
  wake("detector wakes process", "ActiveDetector", "Passive", "Active")
  wake("process wakes detector", "Active", "PassiveDetector", "ActiveDetector")
end

return hc.system {
  name = "termination detection",
  order = "minor",
  rules = rules,
  initial = { "ActiveDetector(a,b) Active(b,a)" },
  errors = { "Terminated() Active(a,b)" },
}
