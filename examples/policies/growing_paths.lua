-- A policy that gives up on a search which looks as if it will never end: one in
-- which round after round adds a longer path than any before.
--
--   hypercover basis examples/token_ring.lua --order subgraph --policy examples/policies/growing_paths.lua
local hc = require "hypercover"

local patience = hc.param("patience", 4)
local longest, streak = 0, 0

return function(search)
  if search.round == 1 then -- a new search
    longest, streak = 0, 0
  end
  local before = longest
  for _, g in ipairs(search:added()) do
    longest = math.max(longest, g:longest_path())
  end
  streak = longest > before and streak + 1 or 0
  if streak >= patience then
    return ("paths have grown for %d rounds in a row, to %d edges"):format(streak, longest)
  end
end
