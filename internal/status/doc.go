// Package status says what a robot is doing, from what the log holds about it. The context
// fold and the dashboard each keep those facts, and must tell the operator the same.
package status
