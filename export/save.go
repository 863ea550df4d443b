package export

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export/internal/figure"
	"github.com/hypercover/hypercover/export/internal/report"
)

// What a stopped run still draws, and for how long.
const (
	drawnInHaste    = 200
	renderedInHaste = 30
	listedInHaste   = 2000
	grace           = 350 * time.Millisecond
)

// Save writes result.json, and then the pictures and the report. Once ctx is
// cancelled, it writes only what fits in a fraction of a second. The notes tell
// the user what is missing, and why.
func (d *Dir) Save(ctx context.Context, r *search.Result) (notes []string, err error) {
	overtime, cancel := withGrace(ctx)
	defer cancel()
	if err := d.Checkpoint(r); err != nil {
		return nil, err
	}
	d.swept = false
	s := saver{Dir: d}
	err = s.pictures(ctx, overtime, r)
	if errors.Is(err, errOutOfTime) {
		s.note("the run was stopped, so not every picture was written; hypercover draw makes them from " + resultFile)
		err = nil
	}
	slices.Sort(s.notes)
	return s.notes, err
}

// withGrace returns a context that ends a moment after ctx does.
func withGrace(ctx context.Context) (context.Context, func()) {
	overtime, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return overtime, func() { stop(); cancel() }
}

var errOutOfTime = errors.New("out of time")

// saver writes the pictures of one result.
type saver struct {
	*Dir
	mutex sync.Mutex
	notes []string
}

func (s *saver) note(text string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.notes = append(s.notes, text)
}

// pictures writes the single files however late it is, but in haste if ctx has
// ended, and then the numbered ones until overtime ends.
func (s *saver) pictures(ctx, overtime context.Context, r *search.Result) error {
	options := func(usual int) figure.Options {
		if ctx.Err() != nil {
			return s.Style.options(drawnInHaste)
		}
		return s.Style.options(usual)
	}
	type file struct {
		name    string
		content func() string
	}
	single := []file{
		{reportFile, func() string {
			limits := reportLimits(s.Style)
			if ctx.Err() != nil {
				limits.Drawn, limits.Listed = renderedInHaste, listedInHaste
			}
			page, note := report.Result(overtime, r, Meaning(r.Verdict), limits).HTML(overtime)
			if note != "" {
				s.note(note)
			}
			return page
		}},
		{basisFile, func() string { return s.Style.dot(figure.Basis(overtime, r, options(drawnInDOT))) }},
	}
	if r.Trace != nil {
		single = append(single, file{traceFile, func() string { return s.Style.dot(figure.Trace(overtime, r, options(drawnInDOT))) }})
	}
	if err := os.MkdirAll(s.place(basisFolder), 0o777); err != nil {
		return writeError(s.place(basisFolder), err)
	}
	rounds, patterns := r.Rounds, r.Patterns
	if len(rounds) > 0 && !s.makeFolder(stepsFolder) {
		rounds = nil
	}
	if len(patterns) > 0 && !s.makeFolder(patternsFolder) {
		patterns = nil
	}
	return forEach(len(single)+len(rounds)+len(r.Basis)+len(patterns), func(i int) error {
		if i < len(single) {
			return s.create(single[i].name, single[i].content())
		}
		if overtime.Err() != nil {
			return errOutOfTime
		}
		if i -= len(single); i < len(rounds) {
			return s.create(numberedName(stepsFolder, i), s.Style.dot(figure.Round(overtime, i, rounds[i], options(drawnInRound))))
		}
		if i -= len(rounds); i < len(r.Basis) {
			return s.create(numberedName(basisFolder, i+1), s.Style.dot(figure.Graph(r.Basis[i])))
		}
		i -= len(r.Basis)
		return s.create(numberedName(patternsFolder, i+1), s.Style.dot(figure.Pattern(patterns[i])))
	})
}

// makeFolder makes a folder that OpenDir could not know to be needed. Failing that is worth only a note.
func (s *saver) makeFolder(name string) bool {
	err := os.MkdirAll(s.place(name), 0o777)
	if err != nil {
		s.note(writeError(s.place(name), err).Error())
	}
	return err == nil
}

func numberedName(folder string, number int) string {
	return fmt.Sprintf("%s/%03d.dot", folder, number)
}

// create writes a file where the sweep has left none. It does not wait for the
// disk, since result.json has all that is needed to draw it again.
func (s *saver) create(name, content string) error {
	place := s.place(name)
	if _, err := os.Lstat(place); err == nil {
		s.note(place + " is left as it is, because it is not from an earlier run into this folder; move it away to get the new picture")
		return nil
	}
	file, err := createTemporary(filepath.Dir(place))
	if err != nil {
		return writeError(place, err)
	}
	_, err = file.WriteString(signed(name, content))
	if err = cmp.Or(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), place)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return writeError(place, err)
}
