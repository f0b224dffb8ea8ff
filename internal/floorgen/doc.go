// Package floorgen makes awkward floors for tests, as fleet files: a few rooms joined by
// one-lane corridors and doors, with dead ends, sidings, goals that robots share, and
// exclusive regions side by side.
package floorgen
