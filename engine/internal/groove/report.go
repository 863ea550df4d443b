package groove

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/hypercover/hypercover/engine/source"
)

// report gathers all that is wrong with a grammar, so that a user learns of it at once.
type report struct {
	refusals []*source.Error
	warnings []string
	seen     map[[2]string]bool // a file and the kind of a refusal
	count    int                // of refusals, repeated ones included
}

// refuse notes a refusal, unless the file has one of the same kind, which is the format.
func (r *report) refuse(at source.Position, format string, args ...any) {
	r.add(source.Errorf(at, "%s", source.Printable(fmt.Sprintf(format, args...))), format)
}

func (r *report) add(refusal *source.Error, kind string) {
	if r.count++; r.seen == nil {
		r.seen = map[[2]string]bool{}
	}
	if key := [2]string{refusal.File, kind}; !r.seen[key] {
		r.refusals, r.seen[key] = append(r.refusals, refusal), true
	}
}

// failed notes an error, if there is one, and reports that.
func (r *report) failed(at source.Position, err error) bool {
	if located, ok := errors.AsType[*source.Error](err); ok {
		located.Position = cmp.Or(located.Position, at)
		r.add(located, located.Message)
	} else if err != nil {
		r.add(source.Errorf(at, "%s", source.Printable(err.Error())), err.Error())
	}
	return err != nil
}

func (r *report) warn(at source.Position, format string, args ...any) {
	const most = 20
	if len(r.warnings) < most {
		r.warnings = append(r.warnings, source.Printable(source.Errorf(at, format, args...).Error()))
	}
}

// err returns the refusals, one a line.
func (r *report) err() error {
	all := make([]error, len(r.refusals))
	for i, refusal := range r.refusals {
		all[i] = refusal
	}
	return errors.Join(all...)
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
