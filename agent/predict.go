package agent

import (
	"math"

	"github.com/hedgefleet/hedge/agent/internal/belief"
	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

func (a drive) judge(o *other, move events.Move) (ratio, seconds float64, ok bool) {
	const border = 0.1 // metres; whoever is further out is not the one who keeps the label true
	region, ok := a.space.Site.Region(move.Region)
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
	if speed < stillSpeed {
		return false
	}
	reach := speed*seconds + o.radius
	return a.space.Site.Cast(o.now, o.Velocity.Scale(1/speed), reach) < reach
}

// predict has an agent carry on until it stops, at once or short of a border. A robot's
// published plan says how it carries on.
func (a drive) predict(o *other, does behaviour) []site.Point {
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
