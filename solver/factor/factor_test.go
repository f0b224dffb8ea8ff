package factor_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
)

var (
	tracking = &factor.Tracking{Weights: []float64{4, 0}, Target: []float64{1, 1}, FinalWeights: []float64{9, 1}, FinalStep: 5}
	moving   = &factor.Tracking{Weights: []float64{1}, Reference: func(at solver.At) []float64 {
		return [][]float64{{2}, nil}[at.Step]
	}}
)

var cases = []struct {
	factor interface {
		solver.Factor
		solver.Differentiable
	}
	step    int
	z, want []float64 // a nil want means inactive
}{
	{factor.Effort{Weights: []float64{4, 9}}, 0, []float64{1, -2}, []float64{2, -6}},
	{tracking, 4, []float64{2, 3}, []float64{2, 0}},
	{tracking, 5, []float64{2, 3}, []float64{3, 2}},
	{moving, 0, []float64{5}, []float64{3}},
	{moving, 1, []float64{5}, nil},
	{factor.Separation{Distance: 2}, 0, []float64{1, 1, 4, 5}, []float64{-3}},
	{factor.Proximity{Distance: 6, Weight: 4}, 0, []float64{1, 1, 4, 5}, []float64{2}},
	{factor.Proximity{Distance: 1, Weight: 4}, 0, []float64{1, 1, 4, 5}, nil},
	{factor.Obstacle{X: 1, Y: 1, Radius: 6}, 0, []float64{4, 5}, []float64{1}},
	{factor.Linear{Normal: []float64{1, -2}, Offset: 3}, 0, []float64{4, 5}, []float64{-9}},
}

func TestValues(t *testing.T) {
	for _, c := range cases {
		rows, _ := c.factor.Size()
		got := make([]float64, rows)
		active := c.factor.Evaluate(solver.At{Step: c.step}, c.z, got)
		if active != (c.want != nil) || active && !floats.EqualApprox(got, c.want, 1e-12) {
			t.Errorf("%#v: got %v (active: %t), want %v", c.factor, got, active, c.want)
		}
	}
}

func TestJacobiansMatchFiniteDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, c := range cases {
		z := make([]float64, len(c.z))
		for range 50 {
			for i := range z {
				z[i] = random.NormFloat64()
			}
			if gap := solver.FactorJacobianError(c.factor, solver.At{Step: c.step}, z); gap > 1e-7 {
				t.Fatalf("%#v at %v: off by %g", c.factor, z, gap)
			}
		}
	}
}

func TestCoincidentPointsAreParted(t *testing.T) {
	jac := make([]float64, 4)
	factor.Separation{Distance: 1}.Jacobian(solver.At{}, []float64{1, 2, 1, 2}, jac)
	if norm := floats.Norm(jac[:2], 2); norm != 1 {
		t.Errorf("the Jacobian is %v, want a unit direction", jac)
	}
}
