// Package status says what a robot is doing, from what the log holds about it. The context
// fold keeps those facts itself, and the dashboard and reports keep them in a [Ledger]. All
// must tell the operator the same.
package status
