// Package fleetfile reads fleet files, whose format is in docs/fleet-file.md.
//
// The format is declared once, from format.go down, as forms: each reads a YAML value
// into its place in a [fleet.Fleet], and describes that value for [Schema]. A new key
// is one line there. What a value may mean is checked in package fleet, which names the
// key at fault; this package finds that key's line and column.
package fleetfile
