package engine

import (
	"context"

	"github.com/hypercover/hypercover/engine/internal/verify"
)

// Certificate writes the proof of a safe result in SMT-LIB, for an outside solver to check: each
// (check-sat) must answer unsat. It covers proofs by patterns and sorts over simple labels, and
// refuses others by name. It does not check the proof itself; Verify does.
func Certificate(ctx context.Context, r *Result) ([]byte, error) { return verify.Certificate(ctx, r) }
