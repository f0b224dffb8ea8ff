package fold

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/travel"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// The times of a lift, in seconds.
const (
	liftPatience  = 15  // It is jammed when nothing has changed for this long, beyond its longest ride.
	jamLasts      = 120 // After this it is tried again.
	boardPatience = 20  // A robot that gets no nearer to the open cabin for so long lets it go,
	boardAgain    = 20  // and asks again after this.
)

type lift struct {
	State       *events.LiftState `json:",omitempty"`
	Request     events.LiftRequest
	ChangedAt   float64 `json:",omitempty"` // The cabin or its doors last moved then.
	JammedUntil float64 `json:",omitempty"`
	Jammed      bool    `json:",omitempty"` // It is as the log was last told.
}

// rider is how a robot stands with the lifts.
type rider struct {
	Ride     *events.Ride `json:",omitempty"` // It is replaced, never changed.
	Session  string       `json:",omitempty"`
	QueuedAt float64      `json:",omitempty"`
	ReadyAt  float64      `json:",omitempty"` // From then it was near enough to be given the lift.
	StageAt  float64      `json:",omitempty"` // Its ride, or its way into the cabin, last got on then.
	Nearest  float64      `json:",omitempty"` // It has come within these metres of the cabin.
	Spot     *site.Point  `json:",omitempty"` // It waits here.
	Spurned  string       `json:",omitempty"` // It could not get into this lift,
	SpurnAt  float64      `json:",omitempty"` // then.
}

// Lift is what the log says of one of the configuration's lifts.
func (f *Fold) Lift(name string) events.LiftState {
	if state := f.state.Lifts[name].State; state != nil {
		return *state
	}
	return events.LiftState{Lift: name, Door: events.DoorOffline, Offline: true}
}

// LiftRequest is what one of the configuration's lifts should be told.
func (f *Fold) LiftRequest(name string) events.LiftRequest {
	request := f.state.Lifts[name].Request
	request.Lift = name
	return request
}

func (f *Fold) hearLift(state events.LiftState) {
	l := f.state.Lifts[state.Lift]
	if l == nil {
		return
	}
	if was := f.Lift(state.Lift); !state.Offline && (state.Level != was.Level || state.Door != was.Door || state.Moving && !was.Moving) {
		l.ChangedAt, l.JammedUntil = f.state.Now, 0
	}
	l.State = &state
}

func (f *Fold) jammed(name string) bool { return f.state.Now < f.state.Lifts[name].JammedUntil }

// offers reports whether the configuration has a ride's lift and levels.
func (f *Fold) offers(ride *events.Ride) bool {
	config, _ := f.floor.Config.Lift(ride.Lift)
	return slices.Contains(config.Levels, ride.From) && slices.Contains(config.Levels, ride.To)
}

// holder returns the robot that has a lift, or nil.
func (f *Fold) holder(name string) *robot {
	for _, r := range f.robots {
		if r.Ride != nil && r.Ride.Lift == name && r.Ride.Stage != events.RideQueued {
			return r
		}
	}
	return nil
}

// fetch is the seconds for which a lift must travel to get to a level.
func (f *Fold) fetch(l fleet.Lift, level string) float64 {
	if at := f.Lift(l.Name).Level; slices.Contains(l.Levels, at) {
		return f.floor.Config.RideTakes(l, at, level)
	}
	return f.longestRide(l)
}

func (f *Fold) longestRide(l fleet.Lift) (seconds float64) {
	byHeight := func(a, b string) int { return cmp.Compare(f.floor.Config.LevelIndex(a), f.floor.Config.LevelIndex(b)) }
	return f.floor.Config.RideTakes(l, slices.MinFunc(l.Levels, byHeight), slices.MaxFunc(l.Levels, byHeight))
}

// queue lists the robots that wait for a lift, the next first: those that are near it, by priority
// and then by how long they have been. An empty trip counts against that, so the cabin runs laden both ways.
func (f *Fold) queue(l fleet.Lift) (queue []*robot) {
	for _, r := range f.robots {
		if r.Ride != nil && r.Ride.Lift == l.Name && r.Ride.Stage == events.RideQueued {
			queue = append(queue, r)
		}
	}
	turn := func(r *robot) float64 { return cmp.Or(r.ReadyAt, r.QueuedAt) + 2*f.fetch(l, r.level()) }
	absent := func(r *robot) int {
		if f.ready(r) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(queue, func(a, b *robot) int {
		return cmp.Or(cmp.Compare(absent(a), absent(b)), cmp.Compare(f.priority(b), f.priority(a)), cmp.Compare(turn(a), turn(b)))
	})
	return queue
}

func (f *Fold) ready(r *robot) bool {
	return r.ReadyAt > 0 && !f.immobile(r) && (r.Spurned != r.Ride.Lift || f.state.Now >= r.SpurnAt+boardAgain)
}

// liftWait is the seconds until a robot could have a lift, or +Inf if it must not.
func (f *Fold) liftWait(r *robot, l fleet.Lift) float64 {
	const (
		outOfOrder = 3600 // So a robot waits for such a lift only if it has no other way.
		spurned    = 300
		loyalty    = 15 // A robot changes its mind only to gain more.
	)
	if slices.ContainsFunc(l.Levels, f.burns) {
		return math.Inf(1)
	}
	own, seconds := r.Ride != nil && r.Ride.Lift == l.Name, f.fetch(l, r.level())
	for _, other := range f.robots {
		ride := other.Ride
		if other == r || ride == nil || ride.Lift != l.Name || own && (r.Ride.Stage != events.RideQueued || ride.Stage == events.RideQueued && other.QueuedAt >= r.QueuedAt) {
			continue
		}
		switch seconds += travel.BoardingTakes; ride.Stage {
		case events.RideQueued, events.RideCalling:
			seconds += 2*f.floor.Config.RideTakes(l, ride.From, ride.To) + travel.BoardingTakes
		case events.RideBoarding, events.RideRiding:
			seconds += f.floor.Config.RideTakes(l, ride.From, ride.To)
		}
	}
	if !own {
		seconds += loyalty
	}
	if f.jammed(l.Name) || f.Lift(l.Name).Offline {
		seconds += outOfOrder
	}
	if r.Spurned == l.Name && f.state.Now < r.SpurnAt+jamLasts {
		seconds += spurned
	}
	return seconds
}

// workLifts moves every ride on, and gives each free lift to the next robot.
func (f *Fold) workLifts() {
	for _, r := range f.robots {
		if r.Ride != nil {
			f.watchRide(r)
		}
		f.guide(r)
	}
	var jammed []string
	for _, l := range f.floor.Config.Building.Lifts {
		r := f.holder(l.Name)
		if r == nil && f.state.Lifts[l.Name].Request.Session == "" {
			r = f.callNext(l)
		}
		request := events.LiftRequest{Lift: l.Name}
		if r != nil {
			if request.Session, request.Level = r.Session, r.Ride.From; r.Ride.Aboard() || r.Ride.Stage == events.RideLeaving {
				request.Level = r.Ride.To
			}
		}
		if request != f.LiftRequest(l.Name) {
			f.state.Lifts[l.Name].Request = request
			f.emit(request)
		}
		if state := f.state.Lifts[l.Name]; state.Jammed != f.jammed(l.Name) {
			state.Jammed = !state.Jammed
			f.emit(events.Jam{Lift: l.Name, Over: !state.Jammed})
		}
		if f.jammed(l.Name) {
			jammed = append(jammed, l.Name)
		}
	}
	f.setAlarm(events.AlarmLift, about("lift", jammed, "does not answer; robots take another, or wait if there is none"))
}

// callNext gives a lift to the first of its queue, unless a body is in its doors.
func (f *Fold) callNext(l fleet.Lift) *robot {
	queue := f.queue(l)
	if len(queue) == 0 || !f.ready(queue[0]) || slices.ContainsFunc(f.robots, func(r *robot) bool { return f.touches(r, l) }) {
		return nil
	}
	r := queue[0]
	r.Session = fmt.Sprintf("hedge-%s-%d", r.name, f.state.Seq)
	f.reach(r, events.RideCalling)
	f.instruct(r)
	return r
}

// touches reports whether a robot's body is, or may be, in a lift's cabin or doors.
func (f *Fold) touches(r *robot, l fleet.Lift) bool {
	if r.Report == nil || r.gone() || !slices.Contains(l.Levels, r.level()) {
		return false
	}
	const margin = 0.03 // metres
	near := func(p site.Point) bool { return l.Cabin.Distance(p) < r.space.Radius+margin }
	return near(r.Report.Pose.Point()) || r.traffic.Holds(r.name, near)
}

// watchRide goes by how things stand, never by how they have changed: a door that was open all along will do.
func (f *Fold) watchRide(r *robot) {
	l, _ := f.floor.Config.Lift(r.Ride.Lift)
	state, at, now := f.Lift(l.Name), r.Report.Pose.Point(), f.state.Now
	open := state.Door == events.DoorOpen && !state.Moving
	serves := func(level string) bool {
		return open && !state.Offline && state.Session == r.Session && state.Level == level
	}
	if r.gone() {
		f.endRide(r)
		return
	}
	switch r.Ride.Stage {
	case events.RideCalling:
		if f.immobile(r) && now >= r.MobileAt+boardPatience {
			f.giveUp(r)
		} else if serves(r.Ride.From) {
			r.Nearest = l.Cabin.Distance(at)
			f.reach(r, events.RideBoarding)
		}
	case events.RideBoarding:
		f.watchBoarding(r, l, serves(r.Ride.From))
	case events.RideRiding:
		if recalled := open && state.Offline && slices.Contains(l.Levels, state.Level); recalled || serves(r.Ride.To) {
			r.Ride = &events.Ride{Robot: r.name, Lift: l.Name, From: r.Ride.From, To: state.Level}
			f.reach(r, events.RideArrived)
		}
	case events.RideArrived:
		if r.level() == r.Ride.To {
			f.reach(r, events.RideLeaving)
		}
	case events.RideLeaving:
		if region, _ := r.space.Site.Region(l.Region()); !f.touches(r, l) && region.Distance(at) > 2*r.space.Area.Route {
			f.endRide(r)
		}
	}
	f.watchAnswer(r, l)
}

func (f *Fold) watchBoarding(r *robot, l fleet.Lift, served bool) {
	const progress = 0.2 // metres
	at := r.Report.Pose.Point()
	if d := l.Cabin.Distance(at); math.Abs(d-r.Nearest) > progress {
		r.Nearest, r.StageAt = d, f.state.Now
	}
	switch stands := r.Report.Doing != events.Driving && r.Report.Doing != events.Escaping; {
	case served && stands && !f.immobile(r) && r.space.Aboard(l, at):
		r.traffic.Remove(r.name)
		r.Grant = nil
		f.reach(r, events.RideRiding)
	case !served && l.Cabin.Distance(at) > r.space.Radius:
		f.reach(r, events.RideCalling)
	case f.state.Now >= r.StageAt+boardPatience:
		if !f.immobile(r) {
			r.Spurned, r.SpurnAt = l.Name, f.state.Now
			f.emit(events.Notice{Robot: r.name, Text: "it cannot get into lift " + l.Name + ", and lets it go"})
		}
		f.giveUp(r)
	}
}

// watchAnswer finds a lift jammed. Waiting for one that works is no lack of progress.
func (f *Fold) watchAnswer(r *robot, l fleet.Lift) {
	if r.Ride == nil {
		return
	}
	state, now, stage := f.state.Lifts[l.Name], f.state.Now, r.Ride.Stage
	if (stage == events.RideCalling || stage == events.RideRiding) && now > max(r.StageAt, state.ChangedAt)+f.longestRide(l)+liftPatience {
		state.JammedUntil = now + jamLasts
	}
	if !f.jammed(l.Name) && (stage == events.RideRiding || stage == events.RideCalling || stage == events.RideQueued && f.ready(r)) {
		f.excuse(r)
	}
}

// inShaft reports whether a robot is riding, and so may well not be heard.
func (r *robot) inShaft() bool { return r.Ride != nil && r.Ride.Stage == events.RideRiding }

// quietFrom is when a robot was last heard, or else came out of the shaft.
func (r *robot) quietFrom() float64 {
	if r.Ride.Aboard() {
		return max(r.HeardAt, r.StageAt)
	}
	return r.HeardAt
}

func (f *Fold) reach(r *robot, stage events.RideStage) {
	ride := *r.Ride
	ride.Stage = stage
	r.Ride, r.StageAt, r.ChooseAt = &ride, f.state.Now, 0
	if stage == events.RideLeaving {
		r.Spot = nil
	}
	f.emit(ride)
}

// giveUp ends a ride that has not begun. A robot that may be in the cabin keeps the lift until it is out.
func (f *Fold) giveUp(r *robot) {
	if l, _ := f.floor.Config.Lift(r.Ride.Lift); r.Ride.Stage != events.RideBoarding && !f.touches(r, l) {
		f.endRide(r)
		return
	}
	r.Ride = &events.Ride{Robot: r.name, Lift: r.Ride.Lift, From: r.Ride.From, To: r.Ride.From}
	f.reach(r, events.RideLeaving)
}

func (f *Fold) endRide(r *robot) {
	f.reach(r, events.RideOver)
	r.rider, r.Blocked = rider{Spurned: r.Spurned, SpurnAt: r.SpurnAt}, nil
}
