package solver_test

import (
	"math"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

// hallwayGame has a differential drive that heads east, past a pillar and past
// walkers who come the other way, to a side that differs by branch.
func hallwayGame(horizon, walkers, branches int) solver.Game {
	free := math.Inf(1)
	game := solver.Game{Horizon: horizon, Branches: branches, Players: []solver.Player{{
		Model:       model.Unicycle{Dt: 0.2},
		InputBounds: solver.Bounds{Min: []float64{0, -1.9}, Max: []float64{0.5, 1.9}},
		StateBounds: solver.Bounds{Min: []float64{-free, -1.5, -free}, Max: []float64{free, 1.5, free}},
	}}}
	references := make([][]float64, horizon+1)
	for k := range references {
		references[k] = []float64{0.09 * float64(k), 0}
	}
	game.Cost(&factor.Tracking{
		Weights:   []float64{1, 1},
		Reference: func(at solver.At) []float64 { return references[at.Step] },
	}, solver.Position(0))
	game.Cost(&factor.Effort{Weights: []float64{0.1, 0.1}}, solver.Input(0))
	game.Inequality(&factor.Obstacle{X: 1, Y: -0.45, Radius: 0.5}, solver.Position(0))
	for p := 1; p <= walkers; p++ {
		goals := [][]float64{{-1, 0.6 * float64(p)}, {-1, -0.6 * float64(p)}}
		game.Players = append(game.Players, solver.Player{
			Model: model.PointMass{Dt: 0.2}, InputBounds: solver.Bounds{Min: []float64{-0.6, -0.6}, Max: []float64{0.6, 0.6}},
		})
		game.Cost(&factor.Tracking{
			Weights:   []float64{0.1, 0.1},
			Reference: func(at solver.At) []float64 { return goals[at.Branch>>(p-1)&1] },
		}, solver.State(p))
		game.Cost(&factor.Effort{Weights: []float64{1, 1}}, solver.Input(p))
		game.Inequality(&factor.Separation{Distance: 0.5}, solver.Position(0), solver.Position(p))
	}
	return game
}

// hallwayStart draws the robot's and the walkers' states.
func hallwayStart(random *rand.Rand, walkers int) [][]float64 {
	spread := func(reach float64) float64 { return reach * (2*random.Float64() - 1) }
	states := [][]float64{{0, spread(0.2), spread(1)}}
	for p := range walkers {
		states = append(states, []float64{2 + 0.6*float64(p), spread(1)})
	}
	return states
}
