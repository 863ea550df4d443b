package vm

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/hypercover/hypercover/engine/source"
)

func (m *VM) openPackage() {
	functions, path := library{"seeall": packageSeeall}, ""
	if m.config.FullAccess {
		functions["loadlib"], path = packageLoadlib, searchPath()
	}
	m.packages = m.open("package", functions)
	m.loading = m.main.NewUserData()
	loaders := m.main.CreateTable(3, 0)
	for _, search := range []builtin{searchPreload, searchBuiltin, searchFiles} {
		loaders.Append(m.newFunction(search))
	}
	m.packages.RawSetString("config", lua.LString(string(filepath.Separator)+"\n;\n?\n!\n-"))
	m.packages.RawSetString("cpath", lua.LString(""))
	m.packages.RawSetString("loaded", m.loaded)
	m.packages.RawSetString("loaders", loaders)
	m.packages.RawSetString("path", lua.LString(path))
	m.packages.RawSetString("preload", m.main.CreateTable(0, 1))
}

func searchPath() string {
	const usual = "./?.lua;./?/init.lua"
	if path := os.Getenv("LUA_PATH"); path != "" {
		return strings.ReplaceAll(path, ";;", ";"+usual+";")
	}
	return usual
}

func packageLoadlib(c invocation) int {
	return c.results(lua.LNil, lua.LString("C libraries cannot be loaded"), lua.LString("absent"))
}

func packageSeeall(c invocation) int {
	module := c.table(1)
	if module.Metatable == lua.LNil {
		module.Metatable = c.l.CreateTable(0, 1)
	}
	c.l.SetField(module.Metatable, "__index", c.l.Env)
	return 0
}

func baseRequire(c invocation) int {
	name := c.text(1)
	if module := c.loaded.RawGetString(name); module == c.loading {
		c.fail("loop or previous error loading module '%s'", name)
	} else if lua.LVAsBool(module) {
		return c.results(module)
	}
	loader := c.findLoader(name)
	c.loaded.RawSetString(name, c.loading)
	if module := c.apply(c.l, loader, lua.LString(name)); module != lua.LNil {
		c.loaded.RawSetString(name, module)
	} else if c.loaded.RawGetString(name) == c.loading {
		c.loaded.RawSetString(name, lua.LTrue)
	}
	return c.results(c.loaded.RawGetString(name))
}

func (c invocation) packageTable(field string) *lua.LTable {
	t, ok := c.packages.RawGetString(field).(*lua.LTable)
	if !ok {
		c.fail("'package.%s' must be a table", field)
	}
	return t
}

func (c invocation) findLoader(name string) lua.LValue {
	searchers := c.packageTable("loaders")
	var tried strings.Builder
	for i := 1; item(searchers, i) != lua.LNil; i++ {
		c.checkStop()
		found := c.apply(c.l, item(searchers, i), lua.LString(name))
		if found.Type() == lua.LTFunction {
			return found
		}
		reason, _ := asString(found)
		c.write(&tried, reason)
	}
	known := slices.AppendSeq(slices.Collect(maps.Keys(c.modules)), maps.Keys(c.config.Builtin))
	slices.Sort(known)
	if nearest, likely := source.Nearest(name, known); likely {
		c.fail("module '%s' not found; did you mean %q?", name, nearest)
	}
	c.fail("module '%s' not found:%s", name, tried.String())
	return nil
}

func searchPreload(c invocation) int {
	return c.results(c.l.GetField(c.packageTable("preload"), c.text(1)))
}

func searchBuiltin(c invocation) int {
	name := c.text(1)
	if open, ok := c.modules[name]; ok {
		return c.results(c.newFunction(func(c invocation) int { return c.results(open(c.l)) }))
	}
	if text, ok := c.config.Builtin[name]; ok {
		return c.loader(c.LoadString(text, builtinPrefix+name))
	}
	return 0
}

func (c invocation) loader(chunk *lua.LFunction, err error) int {
	if err != nil {
		c.Raise(err)
	}
	return c.results(chunk)
}

func searchFiles(c invocation) int {
	const elsewhere = "require reads only the model's folder; " + allowIO
	name := c.text(1)
	if !c.config.FullAccess && (strings.Contains(name, "..") || !filepath.IsLocal(name)) {
		c.fail("module '%s' is out of reach: %s", name, elsewhere)
	}
	var tried strings.Builder
	for _, path := range c.candidates(strings.ReplaceAll(name, ".", "/")) {
		c.checkStop()
		if !c.exists(path) {
			if filepath.Ext(path) != ".LUA" {
				c.write(&tried, fmt.Sprintf("\n\tno file '%s'", path))
			}
			continue
		}
		if c.CheckAccess(path) != nil {
			c.fail("module '%s' is out of reach: %s", name, elsewhere)
		}
		return c.loader(c.loadFile(path))
	}
	if !c.config.FullAccess {
		tried.WriteString("\n\t" + elsewhere)
	}
	return c.results(lua.LString(tried.String()))
}

// candidates lists the files that may hold a module, in order of preference.
func (c invocation) candidates(stem string) (paths []string) {
	for _, folder := range c.folders {
		for _, ending := range []string{".lua", ".LUA", "/init.lua"} {
			paths = append(paths, filepath.Join(folder, stem+ending))
		}
	}
	if !c.config.FullAccess {
		return paths
	}
	templates, ok := asString(c.packages.RawGetString("path"))
	if !ok {
		c.fail("'package.path' must be a string")
	}
	for template := range strings.SplitSeq(templates, ";") {
		if template != "" {
			paths = append(paths, strings.ReplaceAll(template, "?", stem))
		}
	}
	return paths
}

func baseModule(c invocation) int {
	name := c.text(1)
	module, ok := c.loaded.RawGetString(name).(*lua.LTable)
	if !ok {
		if strings.Count(name, ".") > maxGoCalls {
			c.badArgument(1, "name has too many parts")
		}
		if module, ok = c.l.FindTable(c.l.Env, name, 1).(*lua.LTable); !ok {
			c.fail("name conflict for module '%s'", name)
		}
		c.loaded.RawSetString(name, module)
	}
	if module.RawGetString("_NAME") == lua.LNil {
		module.RawSetString("_M", module)
		module.RawSetString("_NAME", lua.LString(name))
		module.RawSetString("_PACKAGE", lua.LString(name[:strings.LastIndexByte(name, '.')+1]))
	}
	caller, _ := c.level(1)
	if !caller.isLua() {
		c.fail("'module' not called from a Lua function")
	}
	caller.fn.Env = module
	for _, option := range stackValues(c.l, 2) {
		c.apply(c.l, option, module)
	}
	return 0
}
