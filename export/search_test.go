package export_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/export"
	"github.com/hypercover/hypercover/export/resultjson"
)

// Whatever the search returns is drawn, also after a way through result.json, which drops the morphisms.
func TestResultsOfRandomSystemsAreDrawn(t *testing.T) {
	path, kinds := filepath.Join(t.TempDir(), "result.json"), enginetest.Kinds()
	var all strings.Builder
	traces := 0
	enginetest.Check(t, 40, func(rt *rapid.T) {
		sys := enginetest.RandomSystem(rt, kinds[enginetest.Draw(rt, len(kinds))], 3)
		if sys.Order == order.Subgraph {
			sys.Bound.Path = order.AtMost(2)
		}
		s, err := engine.NewSearch(t.Context(), sys, engine.Options{Rounds: true})
		for round := 0; round < 2 && err == nil && s.Size() < 20; round++ {
			_, err = s.Step(t.Context())
		}
		check(t, err)
		r, err := s.Result(t.Context())
		check(t, err)
		var file bytes.Buffer
		check(t, resultjson.Write(&file, r))
		check(t, os.WriteFile(path, file.Bytes(), 0o666))
		again, err := resultjson.Read(path)
		check(t, err)
		dot := export.DOT(export.Result(again))
		if r.Trace != nil {
			traces++
			mentions(t, dot, "Error "+strconv.Itoa(r.Trace.Error+1)+" is reached")
			if len(r.System.Errors[r.Trace.Error].Edges) > 0 {
				mentions(t, dot, `label="★ `)
			}
		}
		all.WriteString(dot + export.DOT(export.System(sys)))
	})
	if texts := rendered(t, all.String()); traces == 0 || strings.Contains(all.String(), "NaN") || len(texts) == 0 {
		t.Errorf("%d traces, %d texts, or a place that is no number", traces, len(texts))
	}
}
