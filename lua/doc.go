// Package lua is the Lua library "hypercover": it shows the engine's graphs,
// morphisms, rules, systems, orders, searches and results to scripts, and loads
// models, orders and policies for the command.
//
// A [Runtime] gives each file that it loads a Lua state of its own, a script,
// so a file sees its own folder and no other file's globals. What passes between
// scripts is Go values; a function written in Lua stays with its script.
//
// Each kind of object has a file here, which starts with its class: the list of
// its fields and methods. A binding reads its arguments through a call, whose
// methods do not return on a mistake but raise it at the user's line.
//
// The reference for users is docs/lua.md, and scripts/hypercover.lua has the definitions
// for editors. A test holds both against the classes.
package lua
