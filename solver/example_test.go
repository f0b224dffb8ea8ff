package solver_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

// A robot drives east past a person who will either stay aside or step into its way.
func Example() {
	const robot, person, horizon = 0, 1, 20
	game := solver.Game{Horizon: horizon, Players: []solver.Player{
		{Model: model.Unicycle{Dt: 0.2}, InputBounds: solver.Bounds{Min: []float64{0, -2}, Max: []float64{1, 2}}},
		{Model: model.PointMass{Dt: 0.2}, Intents: 2},
	}}
	intents := [][]float64{{1.5, 1}, {1.5, 0.1}}
	game.Cost(&factor.Tracking{Weights: []float64{1, 1}, Target: []float64{3, 0}}, solver.Position(robot))
	game.Cost(&factor.Tracking{
		Weights:   []float64{1, 1},
		Reference: func(at solver.At) []float64 { return intents[game.Intent(at.Branch, person)] },
	}, solver.Position(person))
	game.Cost(factor.Effort{Weights: []float64{0.1, 0.1}}, solver.Input(robot))
	game.Cost(factor.Effort{Weights: []float64{0.5, 0.5}}, solver.Input(person))
	game.Inequality(factor.Separation{Distance: 0.5}, solver.Position(robot), solver.Position(person))

	s, err := solver.New(game, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(
		s.SetState(person, []float64{1.5, 1}),
		s.SetWeight(person, 100), // the robot yields
		s.SetIntentBeliefs(person, []float64{0.7, 0.3}),
		s.SetBranchingTime(4),
	); err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Solve().Status, "and nobody can gain:", s.Certify().Gain < 0.01)
	for branch := range intents {
		fmt.Printf("branch %d: speed now %.1f, swerves: %t\n", branch, s.Input(branch, robot, 0)[0], s.State(branch, robot, 8)[1] < -0.2)
	}
	// Output:
	// converged and nobody can gain: true
	// branch 0: speed now 1.0, swerves: false
	// branch 1: speed now 1.0, swerves: true
}
