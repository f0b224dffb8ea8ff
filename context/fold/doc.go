// Package fold is the context service's core: a function from the log's facts to the
// facts that follow from them.
//
// [Fold.Apply] takes each event of the log in order and returns the events derived
// from it: orders' progress, transitions, grants, signals, actions, breaches and alarms. It
// reads no clock, socket, random source or map order, so live running, recovery after
// a crash and replay all get the same answers from the same log.
package fold
