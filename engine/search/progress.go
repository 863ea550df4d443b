package search

import (
	"context"
	"time"
)

// report follows each batch: it samples the history, tells of progress and saves when that is due.
func (s *Search) report(ctx context.Context) error {
	// Samples grow 3 per cent apart, which keeps the longest history short.
	if s.stats.Expanded > s.sampled+s.sampled/32 {
		s.stats.History, s.sampled = append(s.stats.History, s.sample()), s.stats.Expanded
	}
	if s.options.Progress != nil {
		s.options.Progress(Progress{s.sample(), s.stats.Largest})
	}
	if began := time.Now(); s.options.Save != nil && began.After(s.nextSave) && ctx.Err() == nil {
		if err := s.options.Save(s.unfinished("the search was still running when this was saved")); err != nil {
			return err
		}
		s.nextSave = time.Now().Add(max(s.options.SaveEvery, 9*time.Since(began)))
	}
	return stopped(ctx)
}

func (s *Search) sample() Sample {
	return Sample{Expanded: s.stats.Expanded, Kept: s.alive, Waiting: s.waiting.len + len(s.pending)}
}
