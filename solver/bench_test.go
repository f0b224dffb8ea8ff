package solver_test

import (
	"fmt"
	"testing"

	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/bench"
)

// closedLoop times solves in runs of five: a cold one, then four warm ones.
func closedLoop(b *testing.B, game solver.Game, starts [][][]float64) {
	s := build(b, game, solver.Options{}, nil)
	solves, iterations := 0, 0
	for b.Loop() {
		if solves%5 == 0 {
			setStates(b, s, starts[solves/5%len(starts)])
			s.ClearInputs()
			iterations += s.Solve().Iterations
		} else {
			advance(b, s, len(game.Players), 0)
			iterations += s.Resolve(1).Iterations
		}
		solves++
	}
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
	starts := [][][]float64{bench.CrosswalkStart(seeded(1))}
	for _, size := range [][2]int{{25, 2}, {200, 2}, {25, 32}} {
		b.Run(fmt.Sprintf("horizon=%d/branches=%d", size[0], size[1]), func(b *testing.B) {
			closedLoop(b, bench.Crosswalk(size[0], size[1]), starts)
		})
	}
}
