package fold

import (
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// Seconds for which a robot may be unheard, or unable to move, before the fold acts.
const (
	silentAfter   = 3  // It loses the route that it has not been granted.
	faultyAfter   = 3  // Its fault raises an alarm. Shorter ones, such as late odometry, are routine.
	reassignAfter = 30 // It loses an order that did not name it.
)

// immobility says why a robot cannot move, or is empty if it can. Whatever the cause, such a robot
// gets no new order, is never asked to make way, keeps its zone and is driven round.
func (f *Fold) immobility(r *robot) string {
	switch {
	case r.Retired:
		return "is out of service"
	case r.Report == nil || r.Silent:
		return "is not heard"
	case r.fault() != "":
		return "cannot move: " + r.fault()
	case f.stopped(r):
		return "is stopped"
	}
	return ""
}

func (f *Fold) immobile(r *robot) bool { return f.immobility(r) != "" }

// fault is the robot's own reason for standing still. A base that cannot be driven
// because it is on its dock has none: it undocks when it is given work.
func (r *robot) fault() string {
	if r.Report == nil || r.Report.Power.Docked {
		return ""
	}
	return r.Report.Fault
}

// adrift reports whether the robot may be somewhere else than the log says by the time that it
// works again. No order is refused for want of a way from there.
func (r *robot) adrift() bool { return r.Report == nil || r.Retired || r.fault() != "" }

// stopped reports whether an operator holds the robot.
func (f *Fold) stopped(r *robot) bool { return f.state.Stopped || r.Stopped || r.Retired }

// gone reports whether the robot has been carried off, so that it takes up no floor.
func (r *robot) gone() bool { return r.Retired && !r.Stands }

// hold tells traffic whether a robot can be moved and, if not, where its body is.
func (f *Fold) hold(r *robot) {
	if r.Report != nil {
		f.holdAt(r, r.Report.Pose)
	}
}

func (f *Fold) holdAt(r *robot, pose site.Pose) {
	switch {
	case r.gone() || r.Ride.Aboard():
		r.traffic.Remove(r.name)
	case f.immobile(r) || r.Report.Power.Docked:
		r.traffic.Stand(r.name, pose, f.state.Now)
	default:
		r.traffic.Hold(r.name, false)
	}
}

func (f *Fold) stop(name string, stop bool) {
	f.state.AssignAt = 0
	if name != "" {
		f.stopRobot(name, stop)
		return
	}
	f.state.Stopped = stop
	for _, r := range f.robots {
		f.hold(r)
		r.reconsider()
		if !stop && r.Stopped && !r.Retired {
			f.emit(events.Notice{Robot: r.name, Text: "it stays stopped, as it was stopped by name; `hedge resume " + r.name + "` lets it go on"})
		}
	}
}

func (f *Fold) stopRobot(name string, stop bool) {
	r := f.named(name)
	if r == nil {
		return
	}
	r.Stopped, r.Retired = stop, r.Retired && stop
	f.notify(name)
	f.hold(r)
	r.reconsider()
	if !stop && f.state.Stopped {
		f.emit(events.Notice{Robot: name, Text: "it stays stopped while the fleet is; `hedge resume` lets the fleet go on"})
	}
}

// retire takes a robot out of service. One that is heard still stands where it says. One
// that is not is taken to have been carried off, until it is heard again.
func (f *Fold) retire(name string) {
	r := f.named(name)
	if r == nil {
		return
	}
	r.Retired, r.Stands = true, r.Report != nil && !r.Silent
	text := "it keeps the floor that it stands on; to free that, carry it off, end its agent and retire it again"
	if r.gone() {
		r.Grant, text = nil, "it is not heard, so it is taken to be off the floor"
	}
	f.emit(events.Notice{Robot: name, Text: text})
	f.hold(r)
	f.notify(name)
	f.clear(r, events.AlarmSilent)
	if o := f.find(r.Order); o != nil {
		f.requeue(o, name+" "+f.immobility(r))
	}
}

// watchMobility raises the alarms of a robot that cannot move, and in time passes its order on,
// unless it carries the load.
func (f *Fold) watchMobility(r *robot) {
	if r.Report == nil {
		f.expect(r, site.Pose{X: r.start.X, Y: r.start.Y})
	}
	if r.Report != nil && !r.Silent && !r.inShaft() && f.state.Now-r.quietFrom() >= silentAfter {
		r.Silent, r.MobileAt = true, r.quietFrom()
		f.hold(r)
	}
	if r.Silent && !r.gone() {
		f.raise(r, events.AlarmSilent, r.name+" is not heard; it keeps the place where it may be standing")
	}
	if r.fault() == "" || r.Retired || f.state.Now < r.DockingUntil {
		r.SoundAt = f.state.Now
		f.clear(r, events.AlarmFault)
	} else if f.state.Now-r.SoundAt >= faultyAfter {
		f.raise(r, events.AlarmFault, r.name+" cannot move: "+r.fault())
	}
	why := f.immobility(r)
	if why == "" || f.state.Stopped { // While the fleet is stopped, no other robot could do better.
		r.MobileAt = f.state.Now
	} else if o := f.find(r.Order); o != nil && o.Asked.Robot == "" && !o.Loaded && f.state.Now-r.MobileAt >= reassignAfter {
		f.requeue(o, r.name+" "+why)
	}
}
