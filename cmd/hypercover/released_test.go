package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/export/resultjson"
)

// released holds what the released commit wrote for the model beside it, with each
// verdict, kind of proof and kind of stop. The files must never be written anew.
var released = filepath.Join("testdata", "released")

func TestReleasedResultsOpenWhole(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob(filepath.Join(released, "*.json"))
	if len(paths) == 0 {
		t.Fatal("there are no results")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			stored, err := os.ReadFile(path)
			var again bytes.Buffer
			if err == nil {
				err = resultjson.Write(&again, readResult(t, path))
			}
			if err != nil {
				t.Fatal(err)
			}
			if lost := firstLost(decoded(t, stored), decoded(t, again.Bytes())); lost != "" {
				t.Errorf("reading and writing it changes %s", lost)
			}
			mustMatch(t, &hypercover(t, statusOK, "verify", path).stdout, `^CONFIRMED  `)
			mustMatch(t, &hypercover(t, statusOK, "draw", path).stdout, `^digraph`)
		})
	}
}

func decoded(t *testing.T, data []byte) (value any) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// firstLost names a part of a JSON value that the other lacks or has otherwise. Objects may gain keys.
func firstLost(stored, again any) string {
	switch stored := stored.(type) {
	case map[string]any:
		object, _ := again.(map[string]any)
		for key, value := range stored {
			if lost := firstLost(value, object[key]); lost != "" {
				return "." + key + lost
			}
		}
	case []any:
		list, ok := again.([]any)
		if !ok || len(list) != len(stored) {
			return " in its length"
		}
		for i, value := range stored {
			if lost := firstLost(value, list[i]); lost != "" {
				return fmt.Sprintf("[%d]%s", i, lost)
			}
		}
	default:
		if stored != again {
			return fmt.Sprintf(" from %v to %v", stored, again)
		}
	}
	return ""
}

func TestReleasedSearchesResume(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		command, flags string
		status         status
	}{
		"stopped-basis":    {"basis", "-D kind=walk --max-path 3", statusOK},
		"stopped-by-time":  {"basis", "-D kind=pair --max-path 4", statusOK},
		"stopped-scripted": {"basis", "-D kind=scripted", statusOK},
		"stopped-check":    {"check", "-D kind=broken", statusRefuted},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(released, name+".json")
			if readResult(t, path).State == nil {
				t.Fatal("its state is not read")
			}
			command, resume := []string{c.command, "--json"}, []string{"--resume", path}
			model := append(strings.Fields(c.flags), filepath.Join(released, "model.lua"))
			want := hypercover(t, c.status, slices.Concat(command, model)...).result()
			ways := [][]string{slices.Concat(command, resume)}
			if want.System.Code == nil { // scripts would need the same -D, and stop again
				ways = append(ways, slices.Concat(command, resume, model))
			}
			for _, args := range ways {
				p := hypercover(t, c.status, args...)
				got := p.result()
				if got.Verdict != want.Verdict {
					t.Errorf("%q: verdict %q, want %q", args, got.Verdict, want.Verdict)
				}
				if c.command == "basis" {
					enginetest.SameGraphs(t, got.Basis, want.Basis)
				}
				p.isConfirmed()
			}
		})
	}
}
