// Package check proves, before a fleet starts, that each robot's rules can be kept, and
// explains those that cannot.
package check
