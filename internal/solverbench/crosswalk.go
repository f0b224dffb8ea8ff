package solverbench

import (
	"math"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/internal/trig"
	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

// CrosswalkBranchingTime is the branching time that goes with [Crosswalk].
const CrosswalkBranchingTime = 5

// Crosswalk has a car that must pass behind a pedestrian, who goes right in
// even branches and left in odd ones.
func Crosswalk(horizon, branches int) solver.Game {
	game := solver.Game{Horizon: horizon, Branches: branches, Players: []solver.Player{{
		Model:       model.DynamicUnicycle{Dt: 0.2, Integration: model.SemiImplicitEuler},
		InputBounds: within(2, 2),
		StateBounds: solver.Bounds{Min: []float64{-1.1, -3, 0, -free}, Max: []float64{1.1, 3, 5, free}},
	}, {
		Model:       model.DoubleIntegrator{Dt: 0.2},
		InputBounds: within(0.5, 0.5),
		StateBounds: within(1.2, 0.5, 0.1, 0.1),
	}}}
	kerbs := [][]float64{{1, 0}, {-1, 0}}
	game.Cost(progress{}, solver.State(0))
	game.Cost(&factor.Effort{Weights: []float64{1, 0.5}}, solver.Input(0))
	game.Cost(&factor.Tracking{
		Weights:   []float64{10, 10},
		Reference: func(at solver.At) []float64 { return kerbs[at.Branch%2] },
	}, solver.Position(1))
	game.Cost(&factor.Effort{Weights: []float64{20, 20}}, solver.Input(1))
	game.Inequality(passBehind{}, solver.Position(0), solver.Position(1))
	return game
}

// CrosswalkStart draws the car's and the pedestrian's states.
func CrosswalkStart(random *rand.Rand) [][]float64 {
	return [][]float64{{0, -2, 1, math.Pi / 2}, {spread(random, 1), spread(random, 0.4), 0, 0}}
}

// progress asks the car to drive up the middle of the road, without haste.
type progress struct{}

func (progress) Size() (rows, columns int) { return 3, 4 }

func (progress) Evaluate(_ solver.At, z, r []float64) bool {
	sin, _ := trig.Sincos(z[3])
	r[0], r[1], r[2] = z[2]*sin-1, z[0]*(1/math.Sqrt2), z[2]/2
	return true
}

func (progress) Jacobian(_ solver.At, z, jac []float64) {
	sin, cos := trig.Sincos(z[3])
	jac[2], jac[3], jac[4], jac[10] = sin, z[2]*cos, 1/math.Sqrt2, 0.5
}

// passBehind keeps the car out of a wedge that opens ahead of the pedestrian:
// the smooth maximum of the distances to three lines must exceed a margin.
type passBehind struct{}

const sharpness, wedgeMargin, ampleRoom = 2.5, 0.75, 0.1

var wedgeNorm = 1 / math.Sqrt(17)

func (passBehind) Size() (rows, columns int) { return 1, 4 }

// edges returns the three distances, times the sharpness.
func (passBehind) edges(at solver.At, z []float64) (side, before, after, behind float64) {
	side = float64(1 - 2*(at.Branch%2))
	dx, dy := sharpness*side*(z[2]-z[0]), sharpness*(z[1]-z[3])
	return side, (dx - 4*dy) * wedgeNorm, (dx + 4*dy) * wedgeNorm, dx
}

func (f passBehind) Evaluate(at solver.At, z, r []float64) bool {
	_, before, after, behind := f.edges(at, z)
	top, second, third := max(before, after), min(before, after), behind
	if third > top {
		top, third = third, top
	}
	if top > sharpness*(wedgeMargin+ampleRoom) {
		return false
	}
	r[0] = wedgeMargin - (top+math.Log(1+math.Exp(second-top)+math.Exp(third-top)))*(1/sharpness)
	return true
}

func (f passBehind) Jacobian(at solver.At, z, jac []float64) {
	side, before, after, behind := f.edges(at, z)
	before, after = math.Exp(before-behind), math.Exp(after-behind)
	share := 1 / (before + after + 1)
	x, y := side*((before+after)*wedgeNorm+1)*share, 4*wedgeNorm*(before-after)*share
	jac[0], jac[1], jac[2], jac[3] = x, y, -x, -y
}
