package pattern

import (
	"context"

	"github.com/hypercover/hypercover/engine/internal/result"
)

const (
	firstSample   = 130_000 // the work on the sample before the first guess,
	sampleForRule = 3000    // and on top of that for each rule
	leastBetween  = 200_000 // the work on guesses before it grows again
	mostSampled   = 1 << 18 // graphs, which keeps it to about a hundred megabytes
	alwaysKept    = 4       // blocks
)

// growth is how things stood when the sample of reachable graphs last grew.
type growth struct {
	work, matching int
	share          int // of the work until the next time, in sixteenths, that it is then to get
	owed           int // what it is to get on top
}

// sampleMore keeps the work on the sample at a share of all work, which is larger while new graphs refute
// guesses. It returns a trace if a run meets an error.
func (p *Prover) sampleMore(ctx context.Context) (*result.Trace, error) {
	s, since := &p.reached, p.v.work-p.sampled.work
	want := since*p.sampled.share/16 + p.sampled.owed
	if p.sampled.share == 0 {
		want, p.sampled.share = want+firstSample+sampleForRule*len(p.sys.Rules), 4
	} else if p.sampled.owed == 0 && since < max(leastBetween, p.sampled.work/8) {
		return nil, nil
	}
	from, refuted := len(s.blocks), p.refuted()
	for end := p.v.work + min(want, p.v.work/2+mostOverrun/8); p.v.work < end && !p.v.stopped(); {
		if t, err := p.runner.run(ctx, s); t != nil || err != nil {
			return t, err
		}
	}
	for _, a := range p.attempts {
		a.review()
	}
	if p.refuted() > refuted {
		p.sampled.share = min(2*p.sampled.share, 8)
	} else {
		p.sampled.share = max(p.sampled.share/2, 1)
	}
	// Each graph makes each later guess slower. Once that is much of the work, only graphs that have been of use stay.
	if s.size > mostSampled || 3*(s.matching-p.sampled.matching) > since {
		s.thin(max(from, min(alwaysKept, len(s.blocks))))
		for _, a := range p.attempts {
			for _, c := range a.claims {
				c.checked[0] = s.size
			}
		}
	}
	p.sampled.work, p.sampled.matching, p.sampled.owed = p.v.work, s.matching, 0
	return nil, nil
}

// refuted counts the claims that the attempts under way have withdrawn.
func (p *Prover) refuted() (n int) {
	for _, a := range p.attempts {
		n += len(a.refuted)
	}
	return n
}
