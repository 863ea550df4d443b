package vm

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func TestAChangedPrivateFieldIsNamed(t *testing.T) {
	for path, kind := range map[string]reflect.Kind{"gone": reflect.Int, "frame.Gone": reflect.Int, "frame.Pc": reflect.Uint, "frame.Pc.inner": reflect.Int} {
		t.Run(path, func(t *testing.T) {
			defer func() {
				if said := fmt.Sprint(recover()); !strings.Contains(said, "private field Debug."+path+" of gopher-lua") {
					t.Errorf("got %s", said)
				}
			}()
			privateField[lua.Debug](path, kind)
		})
	}
}
