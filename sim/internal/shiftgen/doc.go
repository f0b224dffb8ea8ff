// Package shiftgen makes short working shifts for tests, in which hedge's features meet: a
// building, robots of several models, rules, jobs, schedules, batteries, people, drift and faults.
//
// A shift is a fleet file. What a fleet file cannot say is in its comments: a line that begins
// "# operator " holds an [Act], and the lines that begin "#+" are the change that the operator applies.
//
// Every order of a shift can be served once its faults are over, and that still holds when
// [Shrink] has cut it down.
package shiftgen
