package pattern

import (
	"context"
	"errors"
)

// These say why the search cannot serve a system.
var (
	ErrTooWide = errors.New("a rule, a label or a pattern has too many nodes, or too many ways for them to coincide")
	ErrMerges  = errors.New("a rule has parts, and merges items that they may change")
	ErrTooHard = errors.New("one backward step has too many cases")
)

// meter counts work, and ends the enumerations that may be exponential.
type meter struct {
	work int

	// err is set once the search cannot go on. Nothing computed since then may be trusted.
	err error

	cause    func() error // why the caller wants it to stop, if it does
	limit    int
	nextPoll int
}

// watch makes the search stop when ctx ends, or when so much work is done in all.
func (m *meter) watch(ctx context.Context, limit int) {
	m.cause, m.limit, m.nextPoll = func() error { return context.Cause(ctx) }, limit, 0
}

// stopped counts a unit of work, and reports whether err is set.
func (m *meter) stopped() bool {
	if m.work++; m.work >= m.nextPoll {
		m.poll()
	}
	return m.err != nil
}

func (m *meter) poll() {
	const interval = 20_000
	if m.nextPoll = m.work + interval; m.err != nil || m.cause == nil {
		return
	}
	if m.err = m.cause(); m.err == nil && m.work > m.limit {
		m.err = ErrTooHard
	}
}
