package main

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/export"
)

// saver writes to the folder of --out. A nil saver writes nothing.
type saver struct {
	term *terminal.Terminal
	path string
	dir  *export.Dir
}

func (a *app) openSaver(path string, style export.Style) (*saver, error) {
	if path == "" {
		return nil, nil
	}
	dir, err := export.OpenDir(path)
	if err != nil {
		return nil, err
	}
	dir.Style = style
	return &saver{a.term, path, dir}, nil
}

// checkpoint makes a search save itself: every second at first, and later often
// enough that a kill costs at most a tenth of the work, or a minute.
func (s *saver) checkpoint(options *search.Options) {
	if s == nil {
		return
	}
	start, warned := time.Now(), false
	var last time.Time
	options.SaveEvery = time.Second
	options.Save = func(r *search.Result) error {
		if time.Since(last) < min(time.Since(start)/10, time.Minute) {
			return nil
		}
		last = time.Now()
		// To end the search here would lose it for certain; the disk may have room again later.
		if err := s.dir.Checkpoint(r); err != nil && !warned {
			warned = true
			s.term.Warn(fmt.Sprintf("the search goes on, but could not be saved: %v", err))
		}
		return nil
	}
}

// save starts to write everything. wait reports how that went.
func (s *saver) save(ctx context.Context, r *search.Result) (wait func() error) {
	if s == nil {
		return func() error { return nil }
	}
	var notes []string
	done := make(chan error, 1)
	go func() {
		done <- guarded(func() (err error) {
			notes, err = s.dir.Save(ctx, r)
			return err
		})
	}()
	return func() error {
		progressDone := s.term.Progress(func() string { return "writing " + s.path })
		err := <-done
		progressDone()
		s.term.Note(notes...)
		switch {
		case err != nil:
		case r.State != nil:
			s.term.Note("saved; to go on, repeat the command with " + terminal.Command("--resume", s.path))
		case s.term.Watched() && ctx.Err() == nil:
			s.term.Note("saved; to see the pictures, open " + filepath.Join(s.path, "report.html"))
		}
		return err
	}
}
