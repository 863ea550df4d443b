package sweep

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
)

// Table lays out the rows, of which there is at least one, for a person. It
// gives a reason only for a run that did not end well, or whose verdict rests on samples.
func Table(rows []Row) [][]terminal.Cell {
	var head []terminal.Cell
	for _, s := range rows[0].Run {
		head = append(head, terminal.Cell{Text: s.Title()})
	}
	head = append(head, terminal.Cell{Text: "verdict"}, terminal.Cell{Text: "basis", Right: true}, terminal.Cell{Text: "seconds", Right: true})
	if slices.ContainsFunc(rows, Row.needsReason) {
		head = append(head, terminal.Cell{Text: "reason"})
	}
	for i := range head {
		head[i].Style = terminal.Strong
	}
	table := [][]terminal.Cell{head}
	for _, row := range rows {
		var cells []terminal.Cell
		for _, s := range row.Run {
			cells = append(cells, terminal.Cell{Text: s.Value})
		}
		cells = append(cells, row.verdictCell(), figure(row.size()), figure(row.seconds()))
		if row.needsReason() {
			cells = append(cells, terminal.Cell{Text: row.Reason})
		}
		table = append(table, cells)
	}
	return table
}

func (r Row) needsReason() bool { return r.Status != Done || r.Sampled }

func (r Row) verdictCell() terminal.Cell {
	switch {
	case r.Status == Missing:
		return terminal.Cell{Text: "missing", Style: terminal.Bad}
	case r.Status.Failed():
		return terminal.Cell{Text: "failed", Style: terminal.Bad}
	case r.Verdict == search.NoVerdict:
		return terminal.Cell{Text: "-"}
	}
	return terminal.Cell{Text: string(r.Verdict), Style: terminal.VerdictStyle(r.Verdict)}
}

func figure(text string) terminal.Cell {
	if text == "" {
		text = "-"
	}
	return terminal.Cell{Text: text, Right: true}
}

func (r Row) size() string {
	if !r.Complete {
		return ""
	}
	return strconv.Itoa(r.Size)
}

func (r Row) seconds() string {
	if r.Status == Missing {
		return ""
	}
	return strconv.FormatFloat(r.Seconds, 'f', 3, 64)
}

// status is the row's status for programs, to which every failure is the same.
func (r Row) status() string {
	if r.Status == Refused || r.Status == Crashed {
		return "failed"
	}
	return string(r.Status)
}

// WriteCSV writes a line of titles and a line for each row.
func WriteCSV(w io.Writer, rows []Row) error {
	var head []string
	for _, s := range rows[0].Run {
		head = append(head, s.Title())
	}
	lines := [][]string{append(head, "verdict", "basis", "seconds", "status", "reason")}
	for _, row := range rows {
		var line []string
		for _, s := range row.Run {
			line = append(line, s.Value)
		}
		lines = append(lines, append(line, string(row.Verdict), row.size(), row.seconds(), row.status(), row.Reason))
	}
	for _, line := range lines {
		for i, cell := range line {
			line[i] = inert(cell)
		}
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// inert puts an apostrophe before what a spreadsheet would take for a formula,
// also after a semicolon, at which some spreadsheets start a new cell.
func inert(cell string) string {
	if isNumber(cell) {
		return cell
	}
	parts := strings.Split(source.Printable(cell), ";")
	for i, part := range parts {
		if strings.IndexAny(strings.TrimLeft(part, " \"\u00a0\u3000"), "=+-@＝＋－＠") == 0 {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

func isNumber(text string) bool {
	return text != "" && strings.Trim(text, "-.0123456789") == "" && json.Valid([]byte(text))
}

// literal is a value from the command line. In JSON it is a number or a boolean if it looks like one.
type literal string

func (l literal) MarshalJSON() ([]byte, error) {
	if l == "true" || l == "false" || isNumber(string(l)) {
		return []byte(l), nil
	}
	return json.Marshal(string(l))
}

type jsonRow struct {
	Params          map[string]literal `json:"params"`
	MaxPath         literal            `json:"max_path,omitempty"`
	MaxMultiplicity literal            `json:"max_multiplicity,omitempty"`
	Verdict         *search.Verdict    `json:"verdict"`
	Basis           *int               `json:"basis"`
	Seconds         float64            `json:"seconds"`
	Status          string             `json:"status"`
	Reason          string             `json:"reason"`
	Warnings        []string           `json:"warnings"`
}

// WriteJSON writes a list with an object for each row.
func WriteJSON(w io.Writer, rows []Row) error {
	list := make([]jsonRow, len(rows))
	for i, row := range rows {
		j := jsonRow{Params: map[string]literal{}, Seconds: row.Seconds, Status: row.status(), Reason: row.Reason, Warnings: append([]string{}, row.Warnings...)}
		for _, s := range row.Run {
			switch s.Flag {
			case Param:
				j.Params[s.Name] = literal(s.Value)
			case MaxPath:
				j.MaxPath = literal(s.Value)
			case MaxMultiplicity:
				j.MaxMultiplicity = literal(s.Value)
			}
		}
		if row.Verdict != search.NoVerdict {
			j.Verdict = &row.Verdict
		}
		if row.Complete {
			j.Basis = &row.Size
		}
		list[i] = j
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(list)
}
