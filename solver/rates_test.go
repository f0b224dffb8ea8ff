package solver_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/internal/solverbench"
	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

// opaque hides that a model is an Integrator, so its state bounds are penalties.
type opaque struct {
	solver.Model
	solver.Differentiable
}

// sprint is convex, so it has one solution. Its speed presses on both bounds.
func sprint(m solver.Model, x, y float64) solver.Game {
	free := math.Inf(1)
	game := solver.Game{Horizon: 25, Players: []solver.Player{{
		Model:       m,
		InputBounds: solver.Bounds{Min: []float64{-1, -1}, Max: []float64{1, 1}},
		StateBounds: solver.Bounds{Min: []float64{-free, -free, -0.3, -0.5}, Max: []float64{free, free, 0.5, 0.3}},
	}}}
	game.Cost(&factor.Tracking{Weights: []float64{5, 5}, Target: []float64{x, y}}, solver.Position(0))
	game.Cost(factor.Effort{Weights: []float64{1, 1}}, solver.Input(0))
	return game
}

func TestLimitingARateFindsWhatAPenaltyDoesSooner(t *testing.T) {
	m, random := model.DoubleIntegrator{Dt: 0.2}, seeded(1)
	options := solver.Options{Tolerance: 1e-6, CostTolerance: 1e-6}
	limited, penalised := 0, 0
	for range 50 {
		x, y := 4*random.Float64()-2, 4*random.Float64()-2
		start := [][]float64{{0, 0, 0.8*random.Float64() - 0.3, 0.8*random.Float64() - 0.5}}
		got := build(t, sprint(m, x, y), options, start).Solve()
		want := build(t, sprint(opaque{m, m}, x, y), options, start).Solve()
		if got.Violation > 0 || math.Abs(got.Potential-want.Potential) > 2e-3 {
			t.Errorf("to %g, %g from %v: %+v, and with a penalty %+v", x, y, start, got, want)
		}
		limited, penalised = limited+got.Iterations, penalised+want.Iterations
	}
	if limited >= penalised {
		t.Errorf("%d iterations, and %d with a penalty", limited, penalised)
	}
}

func TestAStartPastAStateBoundBrakesAsHardAsItMay(t *testing.T) {
	s := build(t, sprint(model.DoubleIntegrator{Dt: 0.2}, 9, 0), solver.Options{}, [][]float64{{0, 0, 1, 0}})
	if result := s.Solve(); result.Status != solver.Infeasible || math.Abs(result.Violation-0.3) > 1e-9 || s.Input(0, 0, 0)[0] != -1 {
		t.Errorf("%+v, with the first input %v", result, s.Input(0, 0, 0))
	}
}

func TestModelsIntegrateWhatTheySay(t *testing.T) {
	random := seeded(2)
	for _, m := range []solver.Model{
		model.PointMass{Dt: 0.3}, model.DoubleIntegrator{Dt: 0.3}, model.DynamicUnicycle{Dt: 0.3}, model.Bicycle{Dt: 0.3, Wheelbase: 2},
	} {
		states, inputs := m.Size()
		z, next := make([]float64, states+inputs), make([]float64, states)
		for i := range z {
			z[i] = random.Float64()
		}
		m.Step(solver.At{}, z, next)
		for j := range inputs {
			if state, dt := m.(solver.Integrator).Integrates(j); dt != 0 && math.Abs(z[state]+dt*z[states+j]-next[state]) > 1e-15 {
				t.Errorf("%T: input %d is not the rate of state %d", m, j, state)
			}
		}
	}
}

type misnamed struct{ model.PointMass }

func (misnamed) Integrates(int) (state int, dt float64) { return 2, 1 }

func TestARateOfNoStateIsRefused(t *testing.T) {
	game := solver.Game{Horizon: 5, Players: []solver.Player{{Model: misnamed{model.PointMass{Dt: 1}}}}}
	if _, err := solver.New(game, solver.Options{}); err == nil || !strings.Contains(err.Error(), "name a state from 0 to 1") {
		t.Error(err)
	}
}

func TestPlayersCostsAddUpToThePotential(t *testing.T) {
	s := build(t, solverbench.Crosswalk(15, 2), solver.Options{}, solverbench.CrosswalkStart(seeded(1)))
	must(t, s.SetBeliefs([]float64{0.3, 0.7}), s.SetWeight(0, 2), s.SetWeight(1, 0.5))
	result := s.Solve()
	if sum := 2*s.ExpectedCost(0) + 0.5*(s.Cost(0, 1)+s.Cost(1, 1)); math.Abs(sum-result.Potential) > 1e-9 || s.Cost(0, 0) == s.Cost(1, 0) {
		t.Errorf("the costs come to %g, and the potential is %g", sum, result.Potential)
	}
}

// The bystander has nothing to gain at first, and is passed by until the runner reaches it.
func TestASettledPlayerStillMakesWay(t *testing.T) {
	game := solver.Game{Horizon: 20, Players: []solver.Player{{Model: model.PointMass{Dt: 0.2}}, {Model: model.PointMass{Dt: 0.2}}}}
	for p, target := range [][]float64{{2, 0}, {2, 0.1}} {
		game.Cost(&factor.Tracking{Weights: []float64{1, 1}, Target: target}, solver.Position(p))
		game.Cost(factor.Effort{Weights: []float64{1, 1}}, solver.Input(p))
	}
	game.Inequality(factor.Separation{Distance: 0.5}, solver.Position(0), solver.Position(1))
	s := build(t, game, solver.Options{}, [][]float64{{0, 0}, {2, 0.1}})
	result, c := s.Solve(), s.Certify()
	if result.Status != solver.Converged || c.Gain > 0.01 || s.Cost(0, 1) < 0.05 {
		t.Errorf("%+v, %+v; making way costs %g", result, c, s.Cost(0, 1))
	}
}
