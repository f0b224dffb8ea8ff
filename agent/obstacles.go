package agent

import (
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/sense"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// Routes keep these metres from a person who stands.
const (
	personalSpace = 0.25 // The filter lets a robot pass at this distance.
	servingSpace  = 0.12 // It lets one creep up to this, for a goal beside them.
)

// obstacles lists the points that the lidar has confirmed.
func (a drive) obstacles() []site.Point {
	var points []site.Point
	for _, o := range a.Surroundings.Obstacles {
		if o.Confirmed() {
			points = append(points, o.At)
		}
	}
	return points
}

// claimObstacles lists all that a route for a plan must go round, in sight or not, and notes
// that it has been planned round.
func (a drive) claimObstacles(plan events.Plan) []site.Point {
	around, points := &a.Surroundings, a.obstacles()
	for i := range around.Obstacles {
		around.Obstacles[i].Claimed = around.Obstacles[i].Confirmed()
	}
	for i := range around.Spots {
		if spot := &around.Spots[i]; spot.Stands {
			points, spot.Claimed = append(points, a.outline(spot.Body, plan)...), new(spot.At)
		}
	}
	around.Vanished = false
	return points
}

func (a drive) outline(person sense.Body, plan events.Plan) []site.Point {
	const lattice = 0.1 // The place nearest to a goal may be so many metres from it.
	if goal := plan.Goal; goal != nil && goal.At.Dist(person.At) < person.Radius+personalSpace+a.space.Radius+lattice {
		return ring(person.At, person.Radius+servingSpace)
	}
	return ring(person.At, person.Radius+personalSpace)
}

// obstructed reports whether something that the route was not planned round stands on it.
func (a drive) obstructed() bool {
	const (
		margin     = 0.04 // metres
		lookingFor = 1.0  // Obstacles this much further along the route than it can see can wait.
	)
	var points []site.Point
	for _, spot := range a.Surroundings.Spots {
		if spot.Stands && spot.Claimed == nil {
			points = append(points, a.outline(spot.Body, a.Route.Plan)...)
		}
	}
	for _, o := range a.Surroundings.Obstacles {
		if o.Confirmed() && !o.Claimed {
			points = append(points, o.At)
		}
	}
	way := &a.Route.Track
	if len(points) == 0 || way.End()-way.Along < track.Arrival {
		return false
	}
	_, found := way.First(min(way.End(), way.Along+a.space.SenseRange+lookingFor), func(p site.Point) bool {
		return slices.ContainsFunc(points, func(q site.Point) bool { return p.Dist(q) < a.space.Radius+margin })
	})
	return found
}

// reconsider has a robot that has long had no way to its goal forget what it cannot see from
// where it waits. Otherwise it would never find out that a door is free again.
func (a drive) reconsider() {
	const patience = 60_000 // milliseconds
	if grant := a.Brief.Grant; grant == nil || grant.Arrives || a.Route.Plan.Goal == nil || a.Command.Speed > 0 {
		a.UnblockedAt = a.Now
	} else if a.Now-a.UnblockedAt > patience {
		a.Surroundings.ForgetUnseen(a.UnblockedAt)
		a.UnblockedAt = a.Now
	}
}
