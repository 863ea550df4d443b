package main

import (
	"bytes"
	"testing"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/resultjson"
)

func TestABriefResultIsSmallAndResumes(t *testing.T) {
	sys := &engine.System{Matching: rewrite.Injective, Bound: order.Bound{Path: order.AtMost(90)}, Errors: et.Graphs("A(x) B(x)"),
		Rules: []*rewrite.Rule{et.Rule("pass", "A(x) E(x,y) => E(x,y) A(y)")}}
	whole, err := engine.Basis(t.Context(), sys, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stopAt := func(size int) *engine.Result {
		r, err := engine.Basis(t.Context(), sys, engine.Options{Policy: func(s *search.Search) (reason string, err error) {
			if s.Size() >= size {
				reason = "enough"
			}
			return reason, nil
		}})
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	if isBulky(whole) || isBulky(stopAt(3)) {
		t.Error("a complete basis or a small search counts as bulky")
	}
	stopped := stopAt(85)
	var long, short bytes.Buffer
	if err := resultjson.Write(&long, stopped); err != nil || !isBulky(stopped) {
		t.Fatalf("a search of %d bytes is not bulky: %v", long.Len(), err)
	}
	if err := resultjson.Write(&short, brief(stopped)); err != nil || short.Len() > long.Len()/2 {
		t.Fatalf("%d of %d bytes are left: %v", short.Len(), long.Len(), err)
	}
	read, err := resultjson.Parse("brief.json", short.Bytes())
	if err != nil || read.State == nil || read.Verdict != search.Unknown {
		t.Fatalf("the brief result cannot be resumed: %v", err)
	}
	resumed, err := engine.Basis(t.Context(), sys, engine.Options{Resume: read})
	if err != nil {
		t.Fatal(err)
	}
	et.SameGraphs(t, resumed.Basis, whole.Basis)
}
