package solver_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

func wantMend(t *testing.T, err error, mend string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), mend) {
		t.Errorf("got error %v, want one that says %q", err, mend)
	}
}

func TestNewNamesTheMend(t *testing.T) {
	disc := factor.Obstacle{Radius: 1}
	for mend, spoil := range map[string]func(*solver.Game){
		"set Game.Horizon":        func(g *solver.Game) { g.Horizon = 0 },
		"set Game.Branches":       func(g *solver.Game) { g.Branches = solver.MaxBranches + 1 },
		"put the ego first":       func(g *solver.Game) { g.Players = nil },
		"set Player.Model":        func(g *solver.Game) { g.Players[0].Model = nil },
		"PointMass.Dt is 0":       func(g *solver.Game) { g.Players[0].Model = model.PointMass{} },
		"give 2 of each":          func(g *solver.Game) { g.Players[0].StateBounds.Max = []float64{1} },
		"make Min at most Max":    func(g *solver.Game) { g.Players[0].InputBounds.Min = []float64{2, 0} },
		"from NaN":                func(g *solver.Game) { g.Players[0].InputBounds.Min = []float64{math.NaN(), 0} },
		"input 0 has no cost":     func(g *solver.Game) { g.Players = append(g.Players, g.Players[0]) },
		"make it positive":        func(g *solver.Game) { g.Cost(factor.Effort{Weights: []float64{1, 0}}, solver.Input(0)) },
		"give a Target":           func(g *solver.Game) { g.Cost(&factor.Tracking{Weights: []float64{1, 0}}, solver.State(0)) },
		"leave Game.Branches":     func(g *solver.Game) { g.Branches, g.Players[0].Intents = 2, 3 },
		"leaving out unlikely":    func(g *solver.Game) { g.Players[0].Intents = solver.MaxBranches + 1 },
		"first variable is given": func(g *solver.Game) { g.Inequality(disc, solver.State(0).Given()) },
		"mark all or none":        func(g *solver.Game) { g.Cost(factor.Separation{}, solver.State(0), solver.Input(0).Given()) },
		"pass a Factor":           func(g *solver.Game) { g.Cost(nil, solver.State(0)) },
		"set F":                   func(g *solver.Game) { g.Cost(factor.Func{Rows: 1, Columns: 2}, solver.State(0)) },
		"list its variables":      func(g *solver.Game) { g.Inequality(disc) },
		"there is no player 1":    func(g *solver.Game) { g.Inequality(disc, solver.State(1)) },
		"slice within [0:2]":      func(g *solver.Game) { g.Inequality(disc, solver.State(0).Slice(1, 3)) },
		"its variables hold 4":    func(g *solver.Game) { g.Inequality(disc, solver.State(0), solver.Input(0)) },
		"list each variable on":   func(g *solver.Game) { g.Inequality(factor.Separation{}, solver.Position(0), solver.Position(0)) },
	} {
		game := walker()
		spoil(&game)
		_, err := solver.New(game, solver.Options{})
		wantMend(t, err, mend)
	}
	_, err := solver.New(walker(), solver.Options{Tolerance: math.NaN()})
	wantMend(t, err, "make each positive")
}

// manyInputs is a model of one state and that many inputs.
type manyInputs int

func (m manyInputs) Size() (states, inputs int)        { return 1, int(m) }
func (manyInputs) Step(_ solver.At, z, next []float64) { next[0] = z[0] + z[1] }

func TestNewRefusesAGameBeyondItsMemory(t *testing.T) {
	const inputs = 30
	shared := solver.Game{Horizon: solver.MaxHorizon, Branches: 2, Players: []solver.Player{{Model: manyInputs(inputs)}}}
	shared.Cost(factor.Effort{Weights: slices.Repeat([]float64{1}, inputs)}, solver.Input(0))

	constrained := walker()
	constrained.Horizon, constrained.Branches = solver.MaxHorizon, solver.MaxBranches
	constrained.Inequality(factor.Func{Rows: solver.MaxRows, Columns: 2, F: func(solver.At, []float64, []float64) bool { return false }}, solver.State(0))

	for _, game := range []solver.Game{shared, constrained} {
		_, err := solver.New(game, solver.Options{})
		wantMend(t, err, "needs over 2 GiB")
	}
}

func TestSettersNameTheMend(t *testing.T) {
	s := build(t, walker(), solver.Options{}, nil)
	wantMend(t, s.SetState(0, []float64{1}), "give the 2")
	wantMend(t, s.SetBeliefs([]float64{0.5, 0.5}), "one for each")
	wantMend(t, s.SetBeliefs([]float64{0.5}), "sum to 1")
	wantMend(t, s.SetBeliefs([]float64{math.NaN()}), "give a probability")
	wantMend(t, s.SetBranchingTime(11), "0 to the horizon")
	wantMend(t, s.SetWeight(0, 0), "positive")
}
