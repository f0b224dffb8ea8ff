package model

import (
	"fmt"

	"github.com/hedgefleet/hedge/internal/trig"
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
	sin, cos := trig.Sincos(z[2] + turn/2)
	next[0], next[1], next[2] = z[0]+distance*cos, z[1]+distance*sin, z[2]+turn
}

// Jacobian implements [solver.Differentiable].
func (m Unicycle) Jacobian(_ solver.At, z, jac []float64) {
	dt := m.Dt
	sin, cos := trig.Sincos(z[2] + dt*z[4]/2)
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
	if m.Integration > SemiImplicitEuler {
		return fmt.Errorf("model.DynamicUnicycle.Integration is %d: use RungeKutta or SemiImplicitEuler", m.Integration)
	}
	return positive("DynamicUnicycle.Dt", m.Dt, "seconds per step")
}

// Integrates implements [solver.Integrator].
func (m DynamicUnicycle) Integrates(input int) (state int, dt float64) { return 2 + input, m.Dt }

// Step implements [solver.Model].
func (m DynamicUnicycle) Step(_ solver.At, z, next []float64) {
	z, next = z[:6], next[:4]
	speed, heading := z[2]+m.Dt*z[4], z[3]+m.Dt*z[5]
	var dx, dy float64
	if m.Integration == SemiImplicitEuler {
		sin, cos := trig.Sincos(heading)
		dx, dy = m.Dt*speed*cos, m.Dt*speed*sin
	} else {
		// Speed and heading are linear in time, so Runge-Kutta is Simpson's rule. Seen
		// along the middle heading, its outer samples turn equally to either side.
		sin, cos := trig.Sincos(z[3] + m.Dt/2*z[5])
		turnSin, turnCos := trig.Sincos(m.Dt / 2 * z[5])
		ahead, aside := m.Dt/6*(z[2]+speed)*(2+turnCos), m.Dt*m.Dt/6*z[4]*turnSin
		dx, dy = ahead*cos-aside*sin, ahead*sin+aside*cos
	}
	next[0], next[1], next[2], next[3] = z[0]+dx, z[1]+dy, speed, heading
}

// Jacobian implements [solver.Differentiable].
func (m DynamicUnicycle) Jacobian(_ solver.At, z, jac []float64) {
	z, jac = z[:6], jac[:24]
	dt, x, y := m.Dt, jac[:6], jac[6:12]
	x[0], y[1], jac[14], jac[16], jac[21], jac[23] = 1, 1, 1, dt, 1, dt
	if m.Integration == SemiImplicitEuler {
		sin, cos := trig.Sincos(z[3] + dt*z[5])
		speed := z[2] + dt*z[4]
		x[2], x[3], y[2], y[3] = dt*cos, -dt*speed*sin, dt*sin, dt*speed*cos
		x[4], x[5], y[4], y[5] = dt*x[2], dt*x[3], dt*y[2], dt*y[3]
		return
	}
	half := dt / 2
	sin, cos := trig.Sincos(z[3] + half*z[5])
	turnSin, turnCos := trig.Sincos(half * z[5])
	rotate := func(ahead, aside float64) (x, y float64) { return ahead*cos - aside*sin, ahead*sin + aside*cos }
	speed, span, skew := z[2]+half*z[4], dt/3*(2+turnCos), dt*dt/6
	ahead, aside := speed*span, skew*z[4]*turnSin
	x[2], y[2] = rotate(span, 0)
	x[3], y[3] = rotate(-aside, ahead)
	x[4], y[4] = rotate(half*span, skew*turnSin)
	x[5], y[5] = rotate(-half*(aside+dt/3*speed*turnSin), half*(ahead+skew*z[4]*turnCos))
}
