//go:build !linux

package limit

// UseHugePages does nothing but on Linux.
func UseHugePages() {}
