// Package examples holds the example models that the command has built in.
package examples

import "embed"

// FS has one file for each model. The first line of each is a comment that says what it shows.
//
//go:embed *.lua
var FS embed.FS
