-- Access rights: no two users ever hold write access to one object.
--
-- The running example of König and Stückrath, "A General Framework for
-- Well-Structured Graph Transformation Systems" (2014), who took the idea from
-- Koch, Mancini and Parisi-Presicce's graph model of access control.
--
-- A state is a graph. U(u) marks a node as a user and O(o) as an object, and an
-- edge R(u,o) or W(u,o) gives u read or write access to o.
local hc = require "hypercover"

-- A rule keeps what is on both sides, deletes what is only on the left, and
-- creates what is only on the right. A deleted node takes its edges along;
-- "deletes" says that this is meant, and that the node was not just forgotten.
local rules = {
  hc.rule("add user", "=> U(u)"),
  hc.rule("delete user", "U(u) =>", { deletes = { "u" } }),
  hc.rule("delete object", "O(o) =>", { deletes = { "o" } }),
  hc.rule("obtain read access", "U(u) O(o) => U(u) O(o) R(u,o)"),
  hc.rule("downgrade", "U(u) O(o) W(u,o) => U(u) O(o) R(u,o)"),
}

-- The other rules are the same for both rights, so Lua writes them.
for _, right in ipairs { "R", "W" } do
  local function add(name, text)
    rules[#rules + 1] = hc.rule(name .. " " .. right, (text:gsub("X", right)))
  end
  add("add object with", "U(u) => U(u) O(o) X(u,o)")
  add("trade", "U(u) U(v) O(o) X(u,o) => U(u) U(v) O(o) X(v,o)")
  add("drop", "U(u) O(o) X(u,o) => U(u) O(o)")
end

return hc.system {
  name = "access rights",
  rules = rules,
  initial = { "" }, -- the empty graph
  -- Every graph that contains this one is an error, however large it is. The
  -- search ends without a bound, with four graphs: each already has two W edges
  -- at one object, so the error never arises from a graph without them.
  errors = { "U(u) U(v) O(o) W(u,o) W(v,o)" },
}
