package solverbench

import (
	"fmt"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/solver"
)

// A Case is one solve of a benchmark game.
type Case struct {
	Problem string // "merge" or "crosswalk"
	Horizon int
	Sample  int
	Step    int       // within the sample; each follows the one before by one time step
	Belief  float64   // that the pedestrian goes right; the merge ignores it
	State   []float64 // every player's, one after the other
}

// statesPerPlayer holds in both games.
const statesPerPlayer = 4

type problem struct {
	name          string
	branchingTime int
	game          func(horizon int) solver.Game
	start         func(*rand.Rand) [][]float64
}

var problems = []problem{
	{"merge", 0, Merge, MergeStart},
	{"crosswalk", CrosswalkBranchingTime, func(horizon int) solver.Game { return Crosswalk(horizon, 2) }, CrosswalkStart},
}

func findProblem(name string) (problem, error) {
	for _, p := range problems {
		if p.name == name {
			return p, nil
		}
	}
	return problem{}, fmt.Errorf("there is no problem %q: write merge or crosswalk", name)
}

const (
	stepsPerSample = 5
	evidence       = 0.08 // the belief that the true intent gains in a step
)

// Draw makes cases of both games at horizons 10, 15, 20, 25 and 30. Each sample
// is a random start and four more steps, in which everyone follows the plan.
func Draw(seed uint64, samples int) ([]Case, error) {
	var (
		cases  []Case
		runner Runner
	)
	random := rand.New(rand.NewPCG(seed, 0))
	for _, p := range problems {
		for horizon := 10; horizon <= 30; horizon += 5 {
			for sample := range samples {
				c := Case{Problem: p.name, Horizon: horizon, Sample: sample, Belief: 0.5 + spread(random, 0.1)}
				for _, state := range p.start(random) {
					c.State = append(c.State, state...)
				}
				for range stepsPerSample {
					outcome, err := runner.Solve(c)
					if err != nil {
						return nil, err
					}
					cases = append(cases, c)
					c = c.next(outcome)
				}
			}
		}
	}
	return cases, nil
}

// next is the case one step on, along the branch that is true in this sample.
func (c Case) next(o Outcome) Case {
	truth := c.Sample % len(o.Paths)
	c.Step, c.State = c.Step+1, nil
	c.Belief += evidence * float64(1-2*truth)
	for _, path := range o.Paths[truth] {
		c.State = append(c.State, path.States[1]...)
	}
	return c
}
