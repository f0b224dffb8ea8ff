// Package mapfile reads Nav2 and MovingAI maps into a [site.Grid].
//
// It is apart from package site so that a program which gets its map from the
// event log links no image decoder. docs/maps.md gives the formats, and
// docs/limits.md the limits.
package mapfile
