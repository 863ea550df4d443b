local hc = require "hypercover"

local n, label = hc.param("n", 2), hc.param("label", "A")

return hc.system {
  name = "counter",
  rules = { hc.param("stuck", false) and {} or hc.rule("add", "=> " .. label .. "()") },
  initial = { "" },
  errors = { (label .. "() "):rep(n) },
  bound = { within = function(g) return g:size() <= n end },
  policy = function(search) return search.round > 10 and "too long" or nil end,
}
