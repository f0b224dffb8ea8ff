// Package bench holds the games on which the solver is measured, built through
// its public API: a highway [Merge], a [Crosswalk] with a pedestrian of unknown
// intent, and a [Hallway] with any number of walkers. [Draw] makes cases of the
// first two, and a [Runner] solves them in order and times each solve.
package bench
