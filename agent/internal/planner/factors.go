package planner

import (
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/solver"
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

// offset leads to p from the nearest point of a path.
func offset(path []site.Point, p site.Point) site.Point {
	least := p.Sub(path[0])
	for i := 1; i < len(path); i++ {
		leg, way := path[i].Sub(path[i-1]), p.Sub(path[i-1])
		if way = way.Sub(leg.Scale(min(max(way.Dot(leg)/max(leg.Dot(leg), 1e-12), 0), 1))); way.Dot(way) < least.Dot(least) {
			least = way
		}
	}
	return least
}

// followPoses is the robot's cost for being off its reference.
type followPoses struct{ *Planner }

func (followPoses) Size() (rows, columns int) { return 3, 3 }

func (f followPoses) byPosition(at solver.At) float64 {
	const stiffer = 10 // A held step gives way only where no other can.
	if at.Step <= f.problem.held {
		return stiffer * f.weights.Position
	}
	return f.weights.Position
}

func (f followPoses) Evaluate(at solver.At, z, r []float64) bool {
	pose, byPosition := f.problem.Branches[at.Branch].Reference[at.Step-1].Pose, f.byPosition(at)
	r[0], r[1], r[2] = byPosition*(z[0]-pose.X), byPosition*(z[1]-pose.Y), f.weights.Heading*(z[2]-pose.Yaw)
	return true
}

func (f followPoses) Jacobian(at solver.At, _, jac []float64) {
	diagonal(jac, f.byPosition(at), f.byPosition(at), f.weights.Heading)
}

// followCommands is the robot's cost for not driving as its reference does.
type followCommands struct{ *Planner }

func (followCommands) Size() (rows, columns int) { return 2, 2 }

func (f followCommands) Evaluate(at solver.At, z, r []float64) bool {
	command := f.problem.Branches[at.Branch].Reference[at.Step].Command
	r[0], r[1] = f.weights.Speed*(z[0]-command.Speed), f.weights.Turn*(z[1]-command.Turn)
	return true
}

func (f followCommands) Jacobian(_ solver.At, _, jac []float64) {
	diagonal(jac, f.weights.Speed, f.weights.Turn)
}

// followPath is another player's cost for leaving the path of its intent.
type followPath struct {
	*Planner
	other int
}

func (followPath) Size() (rows, columns int) { return 4, 4 }

func (f followPath) Evaluate(at solver.At, z, r []float64) bool {
	off := point(z).Sub(f.predicted(at.Branch, f.other, at.Step)).Scale(f.weights.Position)
	drift := point(z[2:]).Sub(f.velocity(at.Branch, f.other, at.Step)).Scale(f.weights.Speed)
	r[0], r[1], r[2], r[3] = off.X, off.Y, drift.X, drift.Y
	return true
}

func (f followPath) Jacobian(_ solver.At, _, jac []float64) {
	diagonal(jac, f.weights.Position, f.weights.Position, f.weights.Speed, f.weights.Speed)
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

// keepWithin keeps the robot to the corridor that it was granted.
type keepWithin struct{ *Planner }

func (keepWithin) Size() (rows, columns int) { return 1, 2 }

func (f keepWithin) Evaluate(at solver.At, z, r []float64) bool {
	corridor := &f.problem.Granted
	if at.Branch != 0 || len(corridor.Path) == 0 {
		return false
	}
	r[0] = offset(corridor.Path, point(z)).Len() - corridor.Width
	return r[0] > -idle
}

func (f keepWithin) Jacobian(_ solver.At, z, jac []float64) {
	way := offset(f.problem.Granted.Path, point(z))
	way = way.Scale(1 / max(way.Len(), 1e-9))
	jac[0], jac[1] = way.X, way.Y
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

// keepApart is the distance to another player: a shared constraint or a cost, by its [Kind].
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
	return f.weights.Crowding
}

func (f keepApart) Evaluate(at solver.At, z, r []float64) bool {
	player := &f.problem.Players[f.other]
	if (player.Kind != Obstacle) != f.hard {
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

// endClear keeps the plan's final place off the way that a walker goes afterwards.
type endClear struct {
	*Planner
	other int
}

func (endClear) Size() (rows, columns int) { return 1, 2 }

func (f endClear) offset(at solver.At, p site.Point) site.Point {
	return offset(f.problem.Branches[at.Branch].Paths[f.other][f.horizon-1:], p)
}

func (f endClear) Evaluate(at solver.At, z, r []float64) bool {
	player := &f.problem.Players[f.other]
	if player.Kind != Walker || at.Step != f.horizon {
		return false
	}
	r[0] = player.Distance - f.offset(at, point(z)).Len()
	return r[0] > -idle
}

func (f endClear) Jacobian(at solver.At, z, jac []float64) {
	way := f.offset(at, point(z))
	way = way.Scale(1 / max(way.Len(), 1e-9))
	jac[0], jac[1] = -way.X, -way.Y
}
