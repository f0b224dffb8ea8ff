// Package solverbench holds the games on which the solver is measured, built through
// its public API: a highway [Merge], and a [Crosswalk] with a pedestrian of
// unknown intent. [Draw] makes cases of them, and a [Runner] solves those in
// order and times each solve.
package solverbench
