package solver_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/hedgefleet/hedge/internal/solverbench"
	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

// closedLoop times solves in runs of five: a cold one, then four warm ones.
func closedLoop(b *testing.B, game solver.Game, starts [][][]float64) {
	s := build(b, game, solver.Options{}, nil)
	solves, iterations, converged := 0, 0, 0
	for b.Loop() {
		var result solver.Result
		if solves%5 == 0 {
			setStates(b, s, starts[solves/5%len(starts)])
			s.ClearInputs()
			result = s.Solve()
		} else {
			advance(b, s, len(game.Players), 0)
			result = s.Resolve(1)
		}
		if solves, iterations = solves+1, iterations+result.Iterations; result.Status == solver.Converged {
			converged++
		}
	}
	b.ReportMetric(float64(converged)/float64(solves), "converged/op")
	b.ReportMetric(float64(iterations)/float64(solves), "iterations/op")
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(iterations), "ns/iteration")
}

func BenchmarkClosedLoop(b *testing.B) {
	for _, c := range scenarios {
		var starts [][][]float64
		for seed := range uint64(20) {
			starts = append(starts, c.start(seeded(seed)))
		}
		for _, horizon := range []int{10, 20, 30} {
			b.Run(fmt.Sprintf("%s/horizon=%d", c.name, horizon), func(b *testing.B) { closedLoop(b, c.game(horizon), starts) })
		}
	}
}

// The time of an iteration should grow linearly in both.
func BenchmarkScaling(b *testing.B) {
	starts := [][][]float64{solverbench.CrosswalkStart(seeded(1))}
	for _, size := range [][2]int{{25, 2}, {50, 2}, {100, 2}, {200, 2}, {25, 8}, {25, 32}} {
		b.Run(fmt.Sprintf("horizon=%d/branches=%d", size[0], size[1]), func(b *testing.B) {
			closedLoop(b, solverbench.Crosswalk(size[0], size[1]), starts)
		})
	}
}

// Robots on a circle cross to its far side, so that all of them are coupled.
func BenchmarkPlayers(b *testing.B) {
	for players := 2; players <= 10; players += 2 {
		game, random := solver.Game{Horizon: 20}, seeded(1)
		var start [][]float64
		for p := range players {
			angle := 2*math.Pi*float64(p)/float64(players) + 0.2*random.Float64()
			x, y := 2*math.Cos(angle), 2*math.Sin(angle)
			start = append(start, []float64{x, y, angle + math.Pi})
			game.Players = append(game.Players, solver.Player{
				Model: model.Unicycle{Dt: 0.2}, InputBounds: solver.Bounds{Min: []float64{0, -2}, Max: []float64{1.2, 2}},
			})
			game.Cost(&factor.Tracking{Weights: []float64{1, 1}, Target: []float64{-x, -y}}, solver.Position(p))
			game.Cost(factor.Effort{Weights: []float64{1, 1}}, solver.Input(p))
			for other := range p {
				game.Inequality(factor.Separation{Distance: 0.4}, solver.Position(other), solver.Position(p))
			}
		}
		b.Run(fmt.Sprint("players=", players), func(b *testing.B) { closedLoop(b, game, [][][]float64{start}) })
	}
}
