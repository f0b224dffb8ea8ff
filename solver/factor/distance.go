package factor

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hedgefleet/hedge/solver"
)

// Separation is the inequality that two positions are at least Distance apart.
// Add it over [solver.Position] of two players.
type Separation struct {
	Distance float64
}

// Size implements [solver.Factor].
func (Separation) Size() (rows, columns int) { return 1, 4 }

// Validate implements [solver.Validator].
func (f Separation) Validate() error { return nonNegative("Distance", f.Distance) }

// Evaluate implements [solver.Factor].
func (f Separation) Evaluate(_ solver.At, z, r []float64) bool {
	r[0] = f.Distance - length(z[0]-z[2], z[1]-z[3])
	return true
}

// Jacobian implements [solver.Differentiable].
func (Separation) Jacobian(_ solver.At, z, jac []float64) {
	x, y := direction(z[0]-z[2], z[1]-z[3])
	jac[0], jac[1], jac[2], jac[3] = -x, -y, x, y
}

// Proximity is the shared cost Weight·(Distance − d)² of two positions that are
// only d < Distance apart. Add it over [solver.Position] of two players.
type Proximity struct {
	Distance, Weight float64
}

// Size implements [solver.Factor].
func (Proximity) Size() (rows, columns int) { return 1, 4 }

// Validate implements [solver.Validator].
func (f Proximity) Validate() error {
	return cmp.Or(nonNegative("Distance", f.Distance), nonNegative("Weight", f.Weight))
}

// Evaluate implements [solver.Factor].
func (f Proximity) Evaluate(_ solver.At, z, r []float64) bool {
	d := length(z[0]-z[2], z[1]-z[3])
	if d >= f.Distance {
		return false
	}
	r[0] = math.Sqrt(f.Weight) * (f.Distance - d)
	return true
}

// Jacobian implements [solver.Differentiable].
func (f Proximity) Jacobian(_ solver.At, z, jac []float64) {
	x, y := direction(z[0]-z[2], z[1]-z[3])
	x, y = math.Sqrt(f.Weight)*x, math.Sqrt(f.Weight)*y
	jac[0], jac[1], jac[2], jac[3] = -x, -y, x, y
}

// Obstacle is the inequality that a position lies outside a disc.
type Obstacle struct {
	X, Y, Radius float64
}

// Size implements [solver.Factor].
func (Obstacle) Size() (rows, columns int) { return 1, 2 }

// Validate implements [solver.Validator].
func (f Obstacle) Validate() error { return nonNegative("Radius", f.Radius) }

// Evaluate implements [solver.Factor].
func (f Obstacle) Evaluate(_ solver.At, z, r []float64) bool {
	r[0] = f.Radius - length(z[0]-f.X, z[1]-f.Y)
	return true
}

// Jacobian implements [solver.Differentiable].
func (f Obstacle) Jacobian(_ solver.At, z, jac []float64) {
	x, y := direction(z[0]-f.X, z[1]-f.Y)
	jac[0], jac[1] = -x, -y
}

func length(x, y float64) float64 { return math.Sqrt(x*x + y*y) }

// direction normalises a vector. Points that coincide are parted along x: any
// direction will do, and none would leave them stuck.
func direction(x, y float64) (unitX, unitY float64) {
	d := length(x, y)
	if d == 0 {
		return 1, 0
	}
	return x / d, y / d
}

func nonNegative(field string, v float64) error {
	if v < 0 || !finite(v) {
		return fmt.Errorf("%s is %g: make it finite and at least 0", field, v)
	}
	return nil
}
