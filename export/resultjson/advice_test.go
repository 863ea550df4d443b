package resultjson_test

import (
	"slices"
	"testing"

	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
	"github.com/hypercover/hypercover/export/resultjson"
)

// advisedSample is the sample with advice, and with the cause of its lossy step.
func advisedSample() *search.Result {
	r := sample()
	r.Advice = []string{"add a lemma"}
	lossy := slices.IndexFunc(r.Trace.Steps, func(s trace.Step) bool { return s.Lossy })
	r.Trace.Steps[lossy].Blocked = &trace.Blocked{Rule: "go", Guards: []string{"unless Lock(x)"}}
	return r
}

func TestAdviceAndCausesAreKept(t *testing.T) {
	text := written(t, advisedSample())
	hasKeys(t, text, `{"advice": ["add a lemma"]}`)
	got, err := resultjson.Parse("result.json", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	sameResult(t, got, advisedSample())
}
