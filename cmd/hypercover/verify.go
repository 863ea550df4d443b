package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/limit"
	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine"
	"github.com/hypercover/hypercover/engine/prove"
	"github.com/hypercover/hypercover/engine/search"
	"github.com/hypercover/hypercover/engine/trace"
)

type verifier struct {
	*app
	model  modelFlags
	limits limitFlags
	json   bool
}

// finding is what verify says of a result.
type finding struct {
	Outcome   string   `json:"outcome"`
	Reason    string   `json:"reason"`
	Shown     []string `json:"shown"`
	Unchecked []string `json:"unchecked"`
}

func (a *app) verifyCommand() *cobra.Command {
	v := &verifier{app: a}
	cmd := &cobra.Command{
		Use:   "verify RESULT",
		Short: "Re-check a result without trusting the search",
		Long: `Re-check a result.json, or the folder that holds one, without trusting the search:
replay its trace, check its basis by the paper's backward step, or check that
no rule leads to one of its proof's patterns.
The result holds all that is needed; the model is not read.

Exit status: 0 confirmed, 1 refuted, 2 bad input or usage, 3 stopped.`,
		Example: `  hypercover verify report/result.json`,
		Args:    arguments("RESULT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, release := v.limits.Watch(cmd.Context())
			defer release()
			return v.run(ctx, args[0])
		},
	}
	v.model.addAccess(cmd)
	v.limits.add(cmd)
	cmd.Flags().BoolVar(&v.json, "json", false, "print the outcome as JSON")
	a.addQuiet(cmd)
	return cmd
}

func (v *verifier) run(ctx context.Context, path string) error {
	done := v.term.Progress(func() string { return "verifying" })
	found, err := v.verify(ctx, path)
	done()

	var gap *trace.Gap
	style, code := terminal.Good, statusOK
	switch {
	case errors.As(err, &gap):
		found, style, code = finding{"refuted", err.Error(), []string{}, []string{}}, terminal.Bad, statusRefuted
	case limit.IsStop(err):
		found, style, code = finding{"unknown", "neither confirmed nor refuted: " + err.Error(), []string{}, []string{}}, terminal.Doubtful, statusStopped
	case err != nil:
		return err
	}
	if v.json {
		writeJSON(v.term.Out, found)
		return exit(code)
	}
	v.term.Answer(style, found.Outcome, found.Reason)
	if !v.term.Quiet {
		for _, sentence := range found.Shown {
			v.term.Item(sentence)
		}
		for _, sentence := range found.Unchecked {
			v.term.Item("not checked: " + sentence)
		}
	}
	return exit(code)
}

func (v *verifier) verify(ctx context.Context, path string) (finding, error) {
	r, err := loadResult(ctx, path)
	if err != nil {
		return finding{}, err
	}
	if isUnloaded(r) {
		return finding{}, errors.New(path + ": that run was stopped before it had loaded its model, so there is nothing to verify")
	}
	if err := restore(ctx, v.runtime(&v.model, v.limits.jobs, v.json), r); err != nil {
		return finding{}, err
	}
	report, err := promptly(ctx, func() (prove.Report, error) { return engine.Audit(ctx, r, v.limits.jobs) })
	claim := "the verdict " + string(r.Verdict) + " holds"
	if r.Verdict == search.NoVerdict || r.Verdict == search.Unknown {
		claim = "the result decides nothing about initial graphs, and what it does claim holds"
	} else if caveat := r.Caveat(); caveat != "" {
		claim += ", but " + caveat
	}
	return finding{"confirmed", claim, append([]string{}, report.Shown...), append([]string{}, report.Unchecked...)}, err
}

// writeJSON prints a value that can be encoded. A failed write shows when out is flushed.
func writeJSON[T any](out io.Writer, value T) {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(value)
}
