package agent

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

const (
	localRouteLife  = 1000 // milliseconds
	wellClear       = 0.14 // metres beyond a border at which a local route ends
	farther         = 6    // A far route reaches and lasts so many times as far and as long.
	localRouteReach = 4.0  // metres; a goal further off is not worth the search
)

// localRoute is a route that the robot has worked out for itself and nobody has granted:
// a way out of an area, or the way that it would go under another intent.
type localRoute struct {
	Plan   events.Plan // without a goal, the way to a refuge from its avoid set
	Far    bool        `json:",omitempty"` // It was searched for further, and lasts longer.
	MadeAt int64
	Track  *track.Track // nil if there is none
}

func (s localRoute) scale() int64 {
	if s.Far {
		return farther
	}
	return 1
}

func (s localRoute) age(now int64) float64 {
	return float64(now-s.MadeAt) / float64(localRouteLife*s.scale())
}

// ageLocalRoutes follows the robot along its local routes, and forgets those that nothing has renewed.
func (a *mind) ageLocalRoutes() {
	a.Anticipation.LocalRoutes = slices.DeleteFunc(a.Anticipation.LocalRoutes, func(s localRoute) bool { return s.age(a.Now) > 1.5 })
	for _, s := range a.Anticipation.LocalRoutes {
		if s.Track != nil {
			s.Track.Advance(a.at())
		}
	}
}

// localRoute returns a way to carry out a plan, or nil.
func (a drive) localRoute(plan events.Plan) *track.Track { return a.recall(plan, false) }

// wholeRoute is [drive.localRoute] for a goal that may be far off.
func (a drive) wholeRoute(plan events.Plan) *track.Track { return a.recall(plan, true) }

// recall searches anew for a route that has grown old. A flight under way keeps its own if
// the new one would bring it nearer to a walker: to turn back in front of someone loses both.
func (a drive) recall(plan events.Plan, far bool) *track.Track {
	routes := &a.Anticipation.LocalRoutes
	i := slices.IndexFunc(*routes, func(s localRoute) bool { return s.Plan.Equal(plan) && s.Far == far })
	if i < 0 {
		i, *routes = len(*routes), append(*routes, localRoute{Plan: plan, Far: far})
	} else if (*routes)[i].age(a.Now) < 1 {
		return (*routes)[i].Track
	}
	s := &(*routes)[i]
	old := s.Track
	s.Track, s.MadeAt = nil, a.Now
	if path, ok := a.carryOut(*s); ok {
		s.Track = new(track.Whole(path))
	}
	if a.Anticipation.Flight != nil && plan.Goal == nil && old != nil && s.Track != nil && a.brushes(*s.Track) > a.brushes(*old)+planner.Feasible {
		s.Track = old
	}
	return s.Track
}

func (a drive) carryOut(s localRoute) ([]site.Point, bool) {
	plan, lattice, reach := s.Plan, a.space.Roadmap, localRouteReach*float64(s.scale())
	if plan.Goal == nil {
		return a.findRefuge(plan.Avoid)
	}
	goal, anchor := a.space.Site.Barrier([]site.Area{plan.Goal.Area}), lattice.Nearest(plan.Goal.At)
	if goal.Distance(a.at()) > reach || s.Far && plan.Goal.At.Dist(a.at()) > reach {
		return nil, false
	}
	// Far off, other pieces of the goal's area may lie between, so only its own point will do.
	return a.findWay(plan.Avoid, reach, func(n roadmap.Node) bool {
		return n == anchor || !s.Far && goal.Distance(lattice.Point(n)) <= -wellClear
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
