package fold

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
)

const (
	heardForDwell  = 1.5 // A stay ends only if the robot has vouched for it within these seconds.
	stayNotStarted = -1
	dockingTakes   = 60 // For these seconds round docking and undocking, a base that cannot be driven is routine.
)

// visit is how an order stands with its present stop.
type visit struct {
	StayFrom  float64 // It is the first clock event after the robot last arrived.
	Arrivals  int     `json:",omitempty"`
	ArrivedAt float64 `json:",omitempty"` // It is when the robot first arrived.
	Confirmed bool    `json:",omitempty"`
	OverdueAt float64 `json:",omitempty"` // By then the robot should long have arrived.
}

func (o *order) stop() events.OrderStop { return o.stops[o.Next] }

// turnTo makes a stop the present one.
func (o *order) turnTo(index int) {
	o.Next, o.visit, o.Awaiting = index, visit{}, ""
	if len(o.stops) > 0 {
		o.Region = o.stop().Visit
	}
	if len(o.Asked.Stops) > 0 {
		o.Stop = index + 1
	}
}

// begin gives a robot an order or an errand, in place of any errand that it was on.
func (f *Fold) begin(o *order, r *robot) {
	o.Robot, r.Order, r.Errand, r.Parked = r.name, o.Order, nil, false
	if o.Order == 0 {
		r.Errand = o
	}
	f.setOut(o, r)
}

// setOut sends a robot to its order's present stop.
func (f *Fold) setOut(o *order, r *robot) {
	const slowest, grace = 5, 180 // A robot is overdue after so many times the estimate, and so many seconds more.
	if seconds, _ := r.travel().Drive(r.place(), o.Region); !math.IsInf(seconds, 1) {
		o.OverdueAt = f.state.Now + math.Round(slowest*seconds) + grace
	}
	r.Stale, r.ProgressAt = true, f.state.Now
	f.advance(o, events.Underway, "")
	f.watchArrival(r, false)
}

// atStop reports whether a robot is where its stop asks. Docking turns it, and may move it a little.
func (r *robot) atStop(o *order) bool {
	region, _ := r.space.Site.Region(o.Region)
	in := slices.Contains(r.Report.In, o.Region)
	if o.stop().Do == events.TaskCharge && (o.Stage == events.Arrived || r.Report.Power.Docked) {
		return in || r.Report.Power.Docked && (o.Stage == events.Arrived || o.Region == r.dock)
	}
	return in && region.FacedBy(r.Report.Pose.Yaw)
}

// watchArrival starts or ends a stay. missed means that the robot may have been away unseen.
func (f *Fold) watchArrival(r *robot, missed bool) {
	o := f.job(r)
	if o == nil {
		return
	}
	switch there := r.atStop(o); {
	case there && o.Stage != events.Arrived:
		f.arrive(o, r)
	case there && missed:
		o.StayFrom = stayNotStarted
		o.Arrivals++
	case !there && o.Stage == events.Arrived:
		f.advance(o, events.Underway, "its stay was interrupted")
	}
}

func (f *Fold) arrive(o *order, r *robot) {
	stop := o.stop()
	o.StayFrom = stayNotStarted
	if o.Arrivals++; o.Arrivals == 1 {
		o.ArrivedAt = f.state.Now
	}
	if stop.Confirm && !o.Confirmed {
		o.Awaiting = cmp.Or(string(stop.Do), "confirmation")
	}
	switch stop.Do {
	case events.TaskLoad:
		o.Loaded, r.Load = true, o.Order
	case events.TaskCharge:
		r.DockingUntil, r.GainedAt = f.state.Now+dockingTakes, f.state.Now
	}
	f.advance(o, events.Arrived, "")
}

func (f *Fold) confirm(c events.Confirm) {
	o := f.requested(c.Order, c.Reference)
	switch {
	case o == nil:
	case c.Stop > 0 && (c.Stop <= o.Next || c.Stop == o.Next+1 && o.Confirmed):
		f.emit(events.Notice{Order: o.Order, Robot: o.Robot, Text: fmt.Sprintf("stop %d of %s needs no more confirming", c.Stop, o.title())})
	case o.Awaiting == "":
		f.reject("%s awaits no confirmation now; it is %s, for %s", o.title(), o.Stage, o.Region)
	case c.Stop != 0 && c.Stop != o.Next+1:
		f.reject("%s is at stop %d, not %d", o.title(), o.Next+1, c.Stop)
	default:
		o.Confirmed, o.Awaiting = true, ""
		f.advance(o, o.Stage, "it is confirmed")
	}
}

// watchStop ends a robot's stop once all that it waits for has come: its dwell, its confirmation and its charge.
func (f *Fold) watchStop(r *robot) {
	const rounding = 1e-6
	o := f.job(r)
	if o == nil {
		return
	}
	stop, now := o.stop(), f.state.Now
	if o.Stage == events.Arrived && o.StayFrom == stayNotStarted {
		o.StayFrom = now
	}
	switch {
	case o.Awaiting != "" && now-o.ArrivedAt >= stop.Timeout:
		f.fail(o, events.Cancelled, fmt.Sprintf("nobody confirmed its stop at %s within %g s", o.Region, stop.Timeout))
	case o.Stage != events.Arrived || o.Awaiting != "" || now-o.StayFrom+rounding < stop.Dwell || now-r.HeardAt > heardForDwell:
	case f.handling(r) != events.Handling{} && f.handling(r) != r.Report.Handled:
	case stop.Do != events.TaskCharge || r.percent() == 0 || r.percent() >= f.chargeEnds(o, r):
		f.leave(o, r)
	}
}

func (f *Fold) leave(o *order, r *robot) {
	switch o.stop().Do {
	case events.TaskLoad:
		o.Carried = true
	case events.TaskUnload:
		rest := o.stops[o.Next+1:]
		if i := slices.IndexFunc(rest, handlesLoad); i < 0 || rest[i].Do == events.TaskLoad {
			o.Loaded, o.Carried = false, false
			f.unload(r)
		}
	}
	if o.Next+1 == len(o.stops) {
		f.end(o, events.Done, "")
		r.Parked = o.Order == 0 && o.stop().Do == ""
		return
	}
	o.turnTo(o.Next + 1)
	if err := r.player.CanServe(o.Region, f.view(r)); err != nil {
		f.fail(o, events.Refused, err.Error())
		return
	}
	f.setOut(o, r)
}
