package lua

import (
	"fmt"
	"hash/fnv"
	"maps"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export/luamodel"
)

// A function cannot be saved, but the script that made it can be run again.
// This file records what that takes in a system.Code, and restore.go does it.

// history is what a script has been given and has done.
type history struct {
	program  bool // it is run by "run" or the REPL, rather than for what it returns
	args     []string
	lends    bool // Go holds one of its functions
	searches int  // how many it has started

	// loaded gives the text of what hc.load and hc.load_graphs have read, by
	// "PATH > FILE". What was not Lua is written out only when it is needed.
	loaded map[string]func() string

	// reached, in a script that is run again, is told of each search before it starts.
	reached func(number int, sys *systemValue)
}

const loadedFrom = " > "

// The parts of a system that can be functions. They prefix the names in a system.Code.
const (
	orderPart  = "order"
	withinPart = "within"
)

// Where a recipe finds its part.
const (
	fromModel     = "model"      // in the system that the file returns
	fromOrderFile = "order file" // it is what the file returns
	fromSearch    = "search"     // in the system of one of the file's searches
	fromPrompt    = "repl"       // nowhere
)

// recipe says how to make one part of a system again.
type recipe struct {
	files    map[string]string
	settings map[string]string // from, file, and perhaps search, shape, program, param.NAME and arg.N
}

func (s *script) recipe(from string) *recipe {
	if s.path == "" {
		return &recipe{settings: map[string]string{"from": fromPrompt}}
	}
	s.readRequired()
	r := &recipe{files: s.vm.Files(), settings: map[string]string{"from": from, "file": s.vm.FileKey(s.path)}}
	for name, text := range s.loaded {
		r.files[name] = text()
	}
	for name, text := range s.params.found {
		r.settings["param."+name] = text
	}
	for i, arg := range s.args {
		r.settings["arg."+strconv.Itoa(i+1)] = arg
	}
	if s.program {
		r.settings["program"] = "true"
	}
	return r
}

// readRequired makes the VM record the modules that a function will require only when it is called.
func (s *script) readRequired() {
	if s.recorded != nil {
		return
	}
	requires := regexp.MustCompile(`\brequire\s*\(?\s*["']([\w./-]+)["']`)
	for seen := map[string]bool{}; len(seen) < len(s.vm.Files()); {
		for name, text := range s.vm.Files() {
			if seen[name] {
				continue
			}
			seen[name] = true
			for _, match := range requires.FindAllStringSubmatch(text, -1) {
				module := filepath.Join(s.dir, strings.ReplaceAll(match[1], ".", "/"))
				for _, path := range []string{module + ".lua", filepath.Join(module, "init.lua")} {
					if _, builtin := s.rt.builtin()[match[1]]; !builtin && s.vm.CheckAccess(path) == nil && exists(path) {
						_, _ = s.vm.LoadFile(path) // a mistake in it matters only if it is required
					}
				}
			}
		}
	}
}

// adopt gives a recipe to the functions of the system that a script returns, unless a file that it loaded has.
func (s *script) adopt(sys *systemValue) {
	for _, part := range sys.recipes() {
		if *part == nil {
			*part = s.recipe(fromModel)
			(*part).settings["shape"] = sys.shape()
		}
	}
}

// recipes returns the place of the recipe for each part of the system that is a function.
func (sys *systemValue) recipes() map[string]**recipe {
	parts := map[string]**recipe{}
	if sys.order != nil && !order.Of(sys.Order).Declared() {
		parts[orderPart] = &sys.order.recipe
	}
	if sys.within != nil {
		parts[withinPart] = &sys.within.recipe
	}
	return parts
}

// shape is a checksum that shows if a script, run again, makes another system, as one that reads the clock may.
func (sys *systemValue) shape() string {
	sum := fnv.New64a()
	fmt.Fprintln(sum, sys.orderName(), sys.Matching, sys.Bound.Path, sys.Bound.Multiplicity, sys.Labels())
	for _, g := range sys.Graphs() {
		fmt.Fprintln(sum, len(g.Nodes), len(g.Edges))
	}
	return strconv.FormatUint(sum.Sum64(), 16)
}

// code records the system's functions, or is nil if it has none. A part that no file returned gets the recipe of otherwise.
func (sys *systemValue) code(otherwise func() *recipe) *system.Code {
	parts := sys.recipes()
	if len(parts) == 0 {
		return nil
	}
	code := &system.Code{Files: map[string]string{}, Settings: map[string]string{}}
	for part, known := range parts {
		r := *known
		if r == nil {
			r = otherwise()
		}
		maps.Copy(code.Files, withPrefix(r.files, part+"/"))
		maps.Copy(code.Settings, withPrefix(r.settings, part+"."))
	}
	return code
}

// code records the functions of a search's system.
func (j *job) code() *system.Code {
	return j.system.code(func() *recipe {
		r := j.script.recipe(fromSearch)
		if j.script.path == "" {
			j.script.rt.warn("the system has a function that was typed at the REPL, so verify and --resume will refuse this result; put the system in a file")
		}
		r.settings["search"], r.settings["shape"] = strconv.Itoa(j.number), j.system.shape()
		return r
	})
}

// countSearch returns the number of the search that is about to start.
func (c call) countSearch(sys *systemValue) int {
	if c.searches++; c.reached != nil {
		c.reached(c.searches, sys)
		c.check(nil)
	}
	return c.searches
}

func (s *script) remember(written, file string, text func() string) {
	if s.loaded == nil {
		s.loaded = map[string]func() string{}
	}
	s.loaded[written+loadedFrom+file] = text
}

// recordModel records what hc.load has read: the files of the inner script, or else GTXL, as Lua.
func (s *script) recordModel(written string, sys *systemValue, inner *script) {
	if inner == nil {
		read := sys.System
		s.remember(written, baseName(written), func() string {
			var b strings.Builder
			_ = luamodel.Write(&b, &read) // Lua can hold all that GTXL does
			return b.String()
		})
		return
	}
	for file, text := range inner.vm.Files() {
		s.remember(written, file, func() string { return text })
	}
	for file, text := range inner.loaded {
		s.remember(written, file, text)
	}
}

func (s *script) recordList(written string, patterns []*rewrite.Pattern) {
	s.remember(written, baseName(written), func() string {
		var b strings.Builder
		for _, p := range patterns {
			if !p.IsZero() {
				b.WriteString(notation.Pattern(p) + "\n")
			} else if err := writeGraphList(&b, []*graph.Graph{p.Graph}); err != nil {
				return "=> # " + err.Error() // no graph, so that Restore refuses it
			}
		}
		return b.String()
	})
}

func withPrefix(entries map[string]string, prefix string) map[string]string {
	prefixed := make(map[string]string, len(entries))
	for name, text := range entries {
		prefixed[prefix+name] = text
	}
	return prefixed
}

// withoutPrefix returns the entries whose names have the prefix, without it. It is never nil.
func withoutPrefix(entries map[string]string, prefix string) map[string]string {
	found := map[string]string{}
	for name, text := range entries {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			found[rest] = text
		}
	}
	return found
}
