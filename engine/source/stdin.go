package source

import (
	"io"
	"sync"
)

// StandardInput is the path that stands for standard input, once UseStandardInput was called.
const StandardInput = "-"

var readStandardInput func() ([]byte, error)

// UseStandardInput makes ReadFile take the path "-" for r. It reads r when first
// asked and keeps the bytes, since telling a file's format reads the file too.
// A program calls this before it reads any file.
func UseStandardInput(r io.Reader) {
	const most = 4 << 30 // no reader has a higher limit
	readStandardInput = sync.OnceValues(func() ([]byte, error) { return io.ReadAll(io.LimitReader(r, most+1)) })
}

// IsStandardInput reports whether ReadFile takes the path for standard input.
func IsStandardInput(path string) bool { return path == StandardInput && readStandardInput != nil }
