package notation_test

import (
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/notation"
)

func TestPastedText(t *testing.T) {
	for text, cause := range map[string]string{
		"‘has right’(a) =>":   "‘ is a typographic quote",
		"„has right“(a) =>":   "„ is a typographic quote",
		"'has right’(a) =>":   "’ is a typographic quote",
		"A\u200b(a) =>":       "U+200B is an invisible character",
		"A(a，b) =>":           "full-width character; write ,",
		"A(a) –> B(a)":        `separated by "=>"`,
		"A(a) => -- gone":     "a comment starts with #",
		"A(a) => | A(?b) b≠a": "as in ?a != b",
	} {
		if _, err := notation.ParseRule(notation.RuleText{Name: "r", Main: text}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %s", text, err, cause)
		}
	}
	// Between items a no-break space can mean nothing but a space.
	if g, err := notation.ParseGraph("A(a,\u00a0b)\u00a0c"); err != nil || notation.Graph(g) != "A(a,b) c" {
		t.Errorf("got %v and %v", g, err)
	}
}
