package fold

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/travel"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// chooseAgain is the seconds after which a robot's choice of lift is weighed anew.
const chooseAgain = 1

// guidance stands between a robot's game, whose goal may be on any level, and the robot, whose
// goal is always on its own. It is empty on a site with no lifts and no fire.
type guidance struct {
	Aim      *events.Transition `json:",omitempty"` // It is the game's.
	Direct   bool               `json:",omitempty"` // The robot can drive to that goal.
	ChooseAt float64            `json:",omitempty"`
	Refuge   *site.Point        `json:",omitempty"` // It parks here during a fire.
}

// direct passes on the game's answer to a robot.
func (f *Fold) direct(r *robot, aim events.Transition) {
	if len(f.state.Lifts)+len(f.state.Fires) == 0 {
		r.guidance = guidance{}
		f.tell(r, aim)
		return
	}
	r.Aim, r.ChooseAt = &aim, 0
	f.guide(r)
}

func (f *Fold) tell(r *robot, transition events.Transition) {
	if !sameTransition(r.Transition, &transition) {
		r.Transition = &transition
		f.emit(transition)
	}
}

func (f *Fold) guide(r *robot) {
	if r.Aim == nil {
		return
	}
	if f.burns(r.level()) {
		f.excuse(r)
	}
	if f.state.Now >= r.ChooseAt {
		f.chooseLift(r)
		r.ChooseAt = f.state.Now + chooseAgain
		f.instruct(r)
	}
}

// journey finds how a robot should begin on its way to the game's goal, clear of the detours if it can.
func (f *Fold) journey(r *robot) (travel.Leg, bool) {
	plan := r.Aim.Plan
	if plan.Goal == nil || f.burns(r.level()) || r.Retired {
		return travel.Leg{}, false
	}
	wait := func(l fleet.Lift) float64 { return f.liftWait(r, l) }
	for _, shunned := range [][]site.Area{slices.Concat(plan.Avoid, plan.Detour), plan.Avoid} {
		if len(f.state.Lifts) == 0 {
			break
		}
		b := f.atlas.building(f.floor, r.space.Body, shunned)
		if leg, ok := b.Journey(b.Locate(r.level(), r.Report.Pose.Point()), plan.Goal.Level, plan.Goal.At, wait); ok {
			return leg, true
		}
	}
	return travel.Leg{}, plan.Goal.Level == r.level() // If there is no way, traffic will say why.
}

// chooseLift begins, changes or gives up a robot's ride. One that is under way is always finished.
func (f *Fold) chooseLift(r *robot) {
	if r.Ride.Aboard() {
		return
	}
	leg, ok := f.journey(r)
	r.Direct = ok && leg.Lift == ""
	if r.Ride != nil && r.Ride.Stage != events.RideLeaving && r.Ride.Lift != leg.Lift {
		f.giveUp(r)
	}
	switch {
	case leg.Lift == "" || r.Ride != nil && r.Ride.Stage == events.RideLeaving:
		return
	case r.Ride == nil:
		r.Ride, r.QueuedAt = &events.Ride{Robot: r.name, Lift: leg.Lift, From: r.level(), To: leg.To}, f.state.Now
		f.reach(r, events.RideQueued)
	case r.Ride.To != leg.To:
		stage := r.Ride.Stage
		r.Ride = &events.Ride{Robot: r.name, Lift: leg.Lift, From: r.level(), To: leg.To}
		f.reach(r, stage)
	}
	// The lift is called so that both get there together.
	const leastLead = 6 // seconds
	l, _ := f.floor.Config.Lift(leg.Lift)
	lead := max(leastLead, f.fetch(l, r.level()))
	if spot := f.waitingSpot(r, l); spot != nil {
		lead += r.space.DriveTime(spot.Dist(l.Centre()))
		if spot.Dist(r.Report.Pose.Point()) < 2*spotRadius {
			lead = math.Inf(1)
		}
	} else {
		lead = math.Inf(1)
	}
	if r.ReadyAt == 0 && leg.Seconds <= lead {
		r.ReadyAt = f.state.Now
	}
}

// instruct tells a robot what to do on its own level.
func (f *Fold) instruct(r *robot) {
	if r.Aim == nil {
		return
	}
	t, cabins := *r.Aim, f.closedCabins(r)
	if goal, why, replaced := f.localGoal(r); replaced {
		t.Plan.Goal, t.Plan.Park, t.Face = goal, goal != nil && (r.Ride == nil || r.Ride.Stage == events.RideQueued || r.Ride.Stage == events.RideCalling), ""
		if why != "" {
			t.Waiting = why
		}
	}
	t.Intents = slices.Clone(t.Intents)
	for i := range t.Intents {
		plan := &t.Intents[i].Plan
		switch {
		case plan.Goal.Equal(r.Aim.Plan.Goal) || r.Ride != nil && r.Ride.Stage != events.RideQueued:
			plan.Goal, plan.Park = t.Plan.Goal, t.Plan.Park
		case plan.Goal != nil && plan.Goal.Level != r.level():
			plan.Goal, plan.Park = nil, false
		}
		plan.Avoid = slices.Concat(plan.Avoid, cabins)
	}
	t.Plan.Avoid = slices.Concat(t.Plan.Avoid, cabins)
	f.tell(r, t)
}

// closedCabins lists the cabins on a robot's level, but for one that stands open for it.
func (f *Fold) closedCabins(r *robot) (areas []site.Area) {
	for _, l := range f.floor.Config.Building.Lifts {
		own := r.Ride != nil && r.Ride.Lift == l.Name && r.Ride.Stage != events.RideQueued && r.Ride.Stage != events.RideCalling
		if !own && slices.Contains(l.Levels, r.level()) {
			areas = append(areas, site.Area{In: []string{l.Region()}})
		}
	}
	return areas
}

// localGoal returns the goal that stands in for the game's, if one does, and what the robot waits for there.
func (f *Fold) localGoal(r *robot) (goal *events.Goal, why string, replaced bool) {
	near := func(p *site.Point) *events.Goal {
		if p == nil {
			return nil
		}
		return &events.Goal{At: *p, Level: r.level(), Within: spotRadius}
	}
	aim, stage, l := r.Aim.Plan.Goal, events.RideOver, fleet.Lift{}
	if r.Ride != nil {
		stage = r.Ride.Stage
		l, _ = f.floor.Config.Lift(r.Ride.Lift)
	}
	switch {
	case stage == events.RideQueued || stage == events.RideCalling:
		return near(f.waitingSpot(r, l)), "for lift " + l.Name, true
	case stage == events.RideBoarding || r.Ride.Aboard():
		berth, _ := r.space.Berth(l)
		return &events.Goal{Area: site.Area{In: []string{l.Region()}}, At: berth.Centre, Level: r.level(), Within: berth.Radius}, "", true
	case f.burns(r.level()):
		return near(f.refuge(r)), "until the fire alarm ends", true
	case stage == events.RideLeaving && (!r.Direct || aim == nil || l.Cabin.Distance(aim.At) < clearOf(r)):
		return near(f.waitingSpot(r, l)), "", true
	case aim != nil && !r.Direct:
		if len(f.state.Fires) > 0 {
			f.excuse(r)
			return nil, "until the fire alarm ends", true
		}
		return nil, "for a lift: none that it may use leads to " + aim.Level, true
	}
	return aim, "", false
}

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
	limited := func(name string) bool {
		region, _ := r.space.Site.Region(name)
		return region.Holds() > 0 && !region.Parking
	}
	terrain := lattice.Terrain(from, slices.Concat(r.Aim.Plan.Avoid, r.Aim.Plan.Detour), nil, nil)
	shut = slices.DeleteFunc(shut, func(d fleet.Door) bool { return d.Distance(from) < r.space.Radius+roadmap.Step })
	way, ok := lattice.Route(from, func(n roadmap.Node) bool {
		p := lattice.Point(n)
		return suits(p) && lattice.Cost(n) == 1 && !slices.ContainsFunc(keepFrom, func(distance func(site.Point) float64) bool { return distance(p) < room }) &&
			!slices.ContainsFunc(r.space.Site.RegionsAt(p), limited) && !lattice.InTheWay(n, room/2+spotRadius)
	}, func(n roadmap.Node) float64 {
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
