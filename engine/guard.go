package engine

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/internal/audit"
	"github.com/hypercover/hypercover/engine/laws"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
)

// ready is System.Ready, with a short round of the laws that are not proved for
// the system's order and bound. It notes in the options what that has shown.
// If only that round fails, the ready system is returned with the error.
func ready(ctx context.Context, sys *System, options *Options) (*System, error) {
	sys, err := sys.Ready(ctx)
	if err != nil {
		return nil, err
	}
	found, err := laws.Screen(ctx, sys)
	if options.Likeness = found.Likeness; found.Beyond != "" {
		options.Broken.Beyond = found.Beyond.Title()
	}
	for _, f := range found.Failures {
		if !slices.Contains(sys.Warnings, f.Warning) {
			sys.Warnings = append(sys.Warnings, f.Warning)
		}
		switch f.Law {
		case laws.Antisymmetry, laws.Preservation: // these can only make the basis too large
		case laws.DownwardClosure:
			options.Broken.Bound = f.Law.Title()
		default:
			options.Broken.Safety = f.Law.Title()
		}
	}
	return sys, err
}

// guard refutes a verdict of safety that rests on a law which fails on a sample,
// or against which a run speaks. It returns the result to verify, whose order is guided by its likeness.
func guard(ctx context.Context, r *Result) (*Result, error) {
	if r.Verdict != search.Safe && r.Verdict != search.SafeWithinBound || r.Verdict == search.Safe && len(r.Sampled()) == 0 {
		return r, nil
	}
	var options Options
	sys, err := ready(ctx, r.System, &options)
	if err != nil {
		return nil, err
	}
	if law := options.Broken.Against(r.Verdict); law != "" {
		return nil, trace.Gapf("order %q fails the law of %s, so a closed basis does not show the verdict", sys.Order.Name(), law)
	} else if len(r.Sampled()) == 0 {
		return r, nil
	}
	sys.Order = options.Likeness.Guide(sys.Order)
	t, doubt, err := audit.Claim(ctx, sys, r)
	switch {
	case err != nil:
		return nil, err
	case t != nil:
		return nil, trace.Gapf("a run from initial graph %d reaches %s, which is above error %d", t.Initial+1, trace.Quote(t.Last()), t.Error+1)
	case doubt != "":
		return nil, trace.Gapf("%s", doubt)
	}
	guided := *r
	guided.System = sys
	return &guided, nil
}
