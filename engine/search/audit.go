package search

import (
	"context"
	"fmt"
	"strings"

	"github.com/hypercover/hypercover/engine/internal/audit"
	"github.com/hypercover/hypercover/engine/order"
)

// mostDropped is how many of the graphs that were dropped for being outside Q are kept for the audit.
const mostDropped = 64

// audit looks over a verdict of safety that rests on a broken or a sampled law.
// It finds a trace after all, or withdraws the verdict, or says what it rests on.
func (s *Search) audit(ctx context.Context, r *Result) error {
	law, sampled := s.options.Broken.Against(r.Verdict), r.Sampled()
	if law == "" && len(sampled) == 0 {
		return nil
	}
	var doubt string
	switch {
	case law == "":
		t, found, err := audit.Claim(ctx, s.sys, r)
		if t != nil {
			r.SetTrace(t)
			found = "a run reaches an error"
		} else if err == nil && found == "" && r.Verdict == SafeWithinBound {
			found, err = audit.Dropped(ctx, s.sys, s.dropped)
		}
		if doubt = found; err != nil {
			return err
		} else if doubt != "" {
			r.Complete = false
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s passed on samples, yet cannot hold: %s; see hypercover laws with --model and more --effort", strings.Join(sampled, " and "), doubt))
		}
	case order.Of(s.sys.Order).Proved():
		doubt = "the bound is not downward closed"
	default:
		doubt = fmt.Sprintf("%s fails the law of %s", order.Phrase(s.sys.Order), law)
	}
	// Whoever wants the verdict rather than the basis is served by any run, even one that leaves the bound.
	if r.Trace == nil && s.watch && (doubt != "" || r.Verdict == SafeWithinBound) {
		if t, _, err := audit.Forwards(ctx, s.sys, order.Bound{}, nil); err != nil {
			return err
		} else if t != nil {
			r.SetTrace(t)
			r.Complete = r.Complete && doubt == ""
		}
	}
	switch {
	case r.Trace != nil:
		r.Proof = nil
	case doubt != "":
		r.Verdict, r.Proof = Unknown, nil
		r.Reason = "the search found no run to an error, but " + doubt + ", so it may have missed one"
	default:
		r.Reason += "; this " + r.Caveat()
	}
	return nil
}
