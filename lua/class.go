package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
)

// object is a Go value that Lua holds as immutable userdata.
type object interface {
	kind() string   // the name of its class
	class() class   // called once for each script
	String() string // what tostring gives
}

// class lists what Lua can do with one kind of object.
type class struct {
	members   []member
	operators map[string]func(call) glua.LValue // by metamethod; without __eq, an object equals only itself
	equalsAs  object                            // one of another kind, whose == then compares the two kinds
}

// member is a field or a method.
type member struct {
	name   string
	method bool
	args   int // how many a method takes at most
	get    func(call, object) glua.LValue
}

func field[T object](name string, get func(call, T) glua.LValue) member {
	return member{name: name, get: func(c call, o object) glua.LValue { return get(c, o.(T)) }}
}

// method declares a method with at most args arguments, which body reads with call.arg.
func method[T object](name string, args int, body func(call, T) glua.LValue) member {
	m := field(name, body)
	m.method, m.args = true, args
	return m
}

func (k class) names() []string {
	names := make([]string, len(k.members))
	for i, m := range k.members {
		names[i] = m.name
	}
	return names
}

// as returns the object in a Lua value, if it is a T.
func as[T object](value glua.LValue) (o T, ok bool) {
	if data, isData := value.(*glua.LUserData); isData {
		o, ok = data.Value.(T)
	}
	return o, ok
}

// wrap hands an object to Lua.
func (s *script) wrap(o object) glua.LValue {
	return &glua.LUserData{Value: o, Metatable: s.metatableOf(o), Env: s.vm.State().G.Global}
}

func (s *script) metatableOf(o object) *glua.LTable {
	meta := s.metatables[o.kind()]
	if meta == nil {
		meta = s.metatable(o.kind(), o.class())
		s.metatables[o.kind()] = meta
	}
	return meta
}

// function makes a Lua function of a binding that takes at most args arguments.
// The binding returns its last result, after pushing any others.
func (s *script) function(name string, args int, body func(call) glua.LValue) *glua.LFunction {
	return s.vm.State().NewFunction(func(l *glua.LState) int {
		c, top := call{script: s, l: l, name: name}, l.GetTop()
		for i := args + 1; i <= top; i++ {
			// A number is let through, since string.gsub returns one after its text.
			if extra := l.Get(i); extra != glua.LNil && extra.Type() != glua.LTNumber {
				c.fail("too many arguments: %s is left over", describe(extra))
			}
		}
		l.Push(body(c))
		return l.GetTop() - top
	})
}

func (s *script) metatable(kind string, k class) *glua.LTable {
	self := func(c call) object {
		o, ok := as[object](c.l.Get(1))
		if !ok || o.kind() != kind {
			c.fail("this is a method: call it with a colon, not a dot")
		}
		return o
	}
	members := make(map[glua.LValue]func(call) glua.LValue, len(k.members))
	for _, m := range k.members {
		get := func(c call) glua.LValue {
			c.base = 1
			return m.get(c, self(c))
		}
		if m.method {
			fn := s.function(kind+":"+m.name, m.args+1, get)
			members[glua.LString(m.name)] = func(call) glua.LValue { return fn }
		} else {
			members[glua.LString(m.name)] = get
		}
	}
	meta := s.vm.State().NewTable()
	define := func(event string, body func(call) glua.LValue) { meta.RawSetString(event, s.function("", 3, body)) }
	define("__index", func(c call) glua.LValue {
		get := members[c.arg(2)]
		if get == nil {
			c.fail("%s has no field or method %s%s", article(kind), quote(c.arg(2)), source.Suggest(c.arg(2).String(), k.names()))
		}
		return get(c)
	})
	define("__newindex", func(c call) glua.LValue {
		cure := "make a new one"
		if slices.Contains(k.names(), "with") {
			cure += " with :with{ " + source.Printable(c.arg(2).String()) + " = ... }"
		}
		c.fail("%s cannot be changed; %s", article(kind), cure)
		return nil
	})
	define("__tostring", func(c call) glua.LValue { return glua.LString(self(c).String()) })
	define("__concat", concat)
	define("__eq", func(c call) glua.LValue {
		other, _ := as[object](c.arg(2))
		return glua.LBool(self(c) == other)
	})
	for event, body := range k.operators {
		define(event, body)
	}
	if k.equalsAs != nil { // Lua calls __eq only if both sides have the very same function
		meta.RawSetString("__eq", s.metatableOf(k.equalsAs).RawGetString("__eq"))
	}
	meta.RawSetString("__metatable", glua.LString(kind))
	return meta
}

// concat lets an object stand for its text on either side of "..".
func concat(c call) glua.LValue {
	var text string
	for _, operand := range []glua.LValue{c.arg(1), c.arg(2)} {
		if t := operand.Type(); t != glua.LTString && t != glua.LTNumber && t != glua.LTUserData {
			c.fail("attempt to concatenate a %s value", t)
		}
		text += c.vm.ToString(operand)
	}
	return glua.LString(text)
}

// record makes a plain table from names and their values, in which reading any other name is a mistake.
func (s *script) record(kind string, names []string, values ...glua.LValue) *glua.LTable {
	meta := s.metatables[kind]
	if meta == nil {
		meta = s.guard(kind, func(*glua.LTable) []string { return names }, names)
		s.metatables[kind] = meta
	}
	t := s.vm.State().CreateTable(0, len(values))
	for i, value := range values {
		t.RawSetString(names[i], value)
	}
	t.Metatable = meta
	return t
}

// guard returns a metatable that refuses to read a missing name, unless it is optional.
func (s *script) guard(what string, known func(*glua.LTable) []string, optional []string) *glua.LTable {
	meta := s.vm.State().NewTable()
	meta.RawSetString("__index", s.function("", 2, func(c call) glua.LValue {
		if name, ok := c.arg(2).(glua.LString); ok && !slices.Contains(optional, string(name)) {
			c.fail("%s has no field %q%s", what, name, source.Suggest(string(name), known(c.table(c.arg(1), what))))
		}
		return glua.LNil
	}))
	return meta
}
