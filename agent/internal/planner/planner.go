package planner

import (
	"errors"
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/model"
)

const (
	// Step is the seconds between the stages of a plan.
	Step = 0.2
	// DefaultHorizon is the number of steps unless the fleet's tuning says otherwise.
	DefaultHorizon = 15

	// budget is the iterations of a solve times its steps, so that a longer plan takes no longer.
	budget = 25 * DefaultHorizon
	// Afterwards is the steps beyond a plan's end for which its final place must be safe.
	Afterwards = 15
)

// Problem is one tick's game.
type Problem struct {
	Pose     site.Pose
	Speed    float64 // which a car cannot change at once
	Trunk    int     // the robot's steps that all branches share
	Granted  Corridor
	Branches []Branch
	Players  []Player

	// Clearance is the distance from a point to the nearest wall or obstacle, with its
	// gradient. The plan keeps it at LeastClearance or more.
	Clearance      func(site.Point) (float64, site.Point)
	LeastClearance float64

	Warm []float64 // the last plan's Departure, if any

	held int // The robot is to keep to its reference for so many steps, if it can.
}

// Corridor is the floor within Width metres of a path. The first branch keeps to it, and
// so the trunk does. With no path it is the whole floor.
type Corridor struct {
	Path  []site.Point
	Width float64
}

// Kind says how another player shares the distance between it and the robot.
type Kind int

// The kinds of player.
const (
	Obstacle Kind = iota // The distance is a cost, as the safety filter of a car, or a route, sees to it.
	Robot                // The distance is a constraint, and both yield.
	Walker               // It is a constraint, and the robot yields. It must not end on the walker's way either.
)

// Player is another agent in the game.
type Player struct {
	At       site.Point
	Distance float64 // to keep between centres
	Kind     Kind
	// Lengthwise, for a car, is the distance to keep along y. Distance is then that along x.
	Lengthwise float64
}

// Apart measures between two centres, so that they are far enough apart at [Player.Distance].
func (p *Player) Apart(a, b site.Point) float64 {
	apart, _ := p.measure(a.Sub(b))
	return apart
}

// measure returns the size of an offset and its gradient. The same size lies on a circle or,
// for a car, on a box with round corners.
func (p *Player) measure(way site.Point) (float64, site.Point) {
	if p.Lengthwise == 0 {
		size := way.Len()
		return size, way.Scale(1 / max(size, 1e-9))
	}
	squeeze := p.Distance / p.Lengthwise
	x, y := way.X, way.Y*squeeze
	size := math.Sqrt(math.Sqrt(x*x*x*x + y*y*y*y))
	return size, site.Point{X: x * x * x, Y: y * y * y * squeeze}.Scale(1 / max(size*size*size, 1e-9))
}

// Branch is one joint intent.
type Branch struct {
	Belief    float64
	Reference []Stage        // There is one for each step, and equally many in every branch.
	Paths     [][]site.Point // Each says where a player is after each step, and [Afterwards].
	Now, Soon Keepout
}

// Stage is a command and the pose that it leads to.
type Stage struct {
	Command events.Command
	Pose    site.Pose
}

// Keepout is a barrier that the robot must be clear of. Until Grace seconds have passed
// it may be inside, by no more than it could drive out in the time that is left.
type Keepout struct {
	Barrier       site.Barrier
	Margin, Grace float64
}

// Planner solves one robot's games. It keeps a solver for each shape of game, and
// nothing from one solve that affects the next.
type Planner struct {
	// Extend, if set, adds costs and constraints to each shape of game when it is first posed.
	Extend func(*solver.Game)

	body    fleet.Body
	vehicle vehicle
	horizon int // It is that of the problem in hand.
	weights Weights
	problem Problem
	solvers map[shape]*solver.Solver
	last    *solver.Solver
}

type shape struct{ players, branches, horizon int }

// New returns a differential drive's planner.
func New(body fleet.Body, weights Weights) *Planner {
	p := &Planner{body: body, weights: weights, solvers: map[shape]*solver.Solver{}}
	p.vehicle = unicycle{p}
	return p
}

// NewCar is [New] for a car.
func NewCar(body fleet.Body, weights Weights) *Planner {
	p := New(body, weights)
	p.vehicle = bicycle{p}
	return p
}

// Solve plans, and returns the first command. Unless the status is
// [solver.NotFinite] the command is the best that was found.
func (p *Planner) Solve(problem Problem) (events.Command, solver.Result, error) {
	p.problem, p.horizon = problem, len(problem.Branches[0].Reference)
	s, err := p.solver(shape{len(problem.Players), len(problem.Branches), p.horizon})
	if err == nil {
		err = p.pose(s)
	}
	if err != nil {
		return events.Command{}, solver.Result{}, err
	}
	p.last = s
	result := s.Solve()
	return p.vehicle.command(s.Input(0, 0, 0)), result, nil
}

// Follow returns the first command of a reference, for a robot at some speed, with no solve.
func (p *Planner) Follow(reference []Stage, speed float64) events.Command {
	p.problem = Problem{Speed: speed, Branches: []Branch{{Reference: reference}}}
	input := p.vehicle.input(0, 0)
	return p.vehicle.command(input[:])
}

// Regret is the robot's expected cost in the last solve: how far the game made it leave its references.
func (p *Planner) Regret() float64 { return p.last.ExpectedCost(0) }

// Positions lists where a reference leads after each step.
func Positions(reference []Stage) []site.Point {
	points := make([]site.Point, len(reference))
	for k, stage := range reference {
		points[k] = stage.Pose.Point()
	}
	return points
}

// Path returns a player's planned positions after each step of the last solve.
// Player 0 is the robot.
func (p *Planner) Path(branch, player int) []site.Point {
	path := make([]site.Point, p.horizon)
	for k := range path {
		state := p.last.State(branch, player, k+1)
		path[k] = site.Point{X: state[0], Y: state[1]}
	}
	return path
}

// Departure is how the last plan's first branch differs from its reference: the warm
// start for the next, which keeps the robot to the side on which it began to pass. It is
// nil if they hardly differ.
func (p *Planner) Departure() []float64 {
	const negligible = 0.02
	departure, largest := make([]float64, 0, 2*p.horizon), 0.0
	for k := range p.horizon {
		input, reference := p.last.Input(0, 0, k), p.vehicle.input(0, k)
		speed, turn := input[0]-reference[0], input[1]-reference[1]
		departure = append(departure, math.Round(speed*1000)/1000, math.Round(turn*1000)/1000)
		largest = max(largest, math.Abs(speed), math.Abs(turn))
	}
	if largest < negligible {
		return nil
	}
	return departure
}

func (p *Planner) solver(size shape) (*solver.Solver, error) {
	if s := p.solvers[size]; s != nil {
		return s, nil
	}
	game := solver.Game{Horizon: p.horizon, Branches: size.branches}
	p.vehicle.declare(&game)
	game.Inequality(keepClearance{p}, solver.Position(0))
	game.Inequality(keepWithin{p}, solver.Position(0))
	game.Inequality(keepOut{p, false}, solver.Position(0))
	game.Inequality(keepOut{p, true}, solver.Position(0))
	for other := 1; other <= size.players; other++ {
		game.Players = append(game.Players, solver.Player{Model: model.PointMass{Dt: Step}})
		game.Cost(followPath{p, other - 1}, solver.State(other), solver.Input(other))
		game.Inequality(keepApart{p, other - 1, true}, solver.Position(0), solver.Position(other))
		game.Inequality(endClear{p, other - 1}, solver.Position(0))
		game.Cost(keepApart{p, other - 1, false}, solver.Position(0), solver.Position(other))
	}
	if p.Extend != nil {
		p.Extend(&game)
	}
	s, err := solver.New(game, solver.Options{MaxIterations: max(10, budget/p.horizon), Tolerance: 0.004, CostTolerance: 0.005})
	p.solvers[size] = s
	return s, err
}

// pose gives the solver the problem's start, beliefs and first guess.
func (p *Planner) pose(s *solver.Solver) error {
	problem := &p.problem
	beliefs := make([]float64, len(problem.Branches))
	for b, branch := range problem.Branches {
		beliefs[b] = branch.Belief
		for k := range p.horizon {
			input, reference := s.Input(b, 0, k), p.vehicle.input(b, k)
			input[0], input[1] = reference[0], reference[1]
			if len(problem.Warm) == 2*p.horizon {
				input[0], input[1] = input[0]+problem.Warm[2*k], input[1]+problem.Warm[2*k+1]
			}
			for other := range problem.Players {
				velocity, input := p.velocity(b, other, k), s.Input(b, other+1, k)
				input[0], input[1] = velocity.X, velocity.Y
			}
		}
	}
	errs := []error{s.SetBeliefs(beliefs), s.SetBranchingTime(problem.Trunk), s.SetState(0, p.vehicle.start())}
	for other, player := range problem.Players {
		weight := p.weights.Visitor
		if player.Kind == Robot {
			weight = p.weights.Robot
		}
		errs = append(errs, s.SetState(other+1, []float64{player.At.X, player.At.Y}), s.SetWeight(other+1, weight))
	}
	return errors.Join(errs...)
}

// predicted is where a branch has another player before a step.
func (p *Planner) predicted(branch, other, step int) site.Point {
	if step == 0 {
		return p.problem.Players[other].At
	}
	return p.problem.Branches[branch].Paths[other][step-1]
}

func (p *Planner) velocity(branch, other, step int) site.Point {
	return p.predicted(branch, other, step+1).Sub(p.predicted(branch, other, step)).Scale(1 / Step)
}
