package solverbench

import (
	"fmt"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/solver"
)

// A Runner solves cases with the solver's default options. A case that is the
// next step of the one before it starts from that one's inputs, moved on by a
// step; any other explores from zero inputs. The zero Runner is ready to use.
type Runner struct {
	Resolve   bool // A warm start calls Resolve, which keeps the multipliers, in place of an agent's Solve.
	NoExplore bool // A cold start calls Solve, in place of Explore.

	last              Case
	solver            *solver.Solver
	players, branches int
}

// An Outcome is a solved case.
type Outcome struct {
	solver.Result
	Elapsed time.Duration // wall time, with the warm start's shift
	Paths   [][]Path      // by branch and player
}

// A Path is one player's plan in one branch, by step.
type Path struct {
	States, Inputs [][]float64
}

// Solve solves and times one case.
func (r *Runner) Solve(c Case) (Outcome, error) {
	sameGame := r.solver != nil && c.Problem == r.last.Problem && c.Horizon == r.last.Horizon
	warm := sameGame && c.Sample == r.last.Sample && c.Step == r.last.Step+1
	if !sameGame {
		if err := r.build(c); err != nil {
			return Outcome{}, err
		}
	}
	r.last = c
	began := time.Now()
	if err := r.pose(c); err != nil {
		return Outcome{}, err
	}
	result := r.call(warm)
	elapsed := time.Since(began)
	return Outcome{result, elapsed, r.paths()}, nil
}

func (r *Runner) call(warm bool) solver.Result {
	switch {
	case !warm:
		r.solver.ClearInputs()
		if !r.NoExplore {
			return r.solver.Explore()
		}
	case r.Resolve:
		return r.solver.Resolve(1)
	default:
		r.shiftGuess()
	}
	return r.solver.Solve()
}

func (r *Runner) shiftGuess() {
	for b := range r.branches {
		for p := range r.players {
			for k := range r.last.Horizon - 1 {
				copy(r.solver.Input(b, p, k), r.solver.Input(b, p, k+1))
			}
		}
	}
}

func (r *Runner) build(c Case) error {
	p, err := findProblem(c.Problem)
	if err != nil {
		return err
	}
	if least := max(p.branchingTime, 1); c.Horizon < least || c.Horizon > solver.MaxHorizon {
		return fmt.Errorf("the horizon is %d: give %s %d to %d steps", c.Horizon, p.name, least, solver.MaxHorizon)
	}
	game := p.game(c.Horizon)
	s, err := solver.New(game, solver.Options{})
	if err != nil {
		return err
	}
	r.solver, r.players, r.branches = s, len(game.Players), max(game.Branches, 1)
	return s.SetBranchingTime(p.branchingTime)
}

func (r *Runner) pose(c Case) error {
	if want := r.players * statesPerPlayer; len(c.State) != want {
		return fmt.Errorf("the state has %d numbers: give %s %d, four for each player", len(c.State), c.Problem, want)
	}
	for p := range r.players {
		if err := r.solver.SetState(p, c.State[p*statesPerPlayer:][:statesPerPlayer]); err != nil {
			return err
		}
	}
	if r.branches == 1 {
		return nil
	}
	if c.Belief < 0 || c.Belief > 1 {
		return fmt.Errorf("the belief is %g: give a probability from 0 to 1", c.Belief)
	}
	return r.solver.SetBeliefs([]float64{c.Belief, 1 - c.Belief})
}

func (r *Runner) paths() [][]Path {
	paths := make([][]Path, r.branches)
	for b := range paths {
		paths[b] = make([]Path, r.players)
		for p := range paths[b] {
			path := &paths[b][p]
			for k := range r.last.Horizon + 1 {
				path.States = append(path.States, slices.Clone(r.solver.State(b, p, k)))
				if k < r.last.Horizon {
					path.Inputs = append(path.Inputs, slices.Clone(r.solver.Input(b, p, k)))
				}
			}
		}
	}
	return paths
}
