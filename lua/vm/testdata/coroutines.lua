local create, resume, status, wrap, yield =
  coroutine.create, coroutine.resume, coroutine.status, coroutine.wrap, coroutine.yield

local co = create(function(...)
  print("started", ...)
  local a, b, c = yield(1, nil)
  print("resumed", a, b, c)
  print(select("#", yield()))
  return yield("tail")
end)
print(status(co), resume(co, "x", nil))
print(status(co), resume(co, "y"))
print(resume(co))
print(resume(co, 1, 2))
print(status(co), resume(co))

local outer
outer = create(function()
  print(coroutine.running() == outer, status(outer), resume(outer))
  print(resume(create(function() return status(outer), resume(outer) end)))
  print(pcall(yield))
  print(pcall(table.sort, { 1, 2, 3 }, function() yield() end))
end)
print(resume(outer))
print(coroutine.running(), pcall(yield))
print(pcall(create, print))
print(pcall(resume, {}))

print(resume(create(function() error("plain") end)))
print(type(select(2, resume(create(function() error({}) end)))))
print(resume(create(function() local t = {}; return t.a.b end)))
print(resume(create(function() local function f() return 1 + f() end f() end)))

local failing = wrap(function() error("inside") end)
print(pcall(function() failing() end))
print(pcall(function() failing() end))

local count, get = 0, nil
local function bump() count = count + 1 end
pcall(wrap(function()
  local mine = 42
  get = function() mine = mine + 1; return mine end
  bump()
  error("gone")
end))
bump()
print(count, get(), get())

local function permutations(list, n)
  if n == 0 then yield(table.concat(list)) end
  for i = 1, n do
    list[i], list[n] = list[n], list[i]
    permutations(list, n - 1)
    list[i], list[n] = list[n], list[i]
  end
end
for word in wrap(function() permutations({ "a", "b", "c" }, 3) end) do print(word) end

local function depth(n) return n == 0 and yield("bottom") or 1 + depth(n - 1) end
local deep = wrap(depth)
print(deep(5000), deep(0))

local sum = 0
for i = 1, 2000 do sum = sum + wrap(function() yield(i) end)() + wrap(function() return i end)() end
print(sum)

-- A coroutine has globals of its own, which start as those of its creator.
local own = coroutine.create(function() coroutine.yield(getfenv(0).mark) return loadstring "return mark" () end)
print(debug.getfenv(own) == _G, debug.setfenv(own, { mark = "own" }) == own)
print(select(2, coroutine.resume(own)), select(2, coroutine.resume(own)), debug.getfenv(own).mark)
