-- A token walks back along links. Each longer chain is a new minimal graph, so without a bound the basis is infinite.
local hc = require "hypercover"
return hc.system {
  name = "chain",
  matching = "injective",
  rules = {
    hc.rule("left", "Token(x) L(x,y) => L(x,y) Token(y)"),
    hc.rule("right", "Token(x) R(x,y) => R(x,y) Token(y)"),
    hc.rule("grow", "Token(x) => Token(x) L(x,y)"),
  },
  initial = { "Token(x) Trap(y)" },
  errors = { "Token(x) Trap(x)" },
}
