package resultjson_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/export/resultjson"
)

func TestTheSealHoldsOnlyForTheSystemThatWasWritten(t *testing.T) {
	text := written(t, sample())
	for name, c := range map[string]struct {
		text     string
		unsealed bool
	}{
		"as written":       {text, false},
		"reformatted":      {strings.ReplaceAll(text, "\n", " "), false},
		"another bound":    {regexp.MustCompile(`"path": \w+`).ReplaceAllString(text, `"path": 77`), true},
		"without its seal": {strings.Replace(text, `"seal"`, `"other"`, 1), true},
	} {
		r, err := resultjson.Parse("result.json", []byte(c.text))
		if err != nil || r.State == nil {
			t.Fatalf("%s: got %v, %v", name, r, err)
		}
		// Writing a state again must not vouch for it.
		if sealed := strings.Contains(written(t, r), `"seal"`); r.State.Unsealed != c.unsealed || sealed == c.unsealed {
			t.Errorf("%s: read as unsealed %v, written again as sealed %v", name, r.State.Unsealed, sealed)
		}
	}
}
