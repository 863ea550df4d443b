-- Counts down from n to an error, if there is fuel for every step. The basis has n + 1 graphs.
local hc = require "hypercover"
local n, fuelled = hc.param("n", 2), hc.param("fuelled", false)
assert(n ~= 13, "unlucky")
while n == 99 do n = 99 end
local rules = {}
for i = 1, n do
  rules[i] = hc.rule("down " .. i, ("At%d(c) Fuel() => At%d(c)"):format(i, i - 1))
end
return hc.system {
  name = "counter",
  rules = rules,
  initial = { ("At%d(c) "):format(n) .. ("Fuel() "):rep(fuelled and n or n - 1) },
  errors = { "At0(c)" },
}
