//go:build !(linux || darwin || freebsd || netbsd || openbsd)

package prompt

import "github.com/peterh/liner"

// newEditor returns an editor that reads the console itself, and so takes every tab for a key.
func newEditor() (editor *liner.State, relay func() (stop func())) {
	return liner.NewLiner(), func() func() { return func() {} }
}
