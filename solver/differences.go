package solver

import "math"

// differenceStep balances rounding against truncation in a central difference.
const differenceStep = 1e-6

// differences differentiates a function numerically.
type differences struct {
	evaluate      func(at At, z, r []float64) bool
	z             []float64
	ahead, behind []float64
}

func newDifferences(rows, columns int, evaluate func(At, []float64, []float64) bool) *differences {
	return &differences{evaluate, make([]float64, columns), make([]float64, rows), make([]float64, rows)}
}

func factorDifferences(f Factor) *differences {
	rows, columns := f.Size()
	return newDifferences(rows, columns, f.Evaluate)
}

func modelDifferences(m Model) *differences {
	states, inputs := m.Size()
	return newDifferences(states, states+inputs, func(at At, z, next []float64) bool {
		m.Step(at, z, next)
		return true
	})
}

// derivativeOf prefers a model's or factor's own Jacobian.
func derivativeOf[T any](part T, fallback *differences) Differentiable {
	if d, ok := any(part).(Differentiable); ok {
		return d
	}
	return fallback
}

func (d *differences) Jacobian(at At, z, jac []float64) {
	copy(d.z, z)
	for j, centre := range z {
		h := differenceStep * max(1, math.Abs(centre))
		span := d.probe(at, j, centre+h, d.ahead) - d.probe(at, j, centre-h, d.behind)
		if span == 0 {
			continue
		}
		for i := range d.ahead {
			jac[i*len(z)+j] = (d.ahead[i] - d.behind[i]) / span
		}
	}
}

// probe evaluates with z[j] moved to value and returns value. If the factor is
// inactive there it stays at the centre, which makes the difference one-sided.
func (d *differences) probe(at At, j int, value float64, r []float64) float64 {
	centre := d.z[j]
	d.z[j] = value
	active := d.evaluate(at, d.z, r)
	d.z[j] = centre
	if active {
		return value
	}
	d.evaluate(at, d.z, r)
	return centre
}

// ModelJacobianError returns the largest gap at z between m's Jacobian and
// central differences. It is for tests; a right Jacobian gives about 1e-9.
func ModelJacobianError(m Model, at At, z []float64) float64 {
	d := modelDifferences(m)
	return d.gap(derivativeOf(m, d), at, z)
}

// FactorJacobianError is [ModelJacobianError] for a factor. It is zero where
// the factor is inactive.
func FactorJacobianError(f Factor, at At, z []float64) float64 {
	d := factorDifferences(f)
	if !f.Evaluate(at, z, d.ahead) {
		return 0
	}
	return d.gap(derivativeOf(f, d), at, z)
}

func (d *differences) gap(claimed Differentiable, at At, z []float64) float64 {
	want, got := make([]float64, len(d.ahead)*len(z)), make([]float64, len(d.ahead)*len(z))
	d.Jacobian(at, z, want)
	claimed.Jacobian(at, z, got)
	worst := 0.0
	for i := range want {
		worst = max(worst, math.Abs(want[i]-got[i]))
	}
	if math.IsNaN(worst) {
		return math.Inf(1) // so that it fails a comparison with any tolerance
	}
	return worst
}
