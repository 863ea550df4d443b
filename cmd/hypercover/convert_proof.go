package main

import (
	"context"
	"fmt"
	"io"

	"github.com/hypercover/hypercover/cmd/hypercover/internal/terminal"
	"github.com/hypercover/hypercover/engine"
)

// toCertificate writes the proof of a result in SMT-LIB.
func (c *converter) toCertificate(ctx context.Context, done *conversion, doc document) error {
	if doc.result == nil {
		return fmt.Errorf("%s is no result, and only a result has a proof; run hypercover check with --out DIR, and convert DIR/result.json", c.in)
	} else if c.graphs != "" {
		return fmt.Errorf("%s is to hold a proof, and --graphs picks a part of a model; leave it out", c.out)
	}
	err := done.add(c.out, "the proof", func(w io.Writer) error {
		text, err := engine.Certificate(ctx, doc.result)
		if err != nil {
			return fmt.Errorf("%s: %w", c.in, err)
		}
		_, err = w.Write(text)
		return err
	})
	done.said = append(done.said, "It holds if a solver answers unsat to every question:", "  "+terminal.Command("z3", c.out))
	return err
}
