package lua_test

import (
	"path/filepath"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/lua"
)

// BenchmarkLoad loads a small model and one of 60 KB. In a fresh process the bytes count
// for more than the time shown here, since each new page of memory costs a fault.
func BenchmarkLoad(b *testing.B) {
	for _, name := range []string{"mesi", "flash_nodata"} {
		path := filepath.Join(enginetest.Corpus(b), "cubicle", name+".lua")
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				rt := lua.New(lua.Config{})
				if _, err := rt.LoadModel(b.Context(), path, lua.Overrides{}); err != nil {
					b.Fatal(err)
				}
				rt.Close()
			}
		})
	}
}
