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

// Step implements [solver.Model].
func (m DoubleIntegrator) Step(_ solver.At, z, next []float64) {
	for i := range 2 {
		next[i] = z[i] + m.Dt*(z[2+i]+m.Dt/2*z[4+i])
		next[2+i] = z[2+i] + m.Dt*z[4+i]
	}
}

// Jacobian implements [solver.Differentiable].
func (m DoubleIntegrator) Jacobian(_ solver.At, _, jac []float64) {
	dt, half := m.Dt, m.Dt*m.Dt/2
	*(*[24]float64)(jac) = [...]float64{
		1, 0, dt, 0, half, 0,
		0, 1, 0, dt, 0, half,
		0, 0, 1, 0, dt, 0,
		0, 0, 0, 1, 0, dt,
	}
}

func positive(field string, value float64, unit string) error {
	if value > 0 && !math.IsInf(value, 1) {
		return nil
	}
	return fmt.Errorf("model.%s is %g: set it to a positive number of %s", field, value, unit)
}
