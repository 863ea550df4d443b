// Package gxl reads and writes GXL, the XML format for graphs, and GTXL, its
// extension to rules, in the dialect of the tool Uncover.
//
// A file is read whole or not at all: an element that the reader does not know
// is refused by name, since leaving it out could turn an unsafe system into a
// safe one. Attributes that a hypergraph has no place for give a warning.
// Errors are of type *source.Error.
package gxl
