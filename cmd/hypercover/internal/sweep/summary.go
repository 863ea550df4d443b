package sweep

import (
	"errors"
	"fmt"
	"strings"
)

// Warnings returns each warning of the runs once, with the runs that gave it unless all did.
func Warnings(rows []Row) []string {
	var texts []string
	givers := map[string][]Run{}
	ended := 0
	for _, row := range rows {
		if !row.Status.Failed() {
			ended++
		}
		for _, text := range row.Warnings {
			if givers[text] == nil {
				texts = append(texts, text)
			}
			givers[text] = append(givers[text], row.Run)
		}
	}
	for i, text := range texts {
		if runs := givers[text]; len(runs) < ended {
			texts[i] = names(runs) + ": " + text
		}
	}
	return texts
}

// Failure names the runs that failed or are missing. It is nil if there are none.
func Failure(rows []Row) error {
	var failed, missing []Run
	alike := true
	for _, row := range rows {
		alike = alike && row.Reason == rows[0].Reason
		if row.Status == Missing {
			missing = append(missing, row.Run)
		} else if row.Status.Failed() {
			failed = append(failed, row.Run)
		}
	}
	var parts []string
	if len(failed) == len(rows) && alike {
		return errors.New(rows[0].Reason)
	} else if len(failed) > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d runs failed: %s", len(failed), len(rows), names(failed)))
	}
	if len(missing) > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d runs missing: %s", len(missing), len(rows), names(missing)))
	}
	if len(parts) == 0 {
		return nil
	}
	return errors.New(strings.Join(parts, "; "))
}

func names(runs []Run) string {
	const most = 5
	var list []string
	for _, run := range runs[:min(len(runs), most)] {
		list = append(list, run.String())
	}
	if len(runs) > most {
		list = append(list, fmt.Sprintf("and %d more", len(runs)-most))
	}
	return strings.Join(list, ", ")
}
