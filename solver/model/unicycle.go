package model

import (
	"fmt"
	"math"

	"github.com/hedgefleet/hedge/solver"
)

// Unicycle is a differential drive with state (x, y, heading) and inputs
// (speed, turn rate). It moves along the heading that it has halfway through
// the step.
type Unicycle struct {
	Dt float64 // seconds per step
}

// Size implements [solver.Model].
func (Unicycle) Size() (states, inputs int) { return 3, 2 }

// Validate implements [solver.Validator].
func (m Unicycle) Validate() error { return positive("Unicycle.Dt", m.Dt, "seconds per step") }

// Step implements [solver.Model].
func (m Unicycle) Step(_ solver.At, z, next []float64) {
	distance, turn := m.Dt*z[3], m.Dt*z[4]
	sin, cos := math.Sincos(z[2] + turn/2)
	next[0], next[1], next[2] = z[0]+distance*cos, z[1]+distance*sin, z[2]+turn
}

// Jacobian implements [solver.Differentiable].
func (m Unicycle) Jacobian(_ solver.At, z, jac []float64) {
	dt := m.Dt
	sin, cos := math.Sincos(z[2] + dt*z[4]/2)
	dx, dy := dt*z[3]*cos, dt*z[3]*sin
	*(*[15]float64)(jac) = [...]float64{
		1, 0, -dy, dt * cos, -dy * dt / 2,
		0, 1, dx, dt * sin, dx * dt / 2,
		0, 0, 1, 0, dt,
	}
}

// Integration is a rule for the distance covered during a step.
type Integration uint8

const (
	// RungeKutta is the classical fourth-order rule.
	RungeKutta Integration = iota
	// SemiImplicitEuler moves at the speed and heading of the end of the step.
	// It is first-order and cheaper.
	SemiImplicitEuler
)

// sample is a moment at which a rule reads the velocity, as a fraction of the step.
type sample struct{ time, weight float64 }

// Speed and heading are linear in time, so Runge-Kutta is Simpson's rule.
var samples = [...][]sample{
	RungeKutta:        {{0, 1. / 6}, {0.5, 4. / 6}, {1, 1. / 6}},
	SemiImplicitEuler: {{1, 1}},
}

// DynamicUnicycle has state (x, y, speed, heading) and inputs (acceleration,
// turn rate).
type DynamicUnicycle struct {
	Dt          float64 // seconds per step
	Integration Integration
}

// Size implements [solver.Model].
func (DynamicUnicycle) Size() (states, inputs int) { return 4, 2 }

// Validate implements [solver.Validator].
func (m DynamicUnicycle) Validate() error {
	if int(m.Integration) >= len(samples) {
		return fmt.Errorf("model.DynamicUnicycle.Integration is %d: use RungeKutta or SemiImplicitEuler", m.Integration)
	}
	return positive("DynamicUnicycle.Dt", m.Dt, "seconds per step")
}

// Step implements [solver.Model].
func (m DynamicUnicycle) Step(_ solver.At, z, next []float64) {
	x, y := z[0], z[1]
	for _, s := range samples[m.Integration] {
		t := s.time * m.Dt
		sin, cos := math.Sincos(z[3] + t*z[5])
		distance := s.weight * m.Dt * (z[2] + t*z[4])
		x, y = x+distance*cos, y+distance*sin
	}
	next[0], next[1], next[2], next[3] = x, y, z[2]+m.Dt*z[4], z[3]+m.Dt*z[5]
}

// Jacobian implements [solver.Differentiable].
func (m DynamicUnicycle) Jacobian(_ solver.At, z, jac []float64) {
	*(*[24]float64)(jac) = [...]float64{
		1, 0, 0, 0, 0, 0,
		0, 1, 0, 0, 0, 0,
		0, 0, 1, 0, m.Dt, 0,
		0, 0, 0, 1, 0, m.Dt,
	}
	x, y := jac[:6], jac[6:12]
	for _, s := range samples[m.Integration] {
		t, span := s.time*m.Dt, s.weight*m.Dt
		sin, cos := math.Sincos(z[3] + t*z[5])
		sin, cos = span*sin, span*cos
		speed := z[2] + t*z[4]
		x[2], x[3], x[4], x[5] = x[2]+cos, x[3]-speed*sin, x[4]+t*cos, x[5]-t*speed*sin
		y[2], y[3], y[4], y[5] = y[2]+sin, y[3]+speed*cos, y[4]+t*sin, y[5]+t*speed*cos
	}
}
