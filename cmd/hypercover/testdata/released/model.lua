-- The models behind the results in this folder, one for each value of -D kind.
local hc = require "hypercover"
local R = hc.rule

local lock = {
  R("arrive", "=> Idle(p)"),
  R("enter", "Idle(p) Free() => Crit(p)"),
  R("leave", "Crit(p) => Idle(p) Free()"),
}
local walk = { R("walk", "T(x) L(x,y) => L(x,y) T(y)") }

local function order()
  return hc.order {
    name = "mine",
    steps = function(g)
      local down = {}
      for _, e in ipairs(g:edges()) do down[#down + 1] = g:delete_edge(e) end
      for _, v in ipairs(g:nodes()) do down[#down + 1] = g:delete_node(v) end
      return down
    end,
  }
end

local kinds = {
  lock = { rules = lock, initial = { "Free()" }, errors = { "Crit(p) Crit(q)" } },
  broken = { rules = lock, initial = { "Free()", "Free() Free()" }, errors = { "Crit(p) Idle(p)", "Crit(p) Crit(q)" } },
  open = { rules = lock, errors = { "Crit(p) Crit(q)" } },
  walk = { rules = walk, initial = { "T(a) L(a,b) X(c)" }, errors = { "T(x) X(x)" } },
  pair = {
    rules = { R("step", "T(x) L(x,y) T(u) L(u,v) => L(x,y) T(y) L(u,v) T(v)") },
    initial = { "T(a) T(d) L(a,b) L(b,c) L(c,d) L(d,e) L(e,f) L(f,a)" },
    errors = { "T(x) L(x,y) T(y)" },
  },
  finite = {
    bound = { path = 1 },
    rules = { walk, R("go", "T(x) L(x,y) L(y,z) => Bad(x) L(x,y) L(y,z)", { unless = { "Guard(x)" } }) },
    initial = { "T(a) Guard(a) L(a,b) L(b,c)" },
    errors = { "Bad(x)" },
  },
  grow = {
    rules = { walk, R("grow", "T(x) => T(x) L(x,y)") },
    initial = { "T(a) X(c)" },
    errors = { "T(x) X(x)" },
  },
  tickets = {
    rules = {
      R("draw", "Next(t) => Wait(t) Succ(t,u) Next(u)"),
      R("enter", "Wait(t) Now(t) => Crit(t) Now(t)"),
      R("leave", "Crit(t) Now(t) Succ(t,u) => Succ(t,u) Now(u)"),
    },
    initial = { "Next(t) Now(t)" },
    errors = { "Crit(p) Crit(q)" },
  },
  guarded = {
    rules = { R("go", "A(x) => Bad(x)", { unless = { "Guard(x)" } }), R("spawn", "=> B(y)") },
    initial = { "A(x) Guard(x)" },
    errors = { "Bad(x)" },
  },
  wave = {
    rules = { R("wake", "Up(x) => Done(x)", { forall = { "E(x,y) Asleep(y) => E(x,y) Up(y)" } }) },
    initial = { "Up(a) E(a,b) Asleep(b) E(a,c) Asleep(c)" },
    errors = { "Up(x) Up(y)" },
  },
  ring = {
    order = "minor",
    matching = "conflict-free",
    rules = { walk, R("shrink", "L(x,y) => x=y") },
    initial = { "T(a) L(b,a) X(b)" },
    errors = { "T(x) X(x)" },
  },
  induced = {
    order = "induced",
    bound = { path = 2, multiplicity = 1 },
    rules = { R("mark", "A(x) => A(x) M(x)", { unless = { "M(x)" } }) },
    initial = { "A(a) B(b)" },
    errors = { "M(x) B(x)" },
  },
  scripted = {
    order = order(),
    bound = { within = function(g) return #g:nodes() <= 3 end },
    rules = walk,
    initial = { "T(a) X(c)" },
    errors = { "T(x) X(x)" },
  },
}

local fields = kinds[hc.param("kind", "lock")]
local rounds = hc.param("rounds", 0)
fields.matching = fields.matching or "injective"
if rounds > 0 then
  fields.policy = function(search) return search.round >= rounds and "enough" or nil end
end
return hc.system(fields)
