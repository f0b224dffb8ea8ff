// Package roadmap knows where a disc can drive on a site.
//
// A [Roadmap] is a square lattice over the places with room for the disc. It
// finds routes, tells where a standing robot would block others, and divides the
// floor by regions into a [Partition], the domain of the strategic game.
//
// Everything is deterministic, unchanged once made and safe for concurrent use.
// Callers must not write to the slices that a Partition hands out.
package roadmap
