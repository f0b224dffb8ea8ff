package agent

import (
	"cmp"
	"math"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// drive is the [vehicle] of a floor: a differential drive with a lidar, on granted routes.
type drive struct{ *Agent }

func (a drive) act(c choice, d *events.Decision) {
	if c.escape == nil {
		d.Claim = a.keepClaim(c.plan)
	} else {
		a.Route.abandon()
	}
	closed := a.closedAreas()
	way := a.wayToDrive(c, closed)
	var wanted events.Command
	if way.Left() > 0 {
		wanted = a.play(c, a.rollOut(way), closed, d)
	} else if turn, staying := a.faceStay(); staying {
		wanted.Turn, a.Warm = turn, nil
	} else {
		wanted.Turn, a.Warm = a.faceExit(c), nil
	}
	d.Command, d.Limited = a.filter(closed, wanted)
	if way.Left() <= 0 {
		a.Route.hold(a.Now)
	}
	d.Doing, d.Why = a.activity(c, way.Left() > 0, d)
}

func (a drive) activity(c choice, driving bool, d *events.Decision) (events.Activity, string) {
	const crawl = 0.05 // m/s
	grant, why := a.grant(), c.expectation()
	switch {
	case c.asideFor != "":
		return events.Driving, "making way for " + c.asideFor
	case c.escape != nil:
		return events.Escaping, cmp.Or(why, "it is where it must not be")
	case driving && d.Limited != "" && d.Command.Speed < crawl:
		return events.Waiting, "for " + d.Limited
	case driving && grant != nil && c.plan.Goal == nil:
		return events.Driving, cmp.Or(why, grant.Why)
	case driving:
		return events.Driving, why
	case c.plan.Goal != nil && grant == nil:
		return events.Waiting, "for a route"
	case c.plan.Goal != nil && !a.Route.arrived(grant):
		return events.Waiting, cmp.Or(grant.Why, why, "for a grant")
	case why != "" || a.transition().Waiting != "":
		return events.Waiting, cmp.Or(a.transition().Waiting, why)
	}
	return events.Idle, ""
}

func (drive) halt() events.Command { return events.Command{} }

// rollOut is the reference for a track: what plain pursuit would do on an empty floor.
func (a drive) rollOut(way track.Track) []planner.Stage {
	stages, pose := make([]planner.Stage, a.horizon), a.Position.Pose
	for k := range stages {
		command := way.Pursue(pose, &a.space.Profile, planner.Step)
		pose = track.Move(pose, command, planner.Step)
		way.Advance(pose.Point())
		stages[k] = planner.Stage{Command: command, Pose: pose}
	}
	return stages
}

// imagine is the reference for a plan that has no granted route.
func (a drive) imagine(plan events.Plan, closed site.Barrier) []planner.Stage {
	if way := a.localRoute(plan, site.Circle{}); way != nil {
		return a.rollOut(a.shortOf(*way, closed))
	}
	return a.rollOut(track.Track{})
}

func (a drive) player(o *other) planner.Player {
	const fromVisitor = 0.2 // metres
	contact := a.space.Radius + o.radius
	if o.robot {
		return planner.Player{At: o.now, Distance: contact + a.space.Robot.Planner, Yields: true}
	}
	return planner.Player{At: o.now, Distance: contact + fromVisitor}
}

// clearance is the distance from a point to the nearest wall or lidar return, and its gradient.
func (a drive) clearance(p site.Point) (float64, site.Point) {
	clearance, away := a.walls(p)
	for point, squared := range a.returns.Within(p.X, p.Y, a.returnReach()) {
		if d := math.Sqrt(squared); d < clearance && d > 0 {
			clearance, away = d, p.Sub(point).Scale(1/d)
		}
	}
	return clearance, away
}
