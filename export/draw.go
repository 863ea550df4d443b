package export

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/hypercover/hypercover/export/internal/graphviz"
)

// Draw writes the subject's picture in the format that the extension of path
// names: dot (or gv), svg, png, pdf, tex or html. The file is written atomically,
// and not at all if ctx is cancelled. The notes are for the user.
func Draw(ctx context.Context, path string, s Subject) (notes []string, err error) {
	if s.missing != nil {
		return nil, s.missing
	}
	var content, note string
	switch format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")); format {
	case "dot", "gv":
		content = s.dot(ctx)
	case "tex", "html", "htm":
		if s.style.Plain {
			err = errors.New("a plain picture is DOT for Graphviz to lay out; end the name in .dot, .svg, .png or .pdf, or ask for the usual picture")
		} else if format == "tex" {
			content = s.picture(ctx, drawnInTikZ).TikZ()
		} else {
			content, note = s.page(ctx, reportLimits(s.style)).HTML(ctx)
		}
	case "svg", "png", "pdf":
		content, note, err = s.render(ctx, format)
	default:
		err = errors.New("cannot tell which picture to make; end the name in .dot, .svg, .png, .pdf, .tex or .html")
	}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.Is(err, graphviz.ErrMissing):
		return nil, fmt.Errorf("%s: %w; %s, or ask for .dot, .tex or .html", path, err, graphviz.Install())
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	case note != "":
		notes = []string{note}
	}
	// A picture that takes the place of one of a Dir remains the Dir's.
	if folder, name := filepath.Split(path); (&Dir{path: folder}).ownerOf(name) == hypercover {
		content = signed(name, content)
	}
	return notes, writeText(path, content)
}

// render has Graphviz draw the picture, smaller if the format cannot hold its size.
func (s Subject) render(ctx context.Context, format string) (content, note string, err error) {
	const (
		patience     = 2 * time.Minute
		pixelsAcross = 30_000 // Cairo stops at 32,767
		pixelsInAll  = 50e6
		pointsAcross = 14_000 // PDF readers stop at 14,400
	)
	args := []string{"-T" + format}
	if format == "pdf" {
		args = append(args, fmt.Sprintf("-Gsize=%d", pointsAcross/72))
	}
	if s.style.Plain { // its size is known only to Graphviz
		if format == "png" {
			args = append(args, "-Gdpi=144", fmt.Sprintf("-Gsize=%.0f", math.Sqrt(pixelsInAll)/144))
		}
		output, err := graphviz.Run(ctx, patience, s.dot(ctx), args...)
		return string(output), "", err
	}
	p := s.picture(ctx, drawnInDOT)
	across := max(p.Size.X, p.Size.Y) + 20
	if format == "png" {
		scale := min(2, pixelsAcross/across, math.Sqrt(pixelsInAll/(p.Size.X*p.Size.Y+1)))
		if args = append(args, fmt.Sprintf("-Gdpi=%.2f", 72*scale)); scale < 0.8 {
			note = "the picture is too large to be read well as PNG; .svg and .html keep all of its detail"
		}
	}
	output, err := graphviz.Run(ctx, patience, p.DOT(), args...)
	return string(output), note, err
}
