package laws

import (
	"encoding/json"

	"github.com/hypercover/hypercover/engine/notation"
)

type reportJSON struct {
	Order    string         `json:"order"`
	Passed   bool           `json:"passed"`
	Answer   string         `json:"answer"`
	Reason   string         `json:"reason"`
	Cases    int            `json:"cases"`
	Labels   map[string]int `json:"labels"`
	Matching string         `json:"matching"`
	Seed     uint64         `json:"seed"`
	Size     int            `json:"size"`
	Laws     []outcomeJSON  `json:"laws"`
}

type outcomeJSON struct {
	Law            Law                 `json:"law"`
	Status         Status              `json:"status"`
	Small          int                 `json:"small"`
	UpTo           int                 `json:"up_to"`
	Random         int                 `json:"random"`
	Reason         string              `json:"reason"`
	Counterexample *counterexampleJSON `json:"counterexample"`
}

type counterexampleJSON struct {
	Smallest  bool              `json:"smallest"`
	Graphs    map[string]string `json:"graphs"`
	Morphisms map[string]string `json:"morphisms"`
}

// MarshalJSON writes the report, with graphs and morphisms in the notation.
func (r *Report) MarshalJSON() ([]byte, error) {
	out := reportJSON{r.Order, r.Passed(), r.Answer(), r.Summary(), r.Cases(), map[string]int{}, r.Matching.String(), r.Seed, r.Size, nil}
	for _, label := range r.Labels {
		out.Labels[label.Name] = label.Arity
	}
	for _, o := range r.Outcomes {
		law := outcomeJSON{o.Law, o.Status, o.Small, o.UpTo, o.Random, o.Explanation(), nil}
		if c := o.Counterexample; c != nil {
			law.Counterexample = &counterexampleJSON{c.Smallest, map[string]string{}, map[string]string{}}
			for _, corner := range c.Corners {
				law.Counterexample.Graphs[corner.Name] = notation.Graph(corner.Graph)
			}
			for _, a := range c.Arrows {
				if a.Morphism != nil {
					law.Counterexample.Morphisms[a.Name] = notation.Morphism(a.Morphism)
				}
			}
		}
		out.Laws = append(out.Laws, law)
	}
	return json.Marshal(out)
}
