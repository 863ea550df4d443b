-- luacheck: read globals table.getn table.foreach table.foreachi
local function show(t, n)
  local items = {}
  for i = -1, n do items[#items + 1] = tostring(t[i]) end
  return table.concat(items, " ")
end

-- Lists under random operations, and so after items were cleared from the end.
local list = {}
for step = 1, 1500 do
  local choice, n = math.random(7), #list
  if choice == 1 then table.insert(list, step)
  elseif choice == 2 then table.insert(list, math.random(n + 1), step)
  elseif choice == 3 then print(table.remove(list))
  elseif choice == 4 then print(table.remove(list, math.random(-1, n + 2)))
  elseif choice == 5 then list[n] = nil
  elseif choice == 6 then list[n + 1] = step
  else table.sort(list) end
  print(#list, table.maxn(list), table.concat(list, ","), unpack(list))
end

-- Items that compare equal end where the reference puts them.
for n = 0, 120 do
  local items = {}
  for i = 1, n do items[i] = math.random(5) + i / 1000 end
  table.sort(items, function(a, b) return math.floor(a) > math.floor(b) end)
  print(table.concat(items, " "))
end

print(pcall(table.sort, { 3, 1, 2, 5, 4, 7, 6 }, function() return true end))
print(pcall(table.sort, { 1, "a", 2 }))
print(pcall(table.sort, { {}, {} }))
print(pcall(table.sort, { 1, nil, 2 }))
print(pcall(table.sort, {}, 1))
print(pcall(table.concat, { 1, {}, 3 }))
print(pcall(table.concat, { 1, 2 }, ",", 1, 3))
print(table.concat({ [0] = 0, 0.1 + 0.2, 1e100 }, 0, 0))
print(table.concat({ 1, 2 }, ",", 3), table.concat({ 1, 2, 3 }, nil, "2"))
print(pcall(table.insert, {}))
print(pcall(table.insert, {}, 1, 2, 3))
print(unpack({ 1, nil, 3 }))
print(unpack({ [-1] = "m", [0] = "z", 1 }, -1, 3))
print(unpack({}, 1, 0), select("#", unpack({}, 1, 5000)))
print(pcall(unpack, {}, 1, 1e7))
print(table.maxn { [1.5] = 1, [-3] = 1 }, table.maxn { [1e9] = 1 }, table.getn { 1, 2 })
print(table.foreach({ 5 }, print), table.foreachi({ "a", "b" }, function(i, v) return i == 2 and v or nil end))

-- Every arrangement of holes in a constructor, and a stray index after a list.
for size = 1, 9 do
  for mask = 0, 2 ^ size - 1 do
    local items = {}
    for i = 1, size do items[i] = math.floor(mask / 2 ^ (i - 1)) % 2 == 1 and "1" or "nil" end
    local text = table.concat(items, ",")
    print(text, loadstring("return #{" .. text .. "}, #{ k = 1, select(1, " .. text .. ") }")())
  end
end
for _, stray in ipairs { 5, 10, 100, 1000 } do
  local empty, filled = {}, { 1, 2, 3 }
  empty[stray], filled[stray] = true, true
  table.insert(empty, "first")
  print(#empty, empty[1], #filled, table.concat(filled), unpack(filled))
end

for _, position in ipairs { 0, 1, 3, 6 } do
  local t = { 1, 2, 3 }
  table.insert(t, position, "x")
  print(show(t, 7))
end

local mixed, seen = { 1, 2, 3, a = 1, b = 2, [0] = 3, [2.5] = 4, [true] = 5, [1e9] = 6 }, 0
for key in pairs(mixed) do mixed[key], seen = nil, seen + 1 end
print(seen, next(mixed))

local shrinking = { 1, 2, 3, a = 1, b = 2 }
for key in pairs(shrinking) do
  if key == 3 then table.remove(shrinking) end
  seen = seen + 1
end
print(seen)
