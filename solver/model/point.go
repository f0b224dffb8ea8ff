package model

import (
	"fmt"
	"math"

	"github.com/hedgefleet/hedge/solver"
)

// PointMass has state (x, y) and its velocity as input.
type PointMass struct {
	Dt float64 // seconds per step
}

// Size implements [solver.Model].
func (PointMass) Size() (states, inputs int) { return 2, 2 }

// Validate implements [solver.Validator].
func (m PointMass) Validate() error { return positive("PointMass.Dt", m.Dt, "seconds per step") }

// Integrates implements [solver.Integrator].
func (m PointMass) Integrates(input int) (state int, dt float64) { return input, m.Dt }

// Step implements [solver.Model].
func (m PointMass) Step(_ solver.At, z, next []float64) {
	next[0], next[1] = z[0]+m.Dt*z[2], z[1]+m.Dt*z[3]
}

// Jacobian implements [solver.Differentiable].
func (m PointMass) Jacobian(_ solver.At, _, jac []float64) {
	*(*[8]float64)(jac) = [...]float64{
		1, 0, m.Dt, 0,
		0, 1, 0, m.Dt,
	}
}

// DoubleIntegrator is a point mass with state (x, y, vx, vy) and its
// acceleration as input.
type DoubleIntegrator struct {
	Dt float64 // seconds per step
}

// Size implements [solver.Model].
func (DoubleIntegrator) Size() (states, inputs int) { return 4, 2 }

// Validate implements [solver.Validator].
func (m DoubleIntegrator) Validate() error {
	return positive("DoubleIntegrator.Dt", m.Dt, "seconds per step")
}

// Integrates implements [solver.Integrator].
func (m DoubleIntegrator) Integrates(input int) (state int, dt float64) { return 2 + input, m.Dt }

// Step implements [solver.Model].
func (m DoubleIntegrator) Step(_ solver.At, z, next []float64) {
	z, next = z[:6], next[:4]
	next[0], next[1] = z[0]+m.Dt*(z[2]+m.Dt/2*z[4]), z[1]+m.Dt*(z[3]+m.Dt/2*z[5])
	next[2], next[3] = z[2]+m.Dt*z[4], z[3]+m.Dt*z[5]
}

// Jacobian implements [solver.Differentiable].
func (m DoubleIntegrator) Jacobian(_ solver.At, _, jac []float64) {
	dt, half := m.Dt, m.Dt*m.Dt/2
	jac = jac[:24]
	jac[0], jac[2], jac[4], jac[14], jac[16] = 1, dt, half, 1, dt
	jac[7], jac[9], jac[11], jac[21], jac[23] = 1, dt, half, 1, dt
}

func positive(field string, value float64, unit string) error {
	if value > 0 && !math.IsInf(value, 1) {
		return nil
	}
	return fmt.Errorf("model.%s is %g: set it to a positive number of %s", field, value, unit)
}
