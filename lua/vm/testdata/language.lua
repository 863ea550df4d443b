-- Scopes, calls, constructors, metamethods and the messages of the language itself.
local function try(text, ...)
  local chunk, message = loadstring(text, "=case")
  if chunk then print(pcall(chunk, ...)) else print(message) end
end

-- luacheck: no max string line length
for line in ([==[
local a, b = 1, 2; a, b = b, a; return a, b
local a, b = 1, 2; local a, b = b, a; return a, b
local i, t = 1, {}; i, t[i] = i + 1, 20; return i, t[1], t[2]
local i, t = 1, {}; t[i], i = 20, i + 1; return i, t[1], t[2]
local n, t = 0, {}; local function id() n = n + 1 return n end; t[n] = id(); return t[0], t[1]
local i, t = 1, {}; local function f() i = 2 return 3 end; t[i], t[f()], i = 4, 5, 6; return t[1], t[2], i
local f = function() return f end; return f()
local function f(a) local b = 5; a = (tostring(b)); return a, b end; return f(1)
local function f(...) return arg.n, arg[2] end; return f(4, 5)
local function f(...) return arg, ... end; return f(4, 5)
local function loop(n) if n == 0 then return "done" end return loop(n - 1) end; return loop(100000)
local t = setmetatable({}, { __call = function(t, n) if n == 0 then return 0 end return t(n - 1) end }) return t(30000)
local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end; return depth(15000)
local t = {}; function t.f(...) return select("#", ...) end function t:g(...) return self.f(...) end return t:g(nil, nil)
local x = 1; local function up() x = x + 1 end; pcall(string.rep); pcall(error); up(); return x
return 010, 0x10, 0xA, 1e2, .5, 3., 1E+2, 1e309, 0x1p4, "\065\10\x41\q" == "A\nx41q"
return 5 % 3, -5 % 3, 5 % -3, 5.5 % 2, 1e18 % 7, 1 % 0.1, "7" % "4", 2 ^ 3 ^ 2, -2 ^ 2, 2 ^ -1, "2" ^ "3"
return "010" + 0, "0x10" * 1, " 5 " / 2, "1e1" - 1, -"010", 10 .. 20, 0.1 + 0.2 .. "", 1e15 .. "", 2 ^ 53 .. ""
return 1 < 2, "a" < "b", "a" <= "a", "Z" < "a", "" < "a", "10" < "9", 1 == "1", not nil == true
local n = 0; for i = "1", "3" do n = n + i end; for i = 1, 0 do n = 99 end; for i = 1, 2, 0.5 do n = n + i end return n
return #setmetatable({ 1 }, { __len = function() return 9 end }), #{ 1, nil, 3 }, #{ 1, nil, 3, nil }, #{ nil }
local u = newproxy(true); getmetatable(u).__len = function() return 9 end; return #u, type(u)
local t = setmetatable({}, { __concat = function(a, b) return type(a) .. type(b) end }) return 1 .. t, "a" .. t .. 2 .. 3
local t = setmetatable({}, { __add = function(a) return type(a) end, __mod = function() return "m" end }) return "1" + t, 1 % t
local mt = { __eq = function() return 1 end, __lt = function() return 1 end } local a, b = setmetatable({}, mt), setmetatable({}, mt) return a == b, a < b, a <= b
local t = setmetatable({}, { __concat = function() error("up", 2) end }); return t .. "x"
local t = setmetatable({}, { __index = function(_, k) error("no " .. k, 2) end }); return t.x
local t = setmetatable({}, { __metatable = "mine" }); return getmetatable(t), pcall(setmetatable, t, {})
local function f() return x end; setfenv(f, { x = 3 }); return f(), getfenv(f).x, getfenv(0) == _G, getfenv() == _G
local function f() setfenv(1, { y = 4 }); return y end; return f(), pcall(getfenv, 99)
return nothing.x
local t = {}; return t.a.b
local t = {}; t.a.b = 1
local t; (function() t.x = 1 end)()
local t = {}; t[1][2] = 1
local t = {}; t[nil] = 1
local t = {}; t[0 / 0] = 1
("x").y = 1
nothing()
local t = {}; t.f()
local t = {}; t:m()
local s; s:m()
local function f() return nothing(1) end; f()
for _ in 5 do end
local a = {}; return a + 1
local a = "x"; return 1 + a
local a; return "1" * a
local a = {}; return -a
local a = "x"; return -a
local a = true; return 2 % a
return nothing ^ 2
local a = {}; return "x" .. a .. "y"
local a; return "x" .. 1 .. a
return #nothing
return 1 < "2"
return {} < {}
return nil > 1
for i = "a", 2 do end
for i = 1, {} do end
for i = 1, 2, nil do end
error("100% plain %d")
error("bare", 0)
error()
error(12)
assert(false, "50% %s")
assert(nil)
return assert(1, 2, 3)
return pcall(1)
return xpcall(function() error("a") end, function(m) return m .. "!" end)
return xpcall(function() error("a") end, function() error("b") end)
return xpcall(function(...) return select("#", ...) end, print, 1, 2)
return xpcall(function() local function f() return 1 + f() end f() end, function(m) return #m > 0 end)
local function f() return 1 + f() end; f()
return select(-1, 1, 2, 3), select(2, 1, 2, 3), select(9, 1), select("2", "a", "b")
return select(0)
return setmetatable(1, {})
return setmetatable({}, 1)
return ipairs()
return ("x"):rep({})
local t = { rep = string.rep }; return t:rep(2)
return type()
return type(rawset({}, 1, 2)), rawequal("a", "a"), rawget({ 5 }, 1), next({}), type(coroutine.create(function() end))
return loadstring("return +", "some name")
return loadstring("x = = 1 -- a comment that is long enough to be cut off")
return load(function() return 1 == 1 end)
local parts = { "return ", 4, "2" }; return load(function() return table.remove(parts, 1) end)()
module("a.b", package.seeall); return _NAME, _PACKAGE, _M == a.b, package.loaded["a.b"] == _M
package.preload.m = function(name) return name .. "!" end; return require "m", require "string" == string
package.preload.n = function() end; return require "n"
x =
x = 1 1
x
x.y
f() = 1
(x) = 1
local 1
if x then
if x
for i 1
for i, j = 1, 2 do end
function f(a, 1) end
function f() return ... end
return 1 x = 2
x = { 1 2 }
x = "abc
x = [[abc
x = [=x
--[[ abc
x = 3x
x = 1.2.3
x = a:b
x = 1 != 2
goto done
end
]==]):gmatch("[^\n]+") do
  try(line)
end

try("if x then\n\nx = (1\n")
try("f = print\n(f)()")
try("local t = {\n1,\n2 +\n{}\n}")
try("return [[\r\na\r\nb]] == 'a\\\nb', [==[]]]==] --[=[ x\n]=], '\\0' == string.char(0)")
try("\r\n\r\n\n\rerror('line')")

-- Constructors are filled in batches of 50.
for _, n in ipairs { 49, 50, 51, 100, 25550, 25551, 30000 } do
  for _, last in ipairs { "", "k = 1", "k = tostring(1)", "unpack { 7, 8 }", "...", "k = 1, 2" } do
    try("local t = {" .. ("1,"):rep(n) .. last .. "} return #t, t[1], t[#t], t.k")
  end
end

-- Past 255, a constant no longer fits into an operand.
local constants = {}
for i = 1, 300 do constants[i] = i + 0.5 end
try("local t = {" .. table.concat(constants, ",") .. "} local n = 0; local function f() n = n + 1 end "
  .. "f(); n = n + 7; t.k = ('x'):rep(n); return n, t.k, t[300] == 300.5")
try("return 1" .. (" + 1"):rep(5000) .. (" % 7"):rep(1000))
try("local x = 2 if x == 0 then " .. ("elseif x == 1 then "):rep(5000) .. "else return 'last' end")
try("local t = {} t.t = t return t" .. (".t"):rep(5000) .. " == t")

-- A script sees Lua's own words and lines, also where the command would add a cause.
print(loadstring "break out")
print(loadstring "x = 5 // 2")
print(pcall(loadstring "for k in\n\n3 do end"))
