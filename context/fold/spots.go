package fold

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// spotRadius is the metres within which a robot is at a spot.
const spotRadius = 0.15

// clearOf is the metres that a waiting robot keeps from doors, cabins and other such robots.
func clearOf(r *robot) float64 { return 2 * r.space.Gap(&r.space.Profile) }

// waitingSpot is the place nearest to a lift at which a robot is out of every rider's way.
func (f *Fold) waitingSpot(r *robot, l fleet.Lift) *site.Point {
	const reach = 20 // metres
	if berth, ok := r.space.Berth(l); ok && r.Spot == nil {
		r.Spot = f.findSpot(r, berth.Centre, reach, nil, func(site.Point) bool { return true })
	}
	return r.Spot
}

// exitSpot is where a robot that leaves a lift goes first. If its goal is near, or the landing has no
// room to wait, that is just far enough for the lift to be let go.
func (f *Fold) exitSpot(r *robot, l fleet.Lift) *site.Point {
	const reach = 5 // metres
	if goesOn := r.Direct && r.Aim.Plan.Goal != nil; r.Spot != nil || !goesOn && f.waitingSpot(r, l) != nil {
		return r.Spot
	}
	region, _ := r.space.Site.Region(l.Region())
	gap := r.space.Gap(&r.space.Profile)
	r.Spot = r.search(l.Centre(), reach, nil, func(n roadmap.Node) bool {
		p := r.space.Roadmap.Point(n)
		return region.Distance(p) > gap+spotRadius && !slices.ContainsFunc(r.Blocked, func(q site.Point) bool { return q.Dist(p) < gap })
	})
	return r.Spot
}

// findSpot searches from a point, past none of some doors, for a place that suits and where a robot blocks nobody.
func (f *Fold) findSpot(r *robot, from site.Point, reach float64, shut []fleet.Door, suits func(site.Point) bool) *site.Point {
	lattice, room := r.space.Roadmap, clearOf(r)
	var keepFrom []func(site.Point) float64
	for _, d := range f.doorsOn(r.level(), func(*door) bool { return true }) {
		keepFrom = append(keepFrom, d.Distance)
	}
	for _, l := range f.floor.Config.Building.Lifts {
		if slices.Contains(l.Levels, r.level()) {
			keepFrom = append(keepFrom, l.Cabin.Distance)
		}
	}
	for _, other := range f.robots {
		if other == r || other.Report == nil || other.level() != r.level() {
			continue
		}
		if f.immobile(other) && !other.gone() {
			keepFrom = append(keepFrom, other.Report.Pose.Point().Dist)
		}
		for _, p := range []*site.Point{other.Spot, other.Refuge} {
			if p != nil {
				keepFrom = append(keepFrom, p.Dist)
			}
		}
	}
	for _, p := range r.Blocked {
		keepFrom = append(keepFrom, p.Dist)
	}
	limited := func(name string) bool {
		region, _ := r.space.Site.Region(name)
		return region.Holds() > 0 && !region.Parking
	}
	return r.search(from, reach, shut, func(n roadmap.Node) bool {
		p := lattice.Point(n)
		return suits(p) && lattice.Cost(n) == 1 && !slices.ContainsFunc(keepFrom, func(distance func(site.Point) float64) bool { return distance(p) < room }) &&
			!slices.ContainsFunc(r.space.Site.RegionsAt(p), limited) && !lattice.InTheWay(n, room/2+spotRadius)
	})
}

// search returns the nearest place within some metres of a point that suits, past none of some doors, or nil.
func (r *robot) search(from site.Point, reach float64, shut []fleet.Door, suits func(roadmap.Node) bool) *site.Point {
	lattice := r.space.Roadmap
	terrain := lattice.Terrain(from, slices.Concat(r.Aim.Plan.Avoid, r.Aim.Plan.Detour), nil, nil)
	shut = slices.DeleteFunc(shut, func(d fleet.Door) bool { return d.Distance(from) < r.space.Radius+roadmap.Step })
	way, ok := lattice.Route(from, suits, func(n roadmap.Node) float64 {
		p := lattice.Point(n)
		if p.Dist(from) > reach || slices.ContainsFunc(shut, func(d fleet.Door) bool { return d.Distance(p) < roadmap.Step }) {
			return math.Inf(1)
		}
		return max(1, terrain.Cost(n)/lattice.Cost(n))
	})
	if !ok {
		return nil
	}
	return &way[len(way)-1]
}

// watchSpot has a robot try another place to wait if traffic finds no way to its own, and after a few, another lift.
func (f *Fold) watchSpot(r *robot) {
	const mostTried = 4
	goal := r.traffic.ShutOut(r.name)
	if goal == nil || (r.Spot == nil || goal.At != *r.Spot) && (r.Refuge == nil || goal.At != *r.Refuge) {
		return
	}
	r.Blocked, r.Spot, r.Refuge = append(slices.Clip(r.Blocked), goal.At), nil, nil
	if len(r.Blocked) <= mostTried {
		return
	}
	if r.Blocked = nil; r.Ride != nil && r.Ride.Stage == events.RideQueued {
		r.Spurned, r.SpurnAt = r.Ride.Lift, f.state.Now
	}
}
