package planner

import (
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/solver"
)

// Square roots of the costs' weights.
const (
	byPosition = 2.0
	byHeading  = 0.25
	bySpeed    = 1.0
	byTurn     = 0.2
	byCrowding = 2.0
)

const (
	// idle is the slack, in metres, beyond which a constraint is left out of an iteration.
	idle = 0.05
	// recovery is how fast, in m/s, a distance that is too small already must grow.
	recovery = 0.02
	// exitPace is the share of its top speed at which a robot is counted on to leave an area.
	exitPace = 0.8
)

func point(z []float64) site.Point { return site.Point{X: z[0], Y: z[1]} }

func diagonal(jac []float64, weights ...float64) {
	for i, weight := range weights {
		jac[i*len(weights)+i] = weight
	}
}

// followPoses is the robot's cost for being off its reference.
type followPoses struct{ *Planner }

func (followPoses) Size() (rows, columns int) { return 3, 3 }

func (f followPoses) Evaluate(at solver.At, z, r []float64) bool {
	pose := f.problem.Branches[at.Branch].Reference[at.Step-1].Pose
	r[0], r[1], r[2] = byPosition*(z[0]-pose.X), byPosition*(z[1]-pose.Y), byHeading*(z[2]-pose.Yaw)
	return true
}

func (followPoses) Jacobian(_ solver.At, _, jac []float64) {
	diagonal(jac, byPosition, byPosition, byHeading)
}

// followCommands is the robot's cost for not driving as its reference does.
type followCommands struct{ *Planner }

func (followCommands) Size() (rows, columns int) { return 2, 2 }

func (f followCommands) Evaluate(at solver.At, z, r []float64) bool {
	command := f.problem.Branches[at.Branch].Reference[at.Step].Command
	r[0], r[1] = bySpeed*(z[0]-command.Speed), byTurn*(z[1]-command.Turn)
	return true
}

func (followCommands) Jacobian(_ solver.At, _, jac []float64) { diagonal(jac, bySpeed, byTurn) }

// followPath is another player's cost for leaving the path of its intent.
type followPath struct {
	*Planner
	other int
}

func (followPath) Size() (rows, columns int) { return 4, 4 }

func (f followPath) Evaluate(at solver.At, z, r []float64) bool {
	off := point(z).Sub(f.predicted(at.Branch, f.other, at.Step)).Scale(byPosition)
	drift := point(z[2:]).Sub(f.velocity(at.Branch, f.other, at.Step)).Scale(bySpeed)
	r[0], r[1], r[2], r[3] = off.X, off.Y, drift.X, drift.Y
	return true
}

func (followPath) Jacobian(_ solver.At, _, jac []float64) {
	diagonal(jac, byPosition, byPosition, bySpeed, bySpeed)
}

// keepClearance keeps the robot off walls and obstacles.
type keepClearance struct{ *Planner }

func (keepClearance) Size() (rows, columns int) { return 1, 2 }

func (f keepClearance) Evaluate(_ solver.At, z, r []float64) bool {
	clearance, _ := f.problem.Clearance(point(z))
	r[0] = f.problem.LeastClearance - clearance
	return r[0] > -idle
}

func (f keepClearance) Jacobian(_ solver.At, z, jac []float64) {
	_, away := f.problem.Clearance(point(z))
	jac[0], jac[1] = -away.X, -away.Y
}

// keepOut is a branch's Boolean barrier function, for the present context or the coming one.
type keepOut struct {
	*Planner
	soon bool
}

func (keepOut) Size() (rows, columns int) { return 1, 2 }

func (f keepOut) area(at solver.At) *Keepout {
	if f.soon {
		return &f.problem.Branches[at.Branch].Soon
	}
	return &f.problem.Branches[at.Branch].Now
}

func (f keepOut) Evaluate(at solver.At, z, r []float64) bool {
	area := f.area(at)
	wayOut := exitPace * f.body.Speed * max(0, area.Grace-float64(at.Step)*Step)
	r[0] = area.Margin - area.Barrier.Distance(point(z)) - wayOut
	return r[0] > -idle
}

func (f keepOut) Jacobian(at solver.At, z, jac []float64) {
	_, away := f.area(at).Barrier.Away(point(z))
	jac[0], jac[1] = -away.X, -away.Y
}

// keepApart is the distance to another player: a shared constraint if that player
// yields, and otherwise a cost, since someone faster than the robot can break any constraint.
type keepApart struct {
	*Planner
	other int
	hard  bool
}

func (keepApart) Size() (rows, columns int) { return 1, 4 }

func (f keepApart) scale() float64 {
	if f.hard {
		return 1
	}
	return byCrowding
}

func (f keepApart) Evaluate(at solver.At, z, r []float64) bool {
	player := &f.problem.Players[f.other]
	if player.Yields != f.hard {
		return false
	}
	wanted := min(player.Distance, player.Apart(player.At, f.problem.Pose.Point())+recovery*float64(at.Step-1)*Step)
	r[0] = f.scale() * (wanted - player.Apart(point(z), point(z[2:])))
	return r[0] > 0 || f.hard && r[0] > -idle
}

func (f keepApart) Jacobian(_ solver.At, z, jac []float64) {
	_, way := f.problem.Players[f.other].measure(point(z[2:]).Sub(point(z)))
	way = way.Scale(f.scale())
	jac[0], jac[1], jac[2], jac[3] = way.X, way.Y, -way.X, -way.Y
}
