package verify_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/hypercover/hypercover/engine"
	et "github.com/hypercover/hypercover/engine/enginetest"
	"github.com/hypercover/hypercover/engine/internal/result"
	"github.com/hypercover/hypercover/engine/internal/verify"
	"github.com/hypercover/hypercover/engine/system"
	"github.com/hypercover/hypercover/lua"
)

type protocol struct {
	Model     string
	HasLemmas bool    `json:"has_lemmas"`
	Seconds   float64 `json:"prototype_seconds"`
}

// quickProtocols returns the protocols of the corpus that are listed as quickly proved.
func quickProtocols(t testing.TB) (quick []protocol) {
	data, err := os.ReadFile(filepath.Join(et.Corpus(t), "protocols", "cases.json"))
	var all []protocol
	if err = errors.Join(err, json.Unmarshal(data, &all)); err != nil {
		t.Fatal(err)
	}
	for _, p := range all {
		if p.Seconds < 2 {
			quick = append(quick, p)
		}
	}
	if len(quick) < 15 {
		t.Fatalf("only %d protocols are listed as quick", len(quick))
	}
	return quick
}

func (p protocol) load(t testing.TB, faulty bool) *system.System {
	params := map[string]string{"faulty": fmt.Sprint(faulty)}
	if p.HasLemmas {
		params["lemmas"] = "true"
	}
	runtime := lua.New(lua.Config{Params: params})
	defer runtime.Close()
	model, err := runtime.LoadModel(t.Context(), filepath.Join(et.Corpus(t), "protocols", p.Model), lua.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	return model.System
}

func (p protocol) proof(t testing.TB) *result.Result {
	r, err := engine.Check(t.Context(), p.load(t, false), engine.Options{Jobs: 1})
	if err != nil || r.Verdict != result.Safe {
		t.Fatalf("no proof of %s: %v", p.Model, err)
	}
	return r
}

func TestBothCheckersConfirmTheProtocols(t *testing.T) {
	for i, p := range quickProtocols(t) {
		if !et.Thorough() && i%8 != 0 {
			continue
		}
		t.Run(p.Model, func(t *testing.T) {
			r := p.proof(t)
			if _, err := verify.Verify(t.Context(), r, verify.Options{}); err != nil {
				t.Error(err)
			}
			forFault := *r
			forFault.System = p.load(t, true)
			if _, err := verify.Verify(t.Context(), &forFault, verify.Options{}); !errors.As(err, new(*verify.Gap)) {
				t.Errorf("the proof is not refuted for the protocol with a fault: %v", err)
			}
			if answers := solve(t, r); !allUnsat(answers) {
				t.Errorf("z3 answers %v", answers)
			}
		})
	}
}

// The two times of one run compare checking the protocols' proofs with finding them.
func BenchmarkProtocols(b *testing.B) {
	protocols := quickProtocols(b)
	proofs := make([]*result.Result, len(protocols))
	for i, p := range protocols {
		proofs[i] = p.proof(b)
	}
	b.Run("check", func(b *testing.B) {
		for b.Loop() {
			for _, r := range proofs {
				if _, err := engine.Check(b.Context(), r.System, engine.Options{Jobs: 1}); err != nil {
					b.Fatal(err)
				}
			}
		}
	})
	b.Run("verify", func(b *testing.B) {
		for b.Loop() {
			for _, r := range proofs {
				if _, err := verify.Verify(b.Context(), r, verify.Options{Jobs: 1}); err != nil {
					b.Fatal(err)
				}
			}
		}
	})
}
