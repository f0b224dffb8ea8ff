package model_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/model"
)

const dt = 0.001

// Over one second, the wheeled models drive one radian round a unit circle, and
// the point masses go straight.
var cases = []struct {
	model              solver.Model
	start, input, want []float64
	tolerance          float64
}{
	{model.PointMass{Dt: dt}, []float64{1, 2}, []float64{3, -1}, []float64{4, 1}, 1e-9},
	{model.DoubleIntegrator{Dt: dt}, []float64{0, 0, 1, 0}, []float64{2, -4}, []float64{2, -2, 3, -4}, 1e-9},
	{model.Unicycle{Dt: dt}, []float64{0, 0, 0}, []float64{1, 1}, []float64{math.Sin(1), 1 - math.Cos(1), 1}, 1e-6},
	{model.DynamicUnicycle{Dt: dt}, []float64{0, 0, 1, 0}, []float64{0, 1}, []float64{math.Sin(1), 1 - math.Cos(1), 1, 1}, 1e-9},
	{
		model.DynamicUnicycle{Dt: dt, Integration: model.SemiImplicitEuler},
		[]float64{0, 0, 1, 0}, []float64{0, 1}, []float64{math.Sin(1), 1 - math.Cos(1), 1, 1}, 1e-3,
	},
	{
		model.Bicycle{Dt: dt, Wheelbase: 2},
		[]float64{0, 0, 0, 0}, []float64{2, math.Atan(2)}, []float64{math.Sin(1), 1 - math.Cos(1), 2, 1}, 1e-6,
	},
}

func TestModelsFollowClosedForms(t *testing.T) {
	for _, c := range cases {
		state := slices.Clone(c.start)
		for range int(1 / dt) {
			c.model.Step(solver.At{}, slices.Concat(state, c.input), state)
		}
		if !floats.EqualApprox(state, c.want, c.tolerance) {
			t.Errorf("%#v ends at %v, want %v", c.model, state, c.want)
		}
	}
}

func TestJacobiansMatchFiniteDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, m := range []interface {
		solver.Model
		solver.Differentiable
	}{
		model.PointMass{Dt: 0.3}, model.DoubleIntegrator{Dt: 0.3}, model.Unicycle{Dt: 0.3}, model.Bicycle{Dt: 0.3, Wheelbase: 2},
		model.DynamicUnicycle{Dt: 0.3}, model.DynamicUnicycle{Dt: 0.3, Integration: model.SemiImplicitEuler},
	} {
		states, inputs := m.Size()
		z := make([]float64, states+inputs)
		for range 50 {
			for i := range z {
				z[i] = 2*random.Float64() - 1
			}
			if gap := solver.ModelJacobianError(m, solver.At{}, z); gap > 1e-7 {
				t.Fatalf("%#v at %v: off by %g", m, z, gap)
			}
		}
	}
}
