// Package sweep runs a model once for each combination of parameters and
// bounds, each run in a process of its own, and makes a table of the outcomes.
package sweep

import (
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"
)

// MaxRuns is the limit on the runs of one sweep.
const MaxRuns = 100_000

// Flag is a flag whose value a sweep can vary.
type Flag string

// The flags that a sweep can vary.
const (
	Param           Flag = "-D"
	MaxPath         Flag = "--max-path"
	MaxMultiplicity Flag = "--max-multiplicity"
)

// Key names a parameter or a bound.
type Key struct {
	Flag Flag   `json:"flag"`
	Name string `json:"name,omitempty"` // of a parameter
}

// Title heads the key's column.
func (k Key) Title() string {
	if k.Flag == Param {
		return k.Name
	}
	return strings.TrimPrefix(string(k.Flag), "--")
}

// Axis is a key with the values that it takes.
type Axis struct {
	Key
	Values []string `json:"values"`
}

// Setting is a key with one value.
type Setting struct {
	Key
	Value string `json:"value"`
}

// Run is one combination: a setting for each axis.
type Run []Setting

// ParseValues reads a list such as "2..5,8,10..30..10". A comma inside
// parentheses, as in a graph, belongs to the value; so does one written "\,".
func ParseValues(text string) ([]string, error) {
	var values []string
	seen := map[string]bool{}
	for _, item := range splitList(text) {
		expanded, err := expand(item)
		if err != nil {
			return nil, err
		}
		for _, value := range expanded {
			if !seen[value] {
				seen[value] = true
				values = append(values, value)
			}
		}
		if len(values) > MaxRuns {
			return nil, errTooMany()
		}
	}
	return values, nil
}

func splitList(text string) []string {
	var items []string
	start, depth := 0, 0
	for i := 0; i <= len(text); i++ {
		switch {
		case i == len(text) || text[i] == ',' && depth == 0:
			items = append(items, strings.ReplaceAll(strings.TrimSpace(text[start:i]), `\,`, ","))
			start = i + 1
		case strings.HasPrefix(text[i:], `\,`):
			i++
		case text[i] == '(':
			depth++
		case text[i] == ')' && depth > 0:
			depth--
		}
	}
	return items
}

// expand returns the numbers of FROM..TO or FROM..TO..STEP, and any other item as it is.
func expand(item string) ([]string, error) {
	parts := strings.Split(item, "..")
	if _, err := strconv.ParseFloat(parts[0], 64); len(parts) == 1 || err != nil {
		return []string{item}, nil //nolint:nilerr // What does not start with a number is no range.
	}
	numbers := [3]int64{2: 1}
	for i, part := range parts {
		n, err := strconv.ParseInt(part, 10, 48)
		if err != nil || i == len(numbers) || i == 2 && n < 1 {
			return nil, fmt.Errorf("%q is no range of whole numbers; write 2..8, or 2..8..2 for every second one", item)
		}
		numbers[i] = n
	}
	from, to, step := numbers[0], numbers[1], numbers[2]
	if from > to {
		return nil, fmt.Errorf("the range %s is empty; write %d..%d", item, to, from)
	}
	if (to-from)/step >= MaxRuns {
		return nil, errTooMany()
	}
	var values []string
	for n := from; n <= to; n += step {
		values = append(values, strconv.FormatInt(n, 10))
	}
	return values, nil
}

func errTooMany() error {
	return fmt.Errorf("a sweep has at most %d runs; narrow the ranges", MaxRuns)
}

// Runs returns every combination, the last axis varying fastest.
func Runs(axes []Axis) ([]Run, error) {
	runs := []Run{nil}
	for _, axis := range axes {
		if len(runs)*len(axis.Values) > MaxRuns {
			return nil, errTooMany()
		}
		var longer []Run
		for _, run := range runs {
			for _, value := range axis.Values {
				longer = append(longer, append(slices.Clip(run), Setting{axis.Key, value}))
			}
		}
		runs = longer
	}
	return runs, nil
}

// Args returns the run's flags for check or basis.
func (r Run) Args() []string {
	var args []string
	for _, s := range r {
		if s.Flag == Param {
			s.Value = s.Name + "=" + s.Value
		}
		args = append(args, string(s.Flag), s.Value)
	}
	return args
}

// SweepArgs returns the flags for a sweep that has only this run.
func (r Run) SweepArgs() []string {
	args := r.Args()
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], ",", `\,`)
	}
	return args
}

func (r Run) String() string {
	if len(r) == 0 {
		return "the only run"
	}
	return strings.Join(r.assignments(), " ")
}

func (r Run) assignments() []string {
	list := make([]string, len(r))
	for i, s := range r {
		list[i] = s.Title() + "=" + s.Value
	}
	return list
}

// Name is the run's file name. It does not depend on the order of the axes, and
// differs between runs also where the file system ignores letter case.
func (r Run) Name() string {
	const longest = 100
	if len(r) == 0 {
		return "run"
	}
	list := r.assignments()
	slices.Sort(list)
	exact := true
	name := strings.Map(func(c rune) rune {
		if c == 0 {
			return ','
		}
		if strings.ContainsRune("abcdefghijklmnopqrstuvwxyz0123456789=-_", c) {
			return c
		}
		if exact = false; c >= 'A' && c <= 'Z' {
			return c
		}
		return '_'
	}, strings.Join(list, "\x00"))
	if exact && len(name) <= longest {
		return name
	}
	return name[:min(len(name), longest)] + "-" + digest([]byte(strings.Join(list, "\x00")))
}

func digest(data []byte) string {
	hash := fnv.New64a()
	hash.Write(data)
	return fmt.Sprintf("%016x", hash.Sum64())
}
