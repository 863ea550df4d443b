-- Asks a question of a whole family: how many tokens can each ring take?
--
--   hypercover run examples/scripts/token_ring_table.lua
local hc = require "hypercover"

for capacity = 1, 3 do
  local tokens, result = 0
  repeat
    tokens = tokens + 1
    result = hc.load("../token_ring.lua", { params = { n = 4, capacity = capacity, tokens = tokens } }):check()
  until result.verdict ~= "safe"
  print(("capacity %d: %s with %d tokens, after %d steps"):format(capacity, result.verdict, tokens, #result.trace - 1))
end
