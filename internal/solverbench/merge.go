package solverbench

import (
	"math"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

const rampAngle = math.Pi / 12

var (
	free             = math.Inf(1)
	rampSin, rampCos = math.Sincos(rampAngle)
)

// Merge has two cars in a lane and a third that joins them from a ramp.
func Merge(horizon int) solver.Game {
	game := solver.Game{Horizon: horizon}
	for car, goal := range []float64{4, 4.5, 4.25} {
		road := solver.Bounds{Min: []float64{-free, 0.1, -2, -free}, Max: []float64{free, 0.2, 2, free}}
		if car == 2 {
			road.Min[1] = -free
			game.Inequality(ramp{}, solver.Position(car))
		}
		game.Players = append(game.Players, solver.Player{
			Model: model.DynamicUnicycle{Dt: 0.1}, InputBounds: within(2, 4.5), StateBounds: road,
		})
		game.Cost(&factor.Effort{Weights: []float64{0.05, 0.05}}, solver.Input(car))
		game.Cost(&factor.Tracking{
			Target:       []float64{goal, 0.15, 0.3, 0},
			Weights:      []float64{0.5, 5, 0.5, 0.5},
			FinalWeights: []float64{5, 50, 5, 5},
			FinalStep:    horizon,
		}, solver.State(car))
		for other := range car {
			game.Inequality(factor.Separation{Distance: 0.2}, solver.Position(other), solver.Position(car))
		}
	}
	return game
}

// MergeStart draws the three cars' states, with a gap between those in the lane.
func MergeStart(random *rand.Rand) [][]float64 {
	car := func(x, y, heading float64) []float64 {
		along, across := spread(random, 0.25), spread(random, 0.05)
		sin, cos := math.Sincos(heading)
		return []float64{x + along*cos - across*sin, y + along*sin + across*cos, 0.3, heading + spread(random, 0.04)}
	}
	for {
		if behind, ahead := car(0, 0.15, 0), car(0.5, 0.15, 0); ahead[0]-behind[0] > 0.21 {
			return [][]float64{behind, ahead, car(0.25, -0.49, rampAngle)}
		}
	}
}

// ramp keeps a position right of the ramp's left edge, and left of either its
// right edge or the lane's. The corner between those two is not smooth.
type ramp struct{}

func (ramp) Size() (rows, columns int) { return 2, 2 }

func (ramp) rightEdges(z []float64) (ofRamp, ofLane float64) {
	return 0.1 + rampSin*(z[0]-2.659111) - rampCos*z[1], 0.1 - z[1]
}

func (f ramp) Evaluate(_ solver.At, z, r []float64) bool {
	r[0] = 0.1 - rampSin*(z[0]-2.619615) + rampCos*(z[1]-0.3)
	r[1] = min(f.rightEdges(z))
	return true
}

func (f ramp) Jacobian(_ solver.At, z, jac []float64) {
	jac[0], jac[1], jac[3] = -rampSin, rampCos, -1
	if ofRamp, ofLane := f.rightEdges(z); ofRamp < ofLane {
		jac[2], jac[3] = rampSin, -rampCos
	}
}

// within bounds each entry to ±its limit.
func within(limits ...float64) solver.Bounds {
	b := solver.Bounds{Max: limits}
	for _, l := range limits {
		b.Min = append(b.Min, -l)
	}
	return b
}

func spread(random *rand.Rand, reach float64) float64 { return reach * (2*random.Float64() - 1) }
