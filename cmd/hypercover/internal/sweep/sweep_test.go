package sweep

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/search"
)

func TestValues(t *testing.T) {
	for text, want := range map[string][]string{
		"2..4":              {"2", "3", "4"},
		"-1..1,none":        {"-1", "0", "1", "none"},
		"10..35..10":        {"10", "20", "30"},
		"true, false":       {"true", "false"},
		"1..3,2":            {"1", "2", "3"},
		"E(a,b) A(a),A(a)":  {"E(a,b) A(a)", "A(a)"},
		`a\,b,../c,C:\d,.5`: {"a,b", "../c", `C:\d`, ".5"},
		"":                  {""},
	} {
		got, err := ParseValues(text)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %q, %v; want %q", text, got, err, want)
		}
		for _, value := range got {
			arg := Run{{Key{Flag: MaxPath}, value}}.SweepArgs()[1]
			if again, err := ParseValues(arg); err != nil || !slices.Equal(again, []string{value}) {
				t.Errorf("a job is given %q as %q, and reads %q, %v", value, arg, again, err)
			}
		}
	}
	for _, text := range []string{"5..2", "2..", "2..x", "1..5..0", "1..2..3..4", "0.5..2", "1..99999999999", "1..99999999999999999999"} {
		if got, err := ParseValues(text); err == nil {
			t.Errorf("%q was taken as %q", text, got)
		}
	}
}

func TestRunsComeInAFixedOrder(t *testing.T) {
	runs, err := Runs([]Axis{{Key{Param, "n"}, []string{"3", "2"}}, {Key{Flag: MaxPath}, []string{"1", "none"}}})
	if got, want := names(runs), "n=3 max-path=1, n=3 max-path=none, n=2 max-path=1, n=2 max-path=none"; err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
	many := make([]string, 1000)
	if _, err := Runs([]Axis{{Values: many}, {Values: many}}); err == nil {
		t.Error("a million runs were accepted")
	}
}

func TestNamesAreDistinctFiles(t *testing.T) {
	seen := map[string]string{}
	for _, value := range []string{"a", "A", "a/b", "a_b", "a b", "../..", "a,m=1", "é", "è", strings.Repeat("x", 300), strings.Repeat("x", 301)} {
		name := strings.ToLower(Run{{Key{Param, "n"}, value}}.Name())
		if other, taken := seen[name]; taken || strings.ContainsAny(name, `/\. `) || len(name) > 200 {
			t.Errorf("%q is named %q (also: %q)", value, name, other)
		}
		seen[name] = value
	}
	n, m := Setting{Key{Param, "n"}, "1"}, Setting{Key{Param, "m"}, "2"}
	if a, b := (Run{n, m}).Name(), (Run{m, n}).Name(); a != b {
		t.Errorf("one run is named both %s and %s", a, b)
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	for value, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-A1": "'-A1", "@SUM(A1)": "'@SUM(A1)", "  =1": "'  =1", "-1-1": "'-1-1",
		"a;=1": "a;'=1", "\t=1": `\u{9}=1`, "\r=1": `\u{d}=1`, "-3": "-3", "a=b": "a=b",
	} {
		var text bytes.Buffer
		if err := WriteCSV(&text, []Row{{Run: Run{{Key{Param, value}, value}}, Reason: value}}); err != nil {
			t.Fatal(err)
		}
		lines, err := csv.NewReader(&text).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, got := range []string{lines[0][0], lines[1][0], lines[1][len(lines[1])-1]} {
			if got != want {
				t.Errorf("%q became %q, want %q", value, got, want)
			}
		}
	}
}

func TestEveryEndIsARow(t *testing.T) {
	sh := enginetest.Program(t, "sh")
	for _, c := range []struct {
		script string
		want   Row
	}{
		{`echo '{"verdict":"unsafe","complete":true,"basis":[{},{}]}'; exit 1`, Row{Status: Done, Verdict: search.Unsafe, Size: 2}},
		{`echo '{"verdict":"unknown","reason":"time","basis":[{}]}'; exit 3`, Row{Status: Stopped, Verdict: search.Unknown, Reason: "time"}},
		{`printf 'printed\nerror: m.lua:1: no\n  ^\n' >&2; exit 2`, Row{Status: Refused, Reason: "m.lua:1: no"}},
		{`echo 'fatal error: out of memory' >&2; exit 2`, Row{Status: Crashed, Reason: "the run ended without a result (exit status 2): fatal error: out of memory"}},
		{`printf '{"verdict":"safe"'; kill -9 $$`, Row{Status: Crashed, Reason: "the run ended without a result (signal: killed)"}},
		{`exit 0`, Row{Status: Crashed, Reason: "the run ended without a result"}},
	} {
		got := Execute(t.Context(), nil, 0, []string{sh, "-c", c.script}, nil)
		if got.Status != c.want.Status || got.Verdict != c.want.Verdict || got.Size != c.want.Size || got.Reason != c.want.Reason {
			t.Errorf("%s gives %+v, want %+v", c.script, got, c.want)
		}
	}
}

func TestNothingStartsAfterAStop(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("enough"))
	if row := Execute(ctx, nil, 0, []string{"no such program"}, nil); row.Status != Stopped || row.Reason != "not started: enough" {
		t.Errorf("got %+v", row)
	}
}

func TestTheTableSaysWhatAVerdictRestsOn(t *testing.T) {
	sh := enginetest.Program(t, "sh")
	for sampled, shown := range map[string]bool{``: false, `,"sampled":["the laws"]`: true} {
		row := Execute(t.Context(), nil, 0, []string{sh, "-c", `echo '{"verdict":"safe","reason":"why"` + sampled + `}'`}, nil)
		if cells := Table([]Row{row})[1]; (cells[len(cells)-1].Text == "why") != shown {
			t.Errorf("with %q the row is %v", sampled, cells)
		}
	}
}
