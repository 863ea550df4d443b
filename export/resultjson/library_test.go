package resultjson_test

import (
	"encoding/json"
	"io"
	"testing"

	"github.com/hypercover/hypercover/engine/graph"
	"github.com/hypercover/hypercover/engine/search"
)

// These types hold the bulk of a result as encoding/json would want it.
type (
	plainResult struct {
		Basis []plainGraph `json:"basis"`
		Links []plainLink  `json:"links"`
	}
	plainGraph struct {
		Nodes []string    `json:"nodes"`
		Edges []plainEdge `json:"edges"`
	}
	plainEdge struct {
		Label string   `json:"label"`
		Nodes []string `json:"nodes"`
	}
	plainLink struct {
		Error int   `json:"error"`
		Steps int   `json:"steps"`
		Rules []int `json:"rules"`
		To    int   `json:"to"`
	}
)

func plain(r *search.Result) (p plainResult) {
	for i, g := range r.Basis {
		edges := make([]plainEdge, len(g.Edges))
		for k, e := range g.Edges {
			edges[k] = plainEdge{e.Label, endNames(g, e)}
		}
		link := r.Links[i]
		p.Basis, p.Links = append(p.Basis, plainGraph{g.Nodes, edges}), append(p.Links, plainLink{link.Error, link.Steps, link.Rules, link.To})
	}
	return p
}

func endNames(g *graph.Graph, e graph.Edge) []string {
	names := make([]string, len(e.Nodes))
	for i, v := range e.Nodes {
		names[i] = g.Nodes[v]
	}
	return names
}

// BenchmarkFormatByLibrary is what the "complete" rows of BenchmarkFormat would cost
// with encoding/json, before any check of the graphs that were read.
func BenchmarkFormatByLibrary(b *testing.B) {
	r := large(32_000)
	r.State = nil
	text := []byte(written(b, r))
	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			if err := json.NewEncoder(io.Discard).Encode(plain(r)); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			if err := json.Unmarshal(text, &plainResult{}); err != nil {
				b.Fatal(err)
			}
		}
	})
}
