package agent

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

const (
	localRouteLife  = 1000 // milliseconds
	wellClear       = 0.14 // metres beyond a border at which a local route ends
	localRouteReach = 4.0  // metres; a goal further off is not worth the search
)

// localRoute is a route that the robot has worked out for itself and nobody has granted:
// a way out of an area, or the way that it would go under another intent.
type localRoute struct {
	Plan   events.Plan // without a goal, the way to a refuge from its avoid set
	MadeAt int64
	Track  *track.Track // nil if there is none
}

func (a *Agent) expireLocalRoutes() {
	a.Anticipation.LocalRoutes = slices.DeleteFunc(a.Anticipation.LocalRoutes, func(s localRoute) bool { return a.Now-s.MadeAt >= localRouteLife })
	for _, s := range a.Anticipation.LocalRoutes {
		if s.Track != nil {
			s.Track.Advance(a.at())
		}
	}
}

// localRoute returns a way to carry out a plan, or nil.
func (a drive) localRoute(plan events.Plan) *track.Track {
	for _, s := range a.Anticipation.LocalRoutes {
		if s.Plan.Equal(plan) {
			return s.Track
		}
	}
	s := localRoute{Plan: plan, MadeAt: a.Now}
	if path, ok := a.carryOut(plan); ok {
		s.Track = new(track.Whole(path))
	}
	a.Anticipation.LocalRoutes = append(a.Anticipation.LocalRoutes, s)
	return s.Track
}

func (a drive) carryOut(plan events.Plan) ([]site.Point, bool) {
	if plan.Goal == nil {
		return a.findRefuge(plan.Avoid)
	}
	goal := a.space.Site.Barrier([]site.Area{plan.Goal.Area})
	if goal.Distance(a.at()) > localRouteReach {
		return nil, false
	}
	return a.findWay(plan.Avoid, localRouteReach, func(n roadmap.Node) bool {
		p := a.space.Roadmap.Point(n)
		return p == plan.Goal.At || goal.Distance(p) <= -wellClear
	})
}

// findWay searches within a radius of the robot for the nearest place that will do. It goes round
// walkers and those who stand if there is room, and else counts on their making it.
func (a drive) findWay(avoid []site.Area, radius float64, arrived func(roadmap.Node) bool) ([]site.Point, bool) {
	const dear = 8 // A metre in someone's way costs as much as so many others.
	lattice := a.space.Roadmap
	terrain := lattice.Terrain(a.at(), slices.Concat(avoid, a.unheldZones()), nil, a.obstacles())
	return lattice.Route(a.at(), arrived, func(n roadmap.Node) float64 {
		p := lattice.Point(n)
		if p.Dist(a.at()) > radius {
			return math.Inf(1)
		}
		cost := terrain.Cost(n) / lattice.Cost(n)
		for i := range a.others {
			if o := &a.others[i]; o.Velocity.Len() < stillSpeed && o.now.Dist(p) < a.space.Radius+o.radius+a.space.Robot.Planner {
				return cost * dear * dear
			}
		}
		if a.meetsWalker(p) {
			cost *= dear
		}
		return cost
	})
}

func ring(centre site.Point, radius float64) []site.Point {
	const spacing = 0.2 // No robot fits between two points so many metres apart.
	points := make([]site.Point, max(16, int(2*math.Pi*radius/spacing)+1))
	for i := range points {
		points[i] = centre.Add(site.Polar(radius, 2*math.Pi*float64(i)/float64(len(points)))).Round(0.01)
	}
	return points
}
