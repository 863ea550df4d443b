package vm

import (
	"fmt"
	"reflect"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// These are all the private fields of gopher-lua that this package depends on, since it has no
// accessors for them. They are only read. A version that has changed one fails at start-up.
var (
	listField      = privateField[lua.LTable]("array", reflect.Slice)
	counterField   = privateField[lua.Debug]("frame.Pc", reflect.Int)
	tailCallsField = privateField[lua.Debug]("frame.TailCall", reflect.Int)
	// The compiler has gopher-lua fill this one, and copies it with the struct.
	_ = privateField[lua.FunctionProto]("stringConstants", reflect.Slice)
)

// privateField returns the index of the field of T at a dotted path, for reflect's FieldByIndex.
func privateField[T any](path string, kind reflect.Kind) (index []int) {
	owner := reflect.TypeFor[T]()
	changed := func() {
		panic(fmt.Sprintf("lua/vm needs the private field %s.%s of gopher-lua to be a %s, and this version has changed it; build with the version in Hypercover's go.mod",
			owner.Name(), path, kind))
	}
	current := owner
	for name := range strings.SplitSeq(path, ".") {
		if current.Kind() == reflect.Pointer {
			current = current.Elem()
		}
		if current.Kind() != reflect.Struct {
			changed()
		}
		field, ok := current.FieldByName(name)
		if !ok {
			changed()
		}
		index, current = append(index, field.Index...), field.Type
	}
	if current.Kind() != kind {
		changed()
	}
	return index
}
