package resultjson_test

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/notation"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/source"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/export/resultjson"
)

func generic(t testing.TB, text string) (value map[string]any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return value
}

func hasKeys(t *testing.T, text, want string) {
	t.Helper()
	got := generic(t, text)
	for key, value := range generic(t, want) {
		if have, ok := got[key]; !ok || !reflect.DeepEqual(have, value) {
			t.Errorf("%s: got %v, want %v", key, have, value)
		}
	}
}

func TestDocumentedKeys(t *testing.T) {
	text := written(t, sample())
	var keys []string
	for _, m := range regexp.MustCompile(`(?m)^  "(\w+)"`).FindAllStringSubmatch(text, -1) {
		keys = append(keys, m[1])
	}
	if want := strings.Fields("format verdict reason complete basis patterns trace initial error warnings advice system stats links proof state seal"); !slices.Equal(keys, want) {
		t.Errorf("got the keys %q, want %q", keys, want)
	}
	hasKeys(t, text, `{"format": 1, "verdict": "unsafe-if-lossy", "reason": "error 2 is reached", "complete": true, "initial": 2, "error": 2,
		"trace": [
			{"graph": {"nodes": ["p", "k"], "edges": [{"label": "Idle", "nodes": ["p"]}, {"label": "has key", "nodes": ["p", "k"]}]}},
			{"lossy": true, "graph": {"nodes": ["p", "k"], "edges": [{"label": "Idle", "nodes": ["p"]}]}},
			{"rule": "enter", "graph": {"nodes": ["p", "k"], "edges": [{"label": "In", "nodes": ["p"]}]}}]}`)
}

func TestEmptyListsAreNotNull(t *testing.T) {
	r := &search.Result{System: &system.System{Order: order.Minor}, Basis: graphs("", "Done()")}
	text := written(t, r)
	hasKeys(t, text, `{"verdict": null, "trace": [], "initial": null, "error": null, "warnings": [], "links": [], "proof": null, "state": null,
		"basis": [{"nodes": [], "edges": []}, {"nodes": [], "edges": [{"label": "Done", "nodes": []}]}]}`)
	sameResult(t, parsed(t, text), r)
	hasKeys(t, written(t, &search.Result{}), `{"basis": []}`)
}

func TestAnyLabelSurvives(t *testing.T) {
	labels := []string{"", `"\'`, "</script>&amp;", "鍵 🔑", "\u009b31m\u202e\u2066\u061c\u2028\ufffd\ufeff", `\u0041`}
	for c := range rune(0x100) {
		labels = append(labels, string(c))
	}
	for _, label := range labels {
		g := []*graph.Graph{{Nodes: []string{"a"}, Edges: []graph.Edge{{Label: label, Nodes: []int{0}}}}}
		r := &search.Result{System: &system.System{Name: label, Order: order.Subgraph, Errors: g}, Reason: label, Basis: g,
			State: search.NewState(0, []string{notation.Graph(g[0])}, []search.Found{{Parent: graph.Undefined}})}
		text := written(t, r)
		if flat := strings.ReplaceAll(text, "\n", ""); source.Printable(flat) != flat || generic(t, text)["reason"] != label {
			t.Errorf("%q is not safe for a terminal, or reads differently, in\n%q", label, text)
		}
		sameResult(t, parsed(t, text), r)
	}
	hasKeys(t, written(t, &search.Result{Reason: "a\xffb"}), `{"reason": "a\ufffdb"}`)
}

// large returns a stopped search with n graphs like those of the firewall.
func large(n int) *search.Result {
	const like = "Firewall(a,b) L(c,a) L(d,b) C(b,e) C(e,f) L(g,f) C(h,f) UP(g)"
	r := &search.Result{System: &system.System{Order: order.Subgraph, Errors: graphs("UP(a)")}, State: &search.State{Len: n}}
	r.State.At = func(_ int, text []byte) ([]byte, search.Found) {
		return append(text, like...), search.Found{Parent: graph.Undefined}
	}
	for range n {
		g := enginetest.Graph(like)
		r.Basis, r.Links = append(r.Basis, g), append(r.Links, search.Link{Steps: 12, To: len(r.Links)})
	}
	return r
}

func TestLargeResult(t *testing.T) {
	r := large(2000)
	sameResult(t, parsed(t, written(t, r)), r)
}

type fullDisk struct{ writes int }

func (d *fullDisk) Write([]byte) (int, error) {
	d.writes++
	return 0, io.ErrShortWrite
}

func TestWriteStopsAtAnError(t *testing.T) {
	var disk fullDisk
	if err := resultjson.Write(&disk, large(2000)); !errors.Is(err, io.ErrShortWrite) || disk.writes != 1 {
		t.Errorf("got %v after %d writes", err, disk.writes)
	}
}

func BenchmarkFormat(b *testing.B) {
	stopped := large(32_000)
	complete := *stopped
	complete.State = nil
	for name, r := range map[string]*search.Result{"complete": &complete, "stopped": stopped} {
		text := written(b, r)
		b.Run("write "+name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if err := resultjson.Write(io.Discard, r); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run("read "+name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				parsed(b, text)
			}
		})
	}
}
