package fold

import (
	"slices"

	"github.com/hedgefleet/hedge/context/internal/travel"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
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
	Blocked  []site.Point       `json:",omitempty"` // It has found no way to these spots and refuges.
}

// direct passes on the game's answer to a robot.
func (f *Fold) direct(r *robot, aim events.Transition) {
	if len(f.state.Lifts)+len(f.state.Fires) == 0 {
		r.guidance = guidance{}
		f.tell(r, aim)
		return
	}
	if r.Aim != nil && !(events.Plan{Avoid: aim.Plan.Avoid, Detour: aim.Plan.Detour}).Equal(events.Plan{Avoid: r.Aim.Plan.Avoid, Detour: r.Aim.Plan.Detour}) {
		r.Spot, r.Refuge = nil, nil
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
		f.watchSpot(r)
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
	if len(f.state.Lifts) == 0 {
		return travel.Leg{}, true
	}
	wait := func(l fleet.Lift) float64 { return f.liftWait(r, l) }
	for _, shunned := range [][]site.Area{slices.Concat(plan.Avoid, plan.Detour), plan.Avoid} {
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
	if r.ReadyAt == 0 && f.nearLift(r, leg) {
		r.ReadyAt = f.state.Now
	}
}

// nearLift reports whether a lift that is called now would come no sooner than the robot.
func (f *Fold) nearLift(r *robot, leg travel.Leg) bool {
	const leastLead = 6 // seconds
	l, _ := f.floor.Config.Lift(leg.Lift)
	spot := f.waitingSpot(r, l)
	return spot == nil || spot.Dist(r.Report.Pose.Point()) < clearOf(r) ||
		leg.Seconds <= r.space.DriveTime(spot.Dist(l.Centre()))+max(leastLead, f.fetch(l, r.level()))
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
		return near(f.exitSpot(r, l)), "", true
	case aim != nil && !r.Direct:
		if len(f.state.Fires) > 0 {
			f.excuse(r)
			return nil, "until the fire alarm ends", true
		}
		return nil, "for a lift: none that it may use leads to " + aim.Level, true
	}
	return aim, "", false
}
