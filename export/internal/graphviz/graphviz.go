// Package graphviz runs Graphviz's dot program.
package graphviz

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/hypercover/hypercover/engine/source"
)

// ErrMissing means that the program is not installed.
var ErrMissing = errors.New("the dot program of Graphviz was not found")

// Install says how to get the program.
func Install() string {
	command := "sudo apt install graphviz"
	switch runtime.GOOS {
	case "darwin":
		command = "brew install graphviz"
	case "windows":
		command = "winget install graphviz"
	}
	return fmt.Sprintf("install Graphviz with %q, or from graphviz.org/download", command)
}

// IsInstalled reports whether the program can be found.
func IsInstalled() bool {
	_, err := exec.LookPath("dot")
	return err == nil
}

// Run gives DOT text to the program, and returns its output. It waits no longer than patience.
func Run(ctx context.Context, patience time.Duration, dot string, args ...string) ([]byte, error) {
	if !IsInstalled() {
		return nil, ErrMissing
	}
	ctx, cancel := context.WithTimeoutCause(ctx, patience, fmt.Errorf("the dot program of Graphviz took more than %s", patience))
	defer cancel()
	var output, complaints bytes.Buffer
	command := exec.CommandContext(ctx, "dot", args...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(dot), &output, &complaints
	command.WaitDelay = 100 * time.Millisecond // a wrapper script's children may hold the pipes
	switch err := command.Run(); {
	case err == nil && slices.Contains(args, "-Tsvg"):
		return withClustersInOrder(output.Bytes()), nil
	case err == nil:
		return output.Bytes(), nil
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	default:
		first, _, _ := strings.Cut(strings.TrimSpace(complaints.String()), "\n")
		return nil, fmt.Errorf("the dot program of Graphviz failed (%w) %s", err, source.Printable(first))
	}
}

// withClustersInOrder makes SVG the same on every run: Graphviz writes the
// clusters of a graph in the order of their addresses in memory.
func withClustersInOrder(svg []byte) []byte {
	cluster := regexp.MustCompile(`(?s)<g id="clust\d+" class="cluster">\s*<title>cluster_s(\d+)</title>(.*?</g>\s*)`)
	var out []byte
	for document := range bytes.SplitAfterSeq(svg, []byte("</svg>")) {
		places, clusters := cluster.FindAllIndex(document, -1), cluster.FindAllSubmatch(document, -1)
		slices.SortFunc(clusters, func(a, b [][]byte) int { return cmp.Or(len(a[1])-len(b[1]), bytes.Compare(a[1], b[1])) })
		done := 0
		for i, place := range places {
			out = fmt.Appendf(out, `%s<g id="clust%d" class="cluster">%s`, document[done:place[0]], i+1, clusters[i][2])
			done = place[1]
		}
		out = append(out, document[done:]...)
	}
	return out
}

// InlineSVG renders many graphs in one call, each as an svg element that can stand in a web page.
func InlineSVG(ctx context.Context, patience time.Duration, graphs []string) ([]string, error) {
	output, err := Run(ctx, patience, strings.Join(graphs, ""), "-Tsvg", "-Gbgcolor=transparent", "-Gpad=0.03")
	if err != nil {
		return nil, err
	}
	var pictures []string
	for document := range strings.SplitAfterSeq(string(output), "</svg>") {
		if start := strings.Index(document, "<svg "); start >= 0 {
			pictures = append(pictures, tidy(document[start:]))
		}
	}
	if len(pictures) != len(graphs) {
		return nil, fmt.Errorf("the dot program of Graphviz drew %d of %d pictures", len(pictures), len(graphs))
	}
	return pictures, nil
}

// tidy removes what a page does not need: comments, namespaces, the titles that
// would pop up with Graphviz's names for nodes, and ids, which would repeat.
// Text has its angle brackets escaped, so each "<" starts markup.
func tidy(svg string) string {
	var out strings.Builder
	for piece := range strings.SplitSeq(svg, "<") {
		if piece == "" || strings.HasPrefix(piece, "!--") || strings.HasPrefix(piece, "title>") || strings.HasPrefix(piece, "/title>") {
			continue
		}
		tag, text, _ := strings.Cut(piece, ">")
		for _, attribute := range []string{" id", " class", " xmlns", " xmlns:xlink", " font-family"} {
			if before, value, found := strings.Cut(tag, attribute+`="`); found {
				_, after, _ := strings.Cut(value, `"`)
				tag = before + after
			}
		}
		out.WriteString("<" + tag + ">" + strings.Trim(text, "\r\n"))
	}
	return out.String()
}
