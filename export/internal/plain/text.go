package plain

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/export/internal/scene"
	"github.com/hypercover/hypercover/export/internal/sketch"
)

// id returns a quoted name that no other item of the file has: the wanted one, or that with a number.
func (w *writer) id(wanted string) string {
	// Not every backslash can be written in a name, and Graphviz takes a leading "%" for its own.
	wanted = strings.NewReplacer(`\`, "/", `"`, "'", "\n", " ", "%", "_", "&", "_").Replace(scene.Legible(wanted, 2*sketch.MaxLabel))
	id := cmp.Or(wanted, "_")
	for n := 2; w.ids[id]; n++ {
		id = wanted + " " + strconv.Itoa(n)
	}
	w.ids[id] = true
	return `"` + id + `"`
}

func titleID(cluster string) string { return `"` + cluster + `"` }

func quoted(text string) string { return `"` + scene.Escaped(text, `\n`) + `"` }

// ascii replaces the signs of finished pictures by ones that anyone can type.
// A Graphviz without Pango also warns of every other character.
func ascii(text string) string {
	for _, sign := range [...][2]string{{"× but", "but"}, {" × ", " * "}, {"× ", "!"}, {" ×", " x"}, {"− ", "- "}, {"★ ", "* "}, {"· ", "- "}, {"≠", "!="}, {"≤", "<="}} {
		text = strings.ReplaceAll(text, sign[0], sign[1])
	}
	return text
}

func words(text string) string { return quoted(ascii(text)) }

// caption changes the signs around an edge's label, but not the label.
func caption(e sketch.Edge) string {
	if !e.IsArrow() { // it is no edge of the graph
		return words(e.Label)
	}
	sign, label, copies := e.Caption()
	return quoted(ascii(sign) + label + ascii(copies))
}
