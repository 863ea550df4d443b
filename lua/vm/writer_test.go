package vm_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// harness runs a generated program and prints one line: its results or its
// error, and the order in which it called note.
const harness = `
local function show(v, depth)
  if type(v) ~= "table" then return type(v) == "function" and "fn" or tostring(v) end
  if depth == 0 then return "{}" end
  local items = {}
  for k, x in pairs(v) do items[#items + 1] = show(k, 0) .. "=" .. show(x, depth - 1) end
  table.sort(items)
  return "{" .. table.concat(items, ",") .. "}"
end
local function list(...)
  local shown = {}
  for i = 1, select("#", ...) do shown[i] = show(select(i, ...), 2) end
  return table.concat(shown, " ")
end
local notes
function note(...) notes[#notes + 1] = list(...); return ... end
function none() end
function num(v) return type(v) == "number" and v or 7 end
function run(text)
  notes, g, h = {}, 5, nil
  local results = list(pcall(assert(loadstring(text, "=program")), 8, nil, 9))
  print(results .. " | " .. table.concat(notes, ";"))
end`

// writer makes random programs that end and mostly avoid errors. Their
// variables are parameters, locals, upvalues and globals, captured or not.
type writer struct {
	*rand.Rand
	depth  int
	inLoop bool
}

func (w *writer) program(statement func(*writer) string) string {
	var body []string
	for range 1 + w.IntN(4) {
		body = append(body, statement(w))
	}
	return `local u, v, kept = 1, 2, {}
local function f(p, q, ...)
local a, b, c, t, s = 3, 4, false, {1, 2, x = 3}, {y = 4}
` + w.pick("local function bump() u = 10 return 1, 2 end", "local function bump() a, p = 11, 12 return 3 end") + "\n" +
		strings.Join(body, ";\n") + `
for i = 1, #kept do note(kept[i]()) end
return a, b, c, p, q, t, s, u, v, g, h
end
return f(6, ...)`
}

func (w *writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// expand replaces each placeholder of a template with a random phrase of its kind.
func (w *writer) expand(template string) string {
	w.depth++
	defer func() { w.depth-- }()
	var out strings.Builder
	for {
		plain, rest, found := strings.Cut(template, "$")
		out.WriteString(plain)
		if !found {
			return out.String()
		}
		out.WriteString(w.phrase(rest[0]))
		template = rest[1:]
	}
}

func (w *writer) phrase(kind byte) string {
	switch kind {
	case 'V':
		return w.pick("a", "a", "b", "b", "c", "p", "q", "u", "v", "g", "h")
	case 'T':
		return w.expand(w.pick("$V", "$V", "$V", "t.x", "s.y", "t[1]", "t[a]", "s[$N]", "note(t)[b or 1]"))
	case 'N':
		return w.number()
	case 'E':
		return w.expression()
	case 'L':
		return w.list('E')
	case 'S':
		return w.statement()
	case 'B', 'F':
		defer func(inLoop bool) { w.inLoop = inLoop }(w.inLoop)
		w.inLoop = kind == 'B'
		return w.expand("$S; $S")
	}
	panic("no phrase of kind " + string(kind))
}

func (w *writer) list(kind byte) string {
	items := make([]string, 1+w.IntN(4))
	for i := range items {
		items[i] = w.phrase(kind)
	}
	return strings.Join(items, ", ")
}

func (w *writer) leaf() bool { return w.IntN(7) < w.depth }

func (w *writer) number() string {
	if w.leaf() {
		return w.expand(w.pick("1", "2", "3", "0.5", "num($V)", "num($V)"))
	}
	return w.expand(w.pick("$N + $N", "$N - $N", "$N * 3", "$N / 4", "$N % 3", "num($V) ^ 2", "($N)", "(a + bump())",
		"#'abc'", "num($E)", "'010' + $N", "($N + -2)"))
}

func (w *writer) expression() string {
	if w.leaf() {
		return w.expand(w.pick("$V", "$V", "$V", "$V", "t.x", "s.y", "t[1]", "nil", "true", "false", "'k'", "$N"))
	}
	return w.expand(w.pick("$V", "$V", "$N", "$E and $E", "$E or $E", "$E and $E or $E", "not $V", "not ($E)", "($E)",
		"$N < $N", "$N >= $N", "($E) == ($E)", "$V ~= $V", "($N .. 'z' .. $N)", "($V and 'y' or $N .. 1) .. 2",
		"note($L)", "(note($L))", "none()", "bump()", "...", "(...)", "select('#', $L)", "('s'):rep(2)",
		"{$L}", "{x = $E, $L}", "{$E, [2] = $E, y = $E}", "(function(...) return $L end)($L)"))
}

func (w *writer) assignment() string {
	if w.IntN(4) == 0 {
		return w.expand(w.pick("local $V, $V = $L", "local $V = $L", "local a, b = b, a", "local $V, $V, $V = $L",
			"t, t.x, s = s, $E, t", "t.x, t, s.y, s = $E, s, $E, t"))
	}
	return fmt.Sprintf("%s = %s", w.list('T'), w.list('E'))
}

func (w *writer) statement() string {
	if w.inLoop && w.IntN(5) == 0 {
		return w.expand(w.pick("if $E then break end", "do local a = $E; kept[#kept + 1] = function() return a end; break end"))
	}
	if w.leaf() {
		return w.assignment()
	}
	return w.expand(w.pick("$T = $E", "$V = $E", "note($L)", "do $S; $S end",
		"if $E then $S end", "if $E then $S elseif $E then $S else $S end",
		"for a = 1, 2 do $B end", "for b = '3', 1, -2 do $B end", "for a, b, c, p in ipairs{7, 8} do $B end", "for c in next, {1} do $B end",
		"do local n = 0; while n < 2 and ($E) do n = n + 1; $B end end",
		"do local n = 0; repeat n = n + 1; local m = n; $B until m > 1 or ($E) end",
		"kept[#kept + 1] = function() return $V, $V end", "kept[#kept + 1] = function() $V = $V; return $V end",
		"note(pcall(function(...) $F; error('no') end, $L))", "note(xpcall(function(...) $F; local _ = h.x.y end, note))",
		"note(coroutine.resume(coroutine.create(function(...) $F; coroutine.yield($L) end), $L))",
		"do local a = function() return a end; note(a()) end", "if $E then return $L end"))
}
