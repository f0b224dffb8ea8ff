// Package floor prepares a fleet's configuration for planning.
package floor
