// Package program is what hedge and hedge-agent share as programs: how they take
// signals and arguments, where they write, and which outcome has which exit code.
package program
