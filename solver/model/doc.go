// Package model has ready-made dynamics for package solver, with exact
// Jacobians. Units are metres, seconds and radians. Every state starts with x
// and y, and headings are not wrapped.
package model
