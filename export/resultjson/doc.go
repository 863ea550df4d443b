// Package resultjson writes a search's result as JSON and reads it back.
// docs/formats.md describes the keys. A file of format 1 must open in every
// later version: keys may be added, but none may go or change its meaning.
//
// In the file all indices count from 1, and null stands for none.
package resultjson

// Format is the version of the format that Write writes, and the latest that Read reads.
const Format = 1
