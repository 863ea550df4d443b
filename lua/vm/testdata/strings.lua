local function pick(list) return list[math.random(#list)] end

local function phrase(parts, longest)
  local chosen = {}
  for i = 1, math.random(0, longest) do chosen[i] = pick(parts) end
  return table.concat(chosen)
end

local function matches(subject, pattern)
  local all = {}
  for a, b in subject:gmatch(pattern) do all[#all + 1] = a .. "/" .. tostring(b) end
  return table.concat(all, "|")
end

local letters = { "a", "a", "b", "b", "A", "1", " ", "(", ")", "-", "]", "%", "^", "é" }
local pieces = {
  "a", "a", "b", ".", ".", "%a", "%A", "%d", "%s", "%w", "%p", "%l", "%u", "%x", "%S", "%%", "%(", "%-", "%e",
  "*", "*", "+", "-", "?", "(", ")", "(.)", "(a*)", "(%w+)", "()", "^", "$", "%1", "%2", "%0", "%", "[", "]",
  "[ab]", "[^a]", "[a-c]", "[]]", "[^]]", "[a-]", "[%a%]]", "[%d-]", "%b()", "%baa", "%b", "%f[%w]", "%f[^a]", "%f",
}
local replacements = {
  "", "x", "%0%0", "<%1>", "%2", "%%", "%y", 1.5, { a = "T", b = false, [1] = 2, A = {} },
  function(a, b) return b or a ~= "a" and #tostring(a) or nil end,
}
for _ = 1, 6000 do
  local subject, pattern, start = phrase(letters, 8), phrase(pieces, 4), math.random(-10, 10)
  print(subject, pattern, pcall(string.find, subject, pattern))
  print(pcall(string.find, subject, pattern, start, start % 3 == 0))
  print(pcall(string.match, subject, pattern, start % 2 == 0 and start or nil))
  print(pcall(string.gsub, subject, pattern, pick(replacements), start > 5 and start - 6 or nil))
  print(pcall(matches, subject, pattern))
end

for class in ("acdlpsuwxzACDLPSUWXZ"):gmatch(".") do
  local members = {}
  for code = 0, 255 do members[#members + 1] = string.char(code):find("%" .. class) and code or nil end
  print(class, table.concat(members, " "))
end

for first = -5, 5 do
  for last = -5, 5 do print(("abc"):sub(first, last), ("abc"):byte(first, last)) end
  print(("abc"):sub(first), ("abc"):byte(first))
end

print(("éA\200z"):upper(), ("ÉA\200Z"):lower(), ("aé"):reverse(), ("é"):len(), string.len(0.1 + 0.2))
print(("ab"):rep(3), ("ab"):rep(0), ("ab"):rep(-1), ("ab"):rep(2.9), ("ab"):rep("2"), string.rep(1, 2))
print(string.char(72, "105"), pcall(string.char, 256))
print(pcall(string.gsub, "a", "a"))
print(pcall(string.find, "a", ("("):rep(33) .. (")"):rep(33)))
print(#("a"):rep(300000):match(".-$"), #("a"):rep(300000):gsub("a", "bb"), ("a\0b"):find("%z"))
print(("%q"):format('a"\\\n\r\0\1é'), ("%5s|%-5s|%.1s|%s|%c%%"):format("é", "b", "cd", 1e15, 65))
for _, format in ipairs { "%s %s", "%d", "%y", "%100d", "%.100f", "%------d", "%F" } do
  print(pcall(string.format, format, format == "%d" and "x" or 1))
end

print(string.gfind == string.gmatch) -- luacheck: ignore 143
