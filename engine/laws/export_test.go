package laws

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine/order"
)

// CheckOnly is Check for some of the laws, which keeps the tests short.
func CheckOnly(ctx context.Context, o order.Order, options Options, wanted ...Law) (*Report, error) {
	s, err := newSuite(ctx, o, options, fullBudget)
	if err != nil {
		return nil, err
	}
	return s.run(func() []law {
		all := append(s.laws(), s.compatibility())
		for i, l := range all {
			if !slices.Contains(wanted, l.Law) {
				all[i].skip = "not wanted"
			}
		}
		return all
	})
}

// CheckBriefly is Check with the budget of Screen, but skips nothing.
func CheckBriefly(ctx context.Context, o order.Order, options Options) (*Report, error) {
	s, err := newSuite(ctx, o, options, quickBudget)
	if err != nil {
		return nil, err
	}
	return s.run(s.laws)
}
