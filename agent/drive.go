package agent

import (
	"cmp"
	"math"

	"github.com/hedgefleet/hedge/agent/internal/belief"
	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/safety"
	"github.com/hedgefleet/hedge/agent/internal/sense"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// drive is the [vehicle] of a floor: a differential drive with a lidar, on granted routes.
type drive struct{ *Agent }

func (a drive) perceive() {
	if a.in.Scan != nil {
		bodies, sure := a.bodies()
		a.Surroundings.Update(a.floor.Site, *a.in.Scan, a.Position.Pose, bodies, sure, a.Now)
		a.indexEchoes()
	}
}

// bodies lists where the others' echoes may come from, and how far off that list is complete.
func (a drive) bodies() (bodies []sense.Body, sure float64) {
	const lag = 0.3 // seconds between a scan and the news that it is compared with
	for _, o := range a.others {
		bodies = append(bodies, sense.Body{At: o.now, Radius: o.radius + echoSlack + lag*o.Velocity.Len()})
	}
	if len(a.others) >= events.MostOthers {
		last := a.others[events.MostOthers-1]
		return bodies, last.now.Dist(a.at()) - last.radius - echoSlack
	}
	return bodies, events.ScanRange - 2*a.floor.Body.Radius // a body on the edge of hearing reaches inside it
}

func (a drive) blind() string {
	if a.Now-a.Surroundings.ScannedAt > staleScan {
		return "no lidar scan"
	}
	return ""
}

func (a drive) judge(o *other, move events.Move) (ratio, seconds float64, ok bool) {
	const border = 0.1 // metres; whoever is further out is not the one who keeps the label true
	region, ok := a.floor.Site.Region(move.Region)
	if move.Agent != o.Name || !ok || !move.Enters && region.Distance(o.now) > border {
		return 0, 0, false
	}
	ratio, seconds = belief.Crossing(region.Shape, move.Enters, o.now, o.Velocity)
	if !move.Enters && a.walledIn(o, seconds) {
		ratio = belief.Against
	}
	return ratio, seconds, true
}

// walledIn reports whether a wall would stop an agent before, or just after, that many seconds.
// A wall in the way of entering counts for nothing: there may be a door round the corner.
func (a drive) walledIn(o *other, seconds float64) bool {
	speed := o.Velocity.Len()
	if speed < standingSpeed {
		return false
	}
	reach := speed*seconds + o.radius
	return a.floor.Site.Cast(o.now, o.Velocity.Scale(1/speed), reach) < reach
}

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
	} else {
		wanted.Turn, a.Warm = a.faceExit(c), nil
	}
	d.Command, d.Limited = safety.Filter(safety.Scene{
		Body: a.floor.Body, Site: a.floor.Site, Pose: a.Position.Pose, Last: a.Command,
		Echoes: a.Surroundings.Echoes, Agents: a.agents(), Forbidden: closed,
	}, wanted)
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
		command := way.Pursue(pose, a.floor.Body, planner.Step)
		pose = track.Move(pose, command, planner.Step)
		way.Advance(pose.Point())
		stages[k] = planner.Stage{Command: command, Pose: pose}
	}
	return stages
}

// imagine is the reference for a plan that has no granted route.
func (a drive) imagine(plan events.Plan, closed site.Barrier) []planner.Stage {
	if way := a.sketch(plan, site.Circle{}); way != nil {
		return a.rollOut(a.shortOf(*way, closed))
	}
	return a.rollOut(track.Track{})
}

// predict has an agent carry on until it stops, at once or short of a border. A robot's
// published plan says how it carries on.
func (a drive) predict(o *other, does conduct) []site.Point {
	seconds := math.Inf(1)
	if does.kind == refrains || does.kind == stops {
		seconds = does.seconds
	}
	path := make([]site.Point, a.horizon)
	for k := range path {
		t := min(float64(k+1)*planner.Step, seconds)
		path[k] = o.now.Add(o.Velocity.Scale(t))
		if o.robot {
			path[k] = alongPlan(o.now, o.Plan, t/events.PlanStep)
		}
	}
	return path
}

func alongPlan(from site.Point, plan []site.Point, steps float64) site.Point {
	for _, to := range plan {
		if steps < 1 {
			return from.Lerp(to, steps)
		}
		from, steps = to, steps-1
	}
	return from
}

func (a drive) player(o *other) planner.Player {
	const fromRobot, fromVisitor = 0.07, 0.2
	contact := a.floor.Body.Radius + o.radius
	if o.robot {
		return planner.Player{At: o.now, Distance: contact + fromRobot, Yields: true}
	}
	return planner.Player{At: o.now, Distance: contact + fromVisitor}
}

// room is the distance from a point to the nearest wall or echo, and its gradient.
func (a drive) room(p site.Point) (float64, site.Point) {
	room, away := a.floor.Site.Away(p)
	for echo, squared := range a.echoes.Within(p.X, p.Y, echoReach) {
		if d := math.Sqrt(squared); d < room && d > 0 {
			room, away = d, p.Sub(echo).Scale(1/d)
		}
	}
	return room, away
}
