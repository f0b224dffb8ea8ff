// Package games builds, through the solver's public API, the games on which it
// is tested and measured, and draws starts for them.
package games
