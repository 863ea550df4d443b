// Package scripts embeds the part of the Lua library that is written in Lua:
// policies, builders of graphs and rules, and orders. The module hypercover.x
// is the file hypercover/x.lua. Beside it, hypercover.lua describes the bindings to editors.
package scripts

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed hypercover
var files embed.FS

// Modules returns the text of each module by the name that require knows it by.
func Modules() map[string]string {
	modules := map[string]string{}
	// Reading embedded files cannot fail.
	_ = fs.WalkDir(files, ".", func(path string, _ fs.DirEntry, _ error) error {
		if name, ok := strings.CutSuffix(path, ".lua"); ok {
			text, _ := files.ReadFile(path)
			modules[strings.ReplaceAll(name, "/", ".")] = string(text)
		}
		return nil
	})
	return modules
}
