package engine

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/gxl"
	"github.com/hypercover/hypercover/engine/internal/groove"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/rewrite"
	"github.com/hypercover/hypercover/engine/source"
)

// Format is a kind of input file.
type Format int

const (
	// FormatLua is a model, an order, a policy or a script.
	FormatLua Format = iota
	// FormatGTXL is XML with rules and initial graphs.
	FormatGTXL
	// FormatGXL is XML with graphs.
	FormatGXL
	// FormatResult is a result.json.
	FormatResult
	// FormatGraphList has one graph a line, in the notation.
	FormatGraphList
	// FormatGrammar is a grammar of GROOVE: a folder, or a zip of one.
	FormatGrammar
)

func (f Format) String() string {
	return [...]string{"Lua", "GTXL", "GXL", "result", "graph list", "GROOVE grammar"}[f]
}

// Sniff tells the format of a file by its content and, where that leaves a
// doubt, by its extension in any letter case. It refuses XML that is neither GXL nor
// GTXL, and the files of some other tools. A pipe can be read only once, so there the extension alone decides.
func Sniff(path string) (Format, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		format, _ := byExtension(path)
		return format, nil
	} else if err == nil && info.IsDir() && groove.Is(path) {
		return FormatGrammar, nil
	}
	start, err := readStart(path)
	if err != nil {
		return 0, err
	} else if bytes.HasPrefix(start, []byte(zipMark)) && groove.Is(path) {
		return FormatGrammar, nil
	}
	format, err := byStart(path, start)
	if err == nil && format != FormatGTXL && format != FormatResult {
		err = refuseForeign(path)
	}
	if format != FormatGTXL || err != nil {
		return format, err
	}
	rules, err := gxl.HoldsRules(path, start)
	if err != nil { // the root may come later, or the start may end inside a character
		var data []byte
		if data, err = source.ReadFile(path, source.MaxFileSize); err != nil {
			return 0, err
		}
		rules, err = gxl.HoldsRules(path, data)
	}
	if rules || err != nil {
		return FormatGTXL, err
	}
	return FormatGXL, nil
}

const zipMark = "PK\x03\x04"

// sniffSize is how many bytes of a file are enough to tell its format.
const sniffSize = 4 << 10

func readStart(path string) ([]byte, error) {
	if source.IsStandardInput(path) {
		return source.ReadFile(path, math.MaxInt64)
	}
	if f, err := os.Open(path); err == nil {
		defer func() { _ = f.Close() }()
		start := make([]byte, sniffSize)
		if n, err := io.ReadFull(f, start); err == nil || errors.Is(err, io.ErrUnexpectedEOF) {
			return start[:n], nil
		}
	}
	return source.ReadFile(path, source.MaxFileSize) // for its message
}

func byExtension(path string) (format Format, known bool) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".lua":
		return FormatLua, true
	case ".xml", ".gtxl", ".gxl":
		return FormatGTXL, true
	case ".json":
		return FormatResult, true
	}
	return FormatLua, false
}

// byStart tells a format by the first bytes of a file, with FormatGTXL for all XML.
func byStart(path string, data []byte) (Format, error) {
	data = data[:min(len(data), sniffSize)]
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) || bytes.HasPrefix(data, []byte(zipMark)) {
		return 0, source.Errorf(source.Position{File: path}, "the file is compressed; unpack it first")
	}
	// Without zero bytes and byte-order marks, ASCII looks alike in every encoding. The mark of UTF-16 counts as U+FFFD.
	start := strings.TrimLeft(strings.ReplaceAll(string(data), "\x00", ""), "\uFEFF\uFFFD \t\r\n")
	format, known := byExtension(path)
	switch {
	case strings.HasPrefix(start, "<"):
		return FormatGTXL, nil
	case strings.HasPrefix(start, "{"):
		return FormatResult, nil
	case looksLikeLua(start):
		return FormatLua, nil
	case known:
		return format, nil
	}
	return FormatGraphList, nil
}

// looksLikeLua reports whether a line starts as only Lua would.
func looksLikeLua(text string) bool {
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = strings.TrimSpace(line)
		word, rest, _ := strings.Cut(line, " ")
		code, _, _ := strings.Cut(rest, "#")
		code, _, _ = strings.Cut(code, "'") // nodes may be named like keywords, and labels hold anything
		if strings.HasPrefix(line, "--") || (word == "local" || word == "return") && (strings.ContainsAny(code, `=".{`) || strings.HasPrefix(code, "require")) {
			return true
		}
	}
	return strings.HasPrefix(text, "#!/")
}

// ReadGraphs reads a GXL file, or a file with one graph a line in the notation. The file must hold a graph or more.
func ReadGraphs(path string) (graphs []*graph.Graph, warnings []string, err error) {
	return readList(path, notation.ParseGraphList)
}

// ReadPatterns is ReadGraphs for errors, whose lines may have conditions.
func ReadPatterns(path string) (patterns []*rewrite.Pattern, warnings []string, err error) {
	graphs, warnings, err := readList(path, func(file, text string) (graphs []*graph.Graph, err error) {
		patterns, err = notation.ParsePatternList(file, text)
		for _, p := range patterns {
			graphs = append(graphs, p.Graph)
		}
		return graphs, err
	})
	if err != nil {
		return nil, nil, err
	}
	for _, g := range graphs[len(patterns):] { // those of a GXL file
		patterns = append(patterns, &rewrite.Pattern{Graph: g})
	}
	return patterns, warnings, nil
}

func readList(path string, parse func(file, text string) ([]*graph.Graph, error)) (graphs []*graph.Graph, warnings []string, err error) {
	data, err := source.ReadFile(path, source.MaxFileSize)
	if err != nil {
		return nil, nil, err
	}
	const graphsBelong = "graphs belong here; name a GXL file, or one with a graph on each line"
	at := source.Position{File: path}
	format, err := byStart(path, data)
	if err != nil {
		return nil, nil, err
	}
	if unnamed, _ := byStart("", data); unnamed == FormatGTXL {
		return gxl.ParseGraphs(path, data)
	}
	text, err := source.Decode(path, data, nil)
	if err != nil {
		return nil, nil, err
	}
	if text.Warning != "" {
		warnings = append(warnings, text.Warning)
	}
	graphs, err = parse(path, text.Content)
	switch {
	case err == nil && format == FormatGTXL && strings.TrimSpace(text.Content) == "":
		err = source.Errorf(at, "the file holds no XML; GXL starts with <gxl>")
	case err == nil && len(graphs) == 0:
		err = source.Errorf(at, "the file holds no graph; write one a line, as in U(a) W(a,o), or a lone comma for the empty graph")
	case err == nil:
		err = refuseTwoArities(path, text.Content, graphs)
	case foreignFile(path) != nil:
		err = foreignFile(path)
	case format == FormatResult:
		err = source.Errorf(at, "this looks like JSON, but %s", graphsBelong)
	case format == FormatLua && looksLikeLua(text.Content):
		err = source.Errorf(at, "this is a Lua file, but %s", graphsBelong)
	}
	if err != nil {
		return nil, nil, err
	}
	return graphs, warnings, nil
}

// refuseTwoArities finds a label with different arities on two lines of a graph list.
func refuseTwoArities(path, text string, graphs []*graph.Graph) error {
	type use struct{ arity, line int }
	first := map[string]use{}
	number := 0
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		for _, e := range graphs[0].Edges {
			if earlier, ok := first[e.Label]; !ok {
				first[e.Label] = use{len(e.Nodes), number}
			} else if label := (graph.Label{Name: e.Label, Arity: len(e.Nodes)}); earlier.arity != label.Arity {
				err := notation.ErrorAtLabel(line, label, fmt.Sprintf("%s, but %d in line %d; a label has one arity", notation.HasArity(label), earlier.arity, earlier.line))
				err.Position = source.Position{File: path, Line: number}
				return err
			}
		}
		graphs = graphs[1:]
	}
	return nil
}
