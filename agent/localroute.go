package agent

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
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
	Plan   events.Plan // without a goal, the way out of its avoid set
	Shun   site.Circle `json:",omitzero"` // it ends outside this, unless that is empty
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

// wayOut returns the quickest way clear of the present avoid set and some more areas.
func (a drive) wayOut(danger []site.Area) *track.Track {
	return a.wayOutShunning(danger, site.Circle{})
}

// wayOutShunning is [drive.wayOut] by another door than the one that someone is coming to.
func (a drive) wayOutShunning(danger []site.Area, door site.Circle) *track.Track {
	return a.localRoute(events.Plan{Avoid: slices.Concat(a.transition().Plan.Avoid, danger)}, door)
}

// localRoute returns a way to carry out a plan, or nil. A way out ends outside shun, which may be empty.
func (a drive) localRoute(plan events.Plan, shun site.Circle) *track.Track {
	for _, s := range a.Anticipation.LocalRoutes {
		if s.Plan.Equal(plan) && s.Shun.Radius == shun.Radius { // its centre is an estimate, and wavers
			return s.Track
		}
	}
	s := localRoute{Plan: plan, Shun: shun, MadeAt: a.Now}
	if path, ok := a.carryOut(plan, shun); ok {
		s.Track = new(track.Whole(path))
	}
	a.Anticipation.LocalRoutes = append(a.Anticipation.LocalRoutes, s)
	return s.Track
}

func (a drive) carryOut(plan events.Plan, shun site.Circle) ([]site.Point, bool) {
	avoid, radius := a.space.Site.Barrier(plan.Avoid), math.Inf(1)
	arrived := func(p site.Point) bool {
		return avoid.Distance(p) >= wellClear && p.Dist(shun.Centre) >= shun.Radius && space.SurelyOut(a.space.Site, plan.Avoid, p)
	}
	if plan.Goal != nil {
		goal := a.space.Site.Barrier([]site.Area{plan.Goal.Area})
		if radius = localRouteReach; goal.Distance(a.at()) > radius {
			return nil, false
		}
		arrived = func(p site.Point) bool { return p == plan.Goal.At || goal.Distance(p) <= -wellClear }
	}
	obstacles := a.obstacles()
	if shun.Radius > 0 {
		obstacles = append(obstacles, ring(shun.Centre, shun.Radius/2)...)
	}
	// Go round the others if there is room, and else count on their making it.
	everyone := a.outlines(func(*other) bool { return true }, 0)
	if path, ok := a.findWay(plan.Avoid, slices.Concat(obstacles, everyone), radius, arrived); ok || len(everyone) == 0 {
		return path, ok
	}
	return a.findWay(plan.Avoid, obstacles, radius, arrived)
}

// findWay searches within a radius of the robot for the nearest place that will do.
func (a drive) findWay(avoid []site.Area, obstacles []site.Point, radius float64, arrived func(site.Point) bool) ([]site.Point, bool) {
	lattice := a.space.Roadmap
	terrain := lattice.Terrain(a.at(), slices.Concat(avoid, a.unheldZones()), nil, obstacles)
	return lattice.Route(a.at(), func(n roadmap.Node) bool { return arrived(lattice.Point(n)) }, func(n roadmap.Node) float64 {
		if lattice.Point(n).Dist(a.at()) > radius {
			return math.Inf(1)
		}
		return terrain.Cost(n) / lattice.Cost(n)
	})
}

// outlines draws a ring of points round each of the chosen others, with that much room to spare.
func (a drive) outlines(chosen func(*other) bool, clearance float64) []site.Point {
	var points []site.Point
	for i := range a.others {
		if o := &a.others[i]; chosen(o) {
			points = append(points, ring(o.now, o.radius+clearance)...)
		}
	}
	return points
}

func ring(centre site.Point, radius float64) []site.Point {
	const spacing = 0.2 // No robot fits between two points so many metres apart.
	points := make([]site.Point, max(16, int(2*math.Pi*radius/spacing)+1))
	for i := range points {
		points[i] = centre.Add(site.Polar(radius, 2*math.Pi*float64(i)/float64(len(points)))).Round(0.01)
	}
	return points
}
