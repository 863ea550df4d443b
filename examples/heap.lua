-- A heap with a collector: no pointer is left without its cell, for any program. (-D faulty=true breaks it)
--
-- Variables and cells are nodes. Holds(x,c) says that the variable x points to the cell c, and
-- Next(c,d) that the field of c points to d. Nil is the absence of such an edge. The rules are
-- all that a program can do, in any order, and a collector that frees what nothing points to.
--
-- A freed cell stays as a node without Live, like an address that is no longer valid. So the
-- errors have the form "X without Y": a pointer without a live target.
local hc = require "hypercover"

local faulty = hc.param("faulty", false)

-- An assignment forgets the old target, if there is one. If the new target is the same, the
-- fact is deleted and created in one step, and stays.
local assigns_x = { each = { "Holds(x,?) =>" } }

-- The fault: the collector looks at the variables, but not into other cells.
-- The plain name d is a cell other than c, so a cell that only points to itself is garbage.
local unreferenced = "!Holds(?,c)" .. (faulty and "" or " !Next(d,c)")

return hc.system {
  name = "heap",
  matching = "injective",
  simple = true, -- edges are facts: there or not
  setup = { hc.rule("declare a variable", "=> Variable(x)") },
  rules = {
    hc.rule("x = new", "=> Holds(x,c) Live(c) | Variable(x)", assigns_x),
    hc.rule("x = nil", "Holds(x,?) => x"),
    hc.rule("x = y", "=> Holds(x,c) | Variable(x) Holds(y,c)", assigns_x),
    -- Names with "?" may be the same node, so these cover x = x.next, aliases and loops too.
    hc.rule("x = y.next", "=> Holds(x,?d) | Variable(x) Holds(?y,c) Next(c,?d)", assigns_x),
    hc.rule("x.next = y", "=> Next(c,?d) | Holds(x,c) Holds(?y,?d)", { each = { "Next(c,?) =>" } }),
    hc.rule("collect", "Live(c) => c | " .. unreferenced, { each = { "Next(c,?) =>" } }),
  },
  initial = { "" },
  errors = { "Holds(x,c) !Live(c)", "Next(?c,d) !Live(d)" },
}
