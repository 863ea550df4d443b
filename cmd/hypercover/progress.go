package main

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/limit"
	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine/order"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/system"
)

// progress is the latest size of a search, for the goroutines that watch it.
type progress struct {
	mu     sync.Mutex
	latest search.Progress
}

func (p *progress) set(latest search.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.latest = latest
}

func (p *progress) get() search.Progress {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.latest
}

func (p *progress) String() string {
	now := p.get()
	return fmt.Sprintf("searching: %s kept, %s waiting, largest %d", terminal.Number(now.Kept), terminal.Number(now.Waiting), now.Largest)
}

// resultSize estimates the memory of a partial result, whose plain graphs take several times as much as the search's packed ones.
func (p *progress) resultSize() limit.Size {
	const (
		perGraph, perItem = 200, 50
		mostItems         = 100 // a larger graph is no guide to the others
	)
	now := p.get()
	return limit.Size(min(now.Kept, search.MaxPartial)) * limit.Size(perGraph+perItem*min(now.Largest, mostItems))
}

// adviseBound says, once a search has gone on for long or has hit a limit, that it may need a bound to end.
func (s *analysis) adviseBound(ctx context.Context, sys *system.System) (done func()) {
	if !s.wantsBasis && !s.steps || s.patterns || sys.NeedsPatterns() {
		return func() {}
	}
	if class := sys.Class(); order.Of(order.On(sys.Order, sys.Labels())).ContractsAll() || class.Path.Set || class.Within != nil {
		return func() {}
	}
	advise := func() {
		s.term.Note("without a bound on paths this search may never end; --max-path N bounds it")
	}
	patience := 10 * time.Second
	if s.term.Watched() {
		patience = 3 * time.Second
	}
	timer := time.AfterFunc(patience, advise)
	return func() {
		if timer.Stop() && ctx.Err() != nil {
			advise()
		}
	}
}
