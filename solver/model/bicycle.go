package model

import (
	"cmp"
	"math"

	"github.com/hedgefleet/hedge/internal/trig"
	"github.com/hedgefleet/hedge/solver"
)

// Bicycle is a kinematic car with state (x, y, speed, heading), taken at the
// rear axle, and inputs (acceleration, steering angle). It moves along the
// heading that it has halfway. Bound the steering well inside ±π/2.
type Bicycle struct {
	Dt        float64 // seconds per step
	Wheelbase float64 // metres
}

// Size implements [solver.Model].
func (Bicycle) Size() (states, inputs int) { return 4, 2 }

// Validate implements [solver.Validator].
func (m Bicycle) Validate() error {
	return cmp.Or(positive("Bicycle.Dt", m.Dt, "seconds per step"), positive("Bicycle.Wheelbase", m.Wheelbase, "metres"))
}

// Integrates implements [solver.Integrator]. Only the acceleration is a rate.
func (m Bicycle) Integrates(input int) (state int, dt float64) {
	if input != 0 {
		return 0, 0
	}
	return 2, m.Dt
}

// Step implements [solver.Model].
func (m Bicycle) Step(_ solver.At, z, next []float64) {
	distance := m.Dt * (z[2] + m.Dt/2*z[4])
	turn := distance * math.Tan(z[5]) / m.Wheelbase
	sin, cos := trig.Sincos(z[3] + turn/2)
	next[0], next[1], next[2], next[3] = z[0]+distance*cos, z[1]+distance*sin, z[2]+m.Dt*z[4], z[3]+turn
}

// Jacobian implements [solver.Differentiable].
func (m Bicycle) Jacobian(_ solver.At, z, jac []float64) {
	dt, half := m.Dt, m.Dt*m.Dt/2
	distance, tan := dt*z[2]+half*z[4], math.Tan(z[5])
	curvature := tan / m.Wheelbase
	sin, cos := trig.Sincos(z[3] + distance*curvature/2)
	dx, dy := distance*cos, distance*sin
	xByDistance, yByDistance := cos-dy*curvature/2, sin+dx*curvature/2
	turnBySteering := distance * (1 + tan*tan) / m.Wheelbase
	*(*[24]float64)(jac) = [...]float64{
		1, 0, dt * xByDistance, -dy, half * xByDistance, -dy * turnBySteering / 2,
		0, 1, dt * yByDistance, dx, half * yByDistance, dx * turnBySteering / 2,
		0, 0, 1, 0, dt, 0,
		0, 0, dt * curvature, 1, half * curvature, turnBySteering,
	}
}
