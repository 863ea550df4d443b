-- Transitive closure: a negative condition prevents parallel edges. (-D guarded=false drops it)
--
-- The example for the induced subgraph order in König and Stückrath, "A General
-- Framework for Well-Structured Graph Transformation Systems" (2014).
--
-- Under the induced order a pattern also says which edges are absent between its
-- nodes. So a condition that forbids edges is exact there, where under the subgraph
-- order it would be lossy. The basis is the error alone: two parallel edges arise
-- only from two parallel edges.
local hc = require "hypercover"

local guarded = hc.param("guarded", true)

return hc.system {
  name = "transitive closure",
  order = "induced",
  -- The induced order needs both limits for its search to end.
  bound = { path = 2, multiplicity = 2 },
  rules = {
    hc.rule("close", "A(x,y) A(y,z) => A(x,y) A(y,z) A(x,z)", { unless = guarded and { "A(x,z)" } or {} }),
  },
  initial = { "A(a,b) A(b,c)" },
  errors = { "A(x,y) A(x,y)" },
}
