package prompt

import (
	"bufio"
	"slices"
	"strings"
	"testing"
)

func TestNameAtCursor(t *testing.T) {
	for line, want := range map[string]string{
		"hc.gr|":            "hc.gr",
		"print('é', g:no|)": "g:no",
		"x = a..mod|el":     "mod",
		"f(|":               "",
	} {
		before, after, _ := strings.Cut(line, "|")
		head, name, tail := splitAtName([]rune(before+after), len([]rune(before)))
		if name != want || head+name != before || tail != after {
			t.Errorf("%s splits into %q, %q, %q", line, head, name, tail)
		}
	}
}

func TestChunks(t *testing.T) {
	in := &Input{plain: bufio.NewReader(strings.NewReader("\ufeffa\r\nf(\n\n)\ng("))}
	var chunks []string
	for {
		chunk, err := in.Read(func(c string) bool { return strings.Count(c, "(") > strings.Count(c, ")") })
		if err != nil {
			break
		}
		chunks = append(chunks, chunk)
	}
	if want := []string{"a", "f(\n\n)", "g(\n"}; !slices.Equal(chunks, want) {
		t.Errorf("got %q, want %q", chunks, want)
	}
}
