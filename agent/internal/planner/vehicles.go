package planner

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

// vehicle is player 0's part of the game. Its state begins with x and y, and it has two inputs.
type vehicle interface {
	// declare adds the player, with its limits and the cost of leaving its reference.
	declare(game *solver.Game)
	start() []float64
	// input is what follows a branch's reference at a step.
	input(branch, step int) [2]float64
	// command carries out an input for one tick.
	command(input []float64) events.Command
}

// unicycle is a differential drive, whose inputs are its command.
type unicycle struct{ *Planner }

func (u unicycle) declare(game *solver.Game) {
	limits := solver.Bounds{Min: []float64{0, -u.body.Turn}, Max: []float64{u.body.Speed, u.body.Turn}}
	game.Players = []solver.Player{{Model: model.Unicycle{Dt: Step}, InputBounds: limits}}
	game.Cost(followPoses(u), solver.State(0))
	game.Cost(followCommands(u), solver.Input(0))
	for _, side := range []float64{-1, 1} {
		game.Inequality(factor.Linear{Normal: []float64{1, side * u.body.HalfTrack}, Offset: u.body.Speed}, solver.Input(0))
	}
}

func (u unicycle) start() []float64 {
	return []float64{u.problem.Pose.X, u.problem.Pose.Y, u.problem.Pose.Yaw}
}

func (u unicycle) input(branch, step int) [2]float64 {
	command := u.problem.Branches[branch].Reference[step].Command
	return [2]float64{command.Speed, command.Turn}
}

func (unicycle) command(input []float64) events.Command {
	return events.Command{Speed: input[0], Turn: input[1]}
}

// bicycle is a car, whose inputs are its acceleration and its steering angle.
type bicycle struct{ *Planner }

func (b bicycle) declare(game *solver.Game) {
	limits := solver.Bounds{Min: []float64{-b.body.Braking, -b.body.Steering}, Max: []float64{b.body.Acceleration, b.body.Steering}}
	game.Players = []solver.Player{{Model: model.Bicycle{Dt: Step, Wheelbase: b.body.Wheelbase}, InputBounds: limits}}
	game.Cost(followStates(b), solver.State(0))
	game.Cost(followInputs(b), solver.Input(0))
	game.Inequality(keepGrip(b), solver.State(0).Slice(2, 3), solver.Input(0).Slice(1, 2))
}

func (b bicycle) start() []float64 {
	return []float64{b.problem.Pose.X, b.problem.Pose.Y, b.problem.Speed, b.problem.Pose.Yaw}
}

func (b bicycle) input(branch, step int) [2]float64 {
	reference, before := b.problem.Branches[branch].Reference, b.problem.Speed
	if step > 0 {
		before = reference[step-1].Command.Speed
	}
	command := reference[step].Command
	return [2]float64{(command.Speed - before) / Step, math.Atan2(command.Turn*b.body.Wheelbase, (before+command.Speed)/2)}
}

func (b bicycle) command(input []float64) events.Command {
	speed := max(0, b.problem.Speed+input[0]*events.Period.Seconds())
	return events.Command{Speed: speed, Turn: speed * math.Tan(input[1]) / b.body.Wheelbase}
}

// Square roots of the weights of a car's costs. It minds its place across the road far
// more than its place along it.
const (
	byAcross   = 2.0
	byAlong    = 0.2
	byPace     = 0.7
	byDrift    = 1.5 // for each m/s sideways
	byPedal    = 1.0
	byLeaning  = 1.0 // for each m/s² sideways
	leastSpeed = 3.0 // m/s; below it, heading and steering cost as they do at it
)

// followStates is a car's cost for being off its reference.
type followStates struct{ *Planner }

func (followStates) Size() (rows, columns int) { return 4, 4 }

func (f followStates) byHeading() float64 { return byDrift * max(f.problem.Speed, leastSpeed) }

func (f followStates) Evaluate(at solver.At, z, r []float64) bool {
	stage := &f.problem.Branches[at.Branch].Reference[at.Step-1]
	r[0], r[1] = byAcross*(z[0]-stage.Pose.X), byAlong*(z[1]-stage.Pose.Y)
	r[2], r[3] = byPace*(z[2]-stage.Command.Speed), f.byHeading()*(z[3]-stage.Pose.Yaw)
	return true
}

func (f followStates) Jacobian(_ solver.At, _, jac []float64) {
	diagonal(jac, byAcross, byAlong, byPace, f.byHeading())
}

// followInputs is a car's cost for not driving as its reference does.
type followInputs struct{ *Planner }

func (followInputs) Size() (rows, columns int) { return 2, 2 }

func (f followInputs) bySteering() float64 {
	speed := max(f.problem.Speed, leastSpeed)
	return byLeaning * speed * speed / f.body.Wheelbase
}

func (f followInputs) Evaluate(at solver.At, z, r []float64) bool {
	input := bicycle(f).input(at.Branch, at.Step)
	r[0], r[1] = byPedal*(z[0]-input[0]), f.bySteering()*(z[1]-input[1])
	return true
}

func (f followInputs) Jacobian(_ solver.At, _, jac []float64) { diagonal(jac, byPedal, f.bySteering()) }

// keepGrip limits a car's sideways acceleration, from its speed and its steering angle.
type keepGrip struct{ *Planner }

func (keepGrip) Size() (rows, columns int) { return 1, 2 }

func (f keepGrip) Evaluate(_ solver.At, z, r []float64) bool {
	r[0] = z[0]*z[0]*math.Abs(math.Tan(z[1]))/f.body.Wheelbase - f.body.Cornering
	return r[0] > -f.body.Cornering/4
}

func (f keepGrip) Jacobian(_ solver.At, z, jac []float64) {
	tan := math.Tan(z[1])
	jac[0], jac[1] = 2*z[0]*math.Abs(tan)/f.body.Wheelbase, math.Copysign(z[0]*z[0]*(1+tan*tan), tan)/f.body.Wheelbase
}
