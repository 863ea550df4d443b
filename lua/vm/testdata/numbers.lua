local function pick(list) return list[math.random(#list)] end

local numbers = {
  0, 1, -1, 7, 255, -255, 0.5, 1.5, 2.5, 0.1, 1 / 3, -2 / 3, 100000, 9999995, 1e6, 1e-4, 1e-5, 123456789.125,
  1e14 - 1, 1e14, 1e15, 2 ^ 31, 2 ^ 53, -2 ^ 53, 1e100, 1e-100, 5e-324, 1.7976931348623157e308, math.huge, -math.huge,
}
for _, n in ipairs(numbers) do print(n, n .. "", math.floor(n), math.ceil(n), math.abs(n), math.modf(n)) end

for _ = 1, 6000 do
  local n, verb = pick(numbers), pick { "d", "i", "u", "o", "x", "X", "e", "E", "f", "g", "g", "G" }
  local format = "%" .. pick { "", "", "-", "+", " ", "#", "0" } .. pick { "", "", "0", "+" }
    .. pick { "", "1", "8", "20" } .. pick { "", "", ".", ".1", ".3", ".14" } .. verb
  -- C leaves it to the processor what becomes of a number that the integer type cannot hold.
  if verb:find("[eEfgG]") or math.abs(n) < 2 ^ 63 and (n >= 0 or verb:find("[di]")) then
    print(format, n, format:format(n))
  end
end

for _, text in ipairs {
  "1", " 1 ", "\t1\r\n", "", " ", "1 2", "010", "0x1F", "-0X1f", "0x", "0x.8", "0x1p-1", "0b1", "0o7", "1_000", "1e2",
  "1e", "e1", ".5", "5.", ".", "+1", "--1", "+-1", "1e400", "1e-400", "inf", "-Infinity", "1f",
  "9007199254740993", "z",
} do
  print(tonumber(text), tonumber(text, 36), tonumber(text, 16), (pcall(function() return text + 0 end)))
end
print(tonumber("101", 2), tonumber("2", 2), tonumber(17, 8), tonumber(nil), tonumber({}), pcall(tonumber, "1", 99))

local function exactly(...) print((("%.17g "):rep(select("#", ...))):format(...)) end
for power = -300, 300 do
  exactly(math.log10(tonumber("1e" .. power)), 2 ^ power)
  -- These two lie (all but) halfway between two doubles, and the C library rounds them the other way.
  if power ~= 23 and power ~= 210 then exactly(10 ^ power) end
end
for n = 1, 200 do
  exactly((n ^ 3) ^ (1 / 3), math.log(2 ^ n) / math.log(2), math.sqrt(n), math.fmod(-n, 7), n % 0.3)
  exactly(math.rad(n), math.deg(n))
  print(1.1 ^ n, (-1.5) ^ -n, math.exp(n / 7), math.log(n), math.pow(n, 2.5), math.frexp(n))
  print(("%.12g"):format(math.log10(n))) -- the C library's own last place is not exact
end
print(0 ^ 0, 0 ^ -1, 2 ^ 1024, math.log(0), math.exp(1000), math.exp(-1000), math.ldexp(1, 10), math.pi)
print(math.max(1, "5", 3), math.min(2, -1), pcall(math.max))

for _, seed in ipairs { 0, 1, 7, -5, 2 ^ 31 - 1, 1.9 } do
  math.randomseed(seed)
  print(math.random(), math.random(10), math.random(-5, 5), math.random(1e9))
end
print(pcall(math.random, 0))
print(pcall(math.random, 2, 1))
