package factor

import (
	"errors"

	"github.com/hedgefleet/hedge/solver"
)

// Linear is the one row Normal·z − Offset: a half-space as an inequality, and
// a plane as an equality.
type Linear struct {
	Normal []float64
	Offset float64
}

// Size implements [solver.Factor].
func (f Linear) Size() (rows, columns int) { return 1, len(f.Normal) }

// Evaluate implements [solver.Factor].
func (f Linear) Evaluate(_ solver.At, z, r []float64) bool {
	r[0] = -f.Offset
	for i, n := range f.Normal {
		r[0] += n * z[i]
	}
	return true
}

// Jacobian implements [solver.Differentiable].
func (f Linear) Jacobian(_ solver.At, _, jac []float64) { copy(jac, f.Normal) }

// Func makes a factor of a function, which the solver differentiates numerically.
type Func struct {
	Rows, Columns int
	F             func(at solver.At, z, r []float64) (active bool)
}

// Size implements [solver.Factor].
func (f Func) Size() (rows, columns int) { return f.Rows, f.Columns }

// Validate implements [solver.Validator].
func (f Func) Validate() error {
	if f.F == nil {
		return errors.New("no function: set F")
	}
	return nil
}

// Evaluate implements [solver.Factor].
func (f Func) Evaluate(at solver.At, z, r []float64) bool { return f.F(at, z, r) }
