package lua

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// unset returns the cure for the use of a global that is nil, if the script seems
// to have left out a require or the library's name. Otherwise it returns "".
func (s *script) unset(name string) string {
	missing := func(module string) string {
		return fmt.Sprintf("a require is missing: start the file with local %s = require %q", name, module)
	}
	if name == "hc" || name == "hypercover" {
		return missing("hypercover")
	}
	if slices.Contains(keys(s.library()), name) {
		return fmt.Sprintf(`write hc.%s, after local hc = require "hypercover"`, name)
	}
	for _, module := range slices.Sorted(maps.Keys(s.rt.builtin())) {
		if strings.HasSuffix(module, "."+name) && !strings.Contains(module, ".parts.") {
			return missing(module)
		}
	}
	if beside := filepath.Join(s.dir, name+".lua"); s.recorded == nil && beside != filepath.Clean(s.path) {
		if _, err := os.Lstat(beside); err == nil {
			return missing(name)
		}
	}
	return ""
}
