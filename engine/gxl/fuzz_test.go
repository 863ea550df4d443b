package gxl_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
)

// refused reports whether there is an error, which must name the file.
func refused(t *testing.T, err error) bool {
	t.Helper()
	if located, ok := errors.AsType[*source.Error](err); err != nil && (!ok || located.File != "in.xml") {
		t.Fatalf("the error has no place: %v", err)
	}
	return err != nil
}

func wellFormed(t *testing.T, sys *system.System) {
	t.Helper()
	if err := sys.Validate(); err != nil {
		t.Fatal(err)
	}
	for _, g := range sys.Graphs() {
		if slices.ContainsFunc(g.Nodes, func(name string) bool { return !graph.IsName(name) }) {
			t.Fatalf("the notation cannot write the names %q", g.Nodes)
		}
	}
}

func FuzzGXL(f *testing.F) {
	for _, c := range graphFiles {
		f.Add([]byte(c.xml))
	}
	for _, c := range graphRefusals {
		f.Add([]byte(c.xml))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		graphs, _, err := gxl.ParseGraphs("in.xml", data)
		if refused(t, err) {
			return
		}
		sys := &system.System{Errors: graphs}
		wellFormed(t, sys)
		var written bytes.Buffer
		if err := gxl.WriteGraphs(&written, graphs); err != nil {
			t.Fatal(err)
		}
		again, _, err := gxl.ParseGraphs("out.xml", written.Bytes())
		if err != nil {
			t.Fatal(err)
		}
		enginetest.SameSystem(t, &system.System{Errors: again}, sys)
	})
}

func FuzzGTXL(f *testing.F) {
	for _, c := range ruleFiles {
		f.Add([]byte(c.xml))
	}
	for _, c := range systemRefusals {
		f.Add([]byte(c.xml))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if sys, err := gxl.ParseSystem("in.xml", data); !refused(t, err) {
			wellFormed(t, sys)
			enginetest.SameSystem(t, roundTrip(t, sys), sys)
		}
	})
}
