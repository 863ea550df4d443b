package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestParallelCallsEachIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 17, 5000} {
		calls := make([]int, n)
		err := For(t.Context(), 4, n, func(_, i int) error {
			calls[i]++
			return nil
		})
		if err != nil || !slices.Equal(calls, slices.Repeat([]int{1}, n)) {
			t.Errorf("%d: %v, %v", n, err, calls)
		}
	}
}

func TestParallelReturnsTheFirstError(t *testing.T) {
	for range 50 {
		err := For(t.Context(), 4, 5000, func(_, i int) error {
			if i < 1234 {
				return nil
			}
			return fmt.Errorf("at %d", i)
		})
		if err == nil || err.Error() != "at 1234" {
			t.Fatalf("got %v", err)
		}
	}
}

func TestParallelEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	cause := errors.New("enough")
	if err := For(ctx, 2, 1<<30, func(int, int) error { cancel(cause); return nil }); !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}
