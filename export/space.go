package export

import (
	"context"
	"slices"

	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/export/internal/figure"
	"github.com/hypercover/hypercover/export/internal/report"
)

// DrawnStates is how many graphs an exploration should keep for its picture.
const DrawnStates = 200

// The files of a Dir that show an exploration. They leave those of a result alone.
const spaceFile, spaceReportFile = "states.dot", "states.html"

// Exploration is the graphs that an exploration has kept, and the steps between them. As HTML, it has the trace and the model too.
func Exploration(x *engine.Exploration) Subject {
	return Subject{
		figure: func(ctx context.Context, o figure.Options) figure.Figure { return figure.Space(ctx, x, o) },
		page: func(ctx context.Context, limits report.Limits) *report.Page {
			return report.Exploration(ctx, x, limits)
		},
	}
}

// SaveExploration writes states.dot and states.html. The notes tell the user what is missing, and why.
func (d *Dir) SaveExploration(ctx context.Context, x *engine.Exploration) (notes []string, err error) {
	subject := Exploration(x).With(d.Style)
	page, note := subject.page(ctx, reportLimits(d.Style)).HTML(ctx)
	for _, file := range [][2]string{{spaceFile, subject.dot(ctx)}, {spaceReportFile, page}} {
		if err := d.refuseStranger(file[0]); err != nil {
			return nil, err
		}
		if err := writeText(d.place(file[0]), signed(file[0], file[1])); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc([]string{note}, func(note string) bool { return note == "" }), nil
}
