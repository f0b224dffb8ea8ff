// Package travel estimates how long robots take to reach regions. It is all that dispatch and
// charging know of the floor: they hold a [Place], and ask a [Building] for the drive to a region.
//
// A map is the roadmap coarsened to a few thousand cells, so that the times from everywhere to
// one region take about a millisecond to find, and any one of them is then a look-up. Estimates
// follow walls, speed limits, one-way regions and the areas that a robot's rules never let it
// enter. They leave out turning and other robots, and may be a tenth too long.
package travel
