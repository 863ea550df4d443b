-- A file server. Any file may be published unless it is marked Secret, and
-- files that hold a key are marked from the start. Can a guest ever read a key?
--
-- The subgraph order may lose the mark, and so finds a run that is not real:
--   hypercover basis examples/orders/files.lua
-- An order that keeps the mark does not:
--   hypercover basis examples/orders/files.lua --order examples/orders/secrecy.lua
local hc = require "hypercover"

return hc.system {
  name = "file server",
  matching = "injective",
  rules = {
    hc.rule("log in", "=> Guest(u)"),
    hc.rule("new file", "=> File(f)"),
    hc.rule("new key", "=> File(f) Key(f) Secret(f)"),
    hc.rule("publish", "File(f) => File(f) Public(f)", { unless = { "Secret(f)" } }),
    hc.rule("read", "Guest(u) Public(f) => Guest(u) Public(f) Reads(u,f)"),
    hc.rule("shred", "File(f) =>", { deletes = { "f" } }),
  },
  initial = { "" },
  errors = {
    "Guest(u) Reads(u,f) Key(f)",
    -- Where the mark cannot be lost, the graph above stands only for unmarked files.
    "Guest(u) Reads(u,f) Key(f) Secret(f)",
  },
}
