// Package monitor watches one robot's rules over a run, and reports each one that is
// broken, by whom, and for how long.
//
// Only a rule that a finite run can break is ever reported: that `G F at(self, dock)`
// has not held yet is no breach.
package monitor
