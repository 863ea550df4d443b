-- The libraries that need full access, and dates.
local path = os.tmpname()
local file = assert(io.open(path, "w"))
print(io.type(file), io.type(1), file:write("one\n", 0.1 + 0.2, " 0x10 -2e1x\n\nlast"), file:read())
print(file:close(), io.type(file), tostring(file), pcall(file.read, file))

file = assert(io.open(path, "r+b"))
print(file:read())
print(file:read("*n", "*n", "*n", "*n"))
print(file:read(1, 0, "*l", "*l", "*a", "*a", "*l"))
print(file:read(0), file:seek("set", 1), file:read(1), file:seek(), file:write("E"), file:seek("end"))
file:close()
file = assert(io.open(path, "a"))
file:write("!")
file:close()
for line in io.lines(path) do print(line) end

io.output(path)
io.write("#!shebang\nreturn debug.getinfo(1, 'l').currentline, ...")
io.close()
io.output(io.stdout)
print(dofile(path), loadfile(path)("argument"))
io.input(path)
print(io.read(), io.input():close())
print(os.rename(path, path .. "2"), os.remove(path .. "2"), (os.remove(path)), (loadfile(path)))
print(io.open("testdata/absent"))
print(pcall(io.lines, "testdata/absent"))
print(io.stdout:close())

file = io.tmpfile()
print(file:write("kept"), file:seek("set"), file:read("*a"), file:close())
file = io.popen("echo piped")
print(file:read("*a") == "piped\n", file:close())
print(os.execute("exit 0"), os.execute("exit 3"), os.getenv("PATH") ~= nil, os.getenv("NO SUCH VARIABLE"))
io.write(1e15, " ", 1 / 3, "\n")

for _, time in ipairs { 0, 951825599, 1704067200, 1735603200 } do
  print(os.date("!%a %A %b %B %c %C %d %D %e %F %G %H %I %j %m %M %p %R %S %T %u %U %V %w %W %x %X %y %Y %% %", time))
  local date = os.date("!*t", time)
  print(date.year, date.month, date.day, date.hour, date.min, date.sec, date.wday, date.yday, date.isdst)
  print(os.time(os.date("*t", time)), os.difftime(time, 5))
end
print(pcall(os.time, { year = 2000 }))

local shared, fixed = 1, 2
local function inspect(parameter)
  local info = debug.getinfo(1)
  print(info.source, info.short_src, info.currentline, info.linedefined, info.what, info.name, info.namewhat, info.nups)
  print(debug.getlocal(1, 1))
  print(debug.setlocal(1, 1, "changed"), parameter)
  shared = shared + fixed
end
inspect("given")
print(debug.getupvalue(inspect, 1))
print(debug.getupvalue(inspect, 2))
print(debug.setupvalue(inspect, 1, 10), shared, debug.getinfo(print).what, debug.getinfo(1).what, debug.getinfo(99))
print(select(2, xpcall(function() error("traced") end, debug.traceback)):match("^.-\n.-\n.-\n.-\n"))
