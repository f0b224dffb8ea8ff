package fold

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/hedgefleet/hedge/events"
)

// Seconds for which something may go nowhere before that is an alarm.
const (
	stuckAfter      = 60
	unansweredAfter = 120
)

// watchProgress keeps an alarm up while a robot's work goes nowhere.
func (f *Fold) watchProgress(r *robot) {
	const progress = 0.3 // metres
	if r.Report == nil {
		return
	}
	if f.heading(r) == "" || f.immobile(r) || r.Report.Pose.Point().Dist(r.ProgressPoint) > progress {
		r.ProgressPoint, r.ProgressAt = r.Report.Pose.Point(), f.state.Now
	}
	if o := f.job(r); o != nil && o.OverdueAt > 0 && f.immobile(r) {
		o.OverdueAt = max(o.OverdueAt, f.state.Now+3*stuckAfter)
	}
	if why := f.stall(r); why == "" {
		f.clear(r, events.AlarmStuck)
	} else {
		f.raise(r, events.AlarmStuck, r.name+" "+why)
	}
}

// heading words what a robot should be driving for, if anything. One that waits because its
// rules say so, with no order, may do that for ever.
func (f *Fold) heading(r *robot) string {
	switch o := f.job(r); {
	case o != nil && o.Stage != events.Arrived:
		return o.title()
	case o == nil && r.Transition != nil && r.Transition.Plan.Goal != nil && r.Transition.Waiting == "" && r.Report.Doing == events.Waiting:
		return "its way to " + cmp.Or(strings.Join(r.Transition.Plan.Goal.In, " & "), "open floor")
	}
	return ""
}

// stall says how a robot's work is going nowhere, if it is.
func (f *Fold) stall(r *robot) string {
	o, now := f.job(r), f.state.Now
	doing := func() string {
		status := f.robotStatus(r)
		return cmp.Or(status.Why, "it is "+string(status.Doing))
	}
	switch {
	case f.immobile(r):
	case r.Action != "":
		if now-r.ActionAt >= unansweredAfter {
			return fmt.Sprintf("has waited %d s for the outcome of %s; `hedge send --done` reports it", unansweredAfter, r.Action)
		}
	case now-r.ProgressAt >= stuckAfter:
		return fmt.Sprintf("has made no headway on %s for %d s: %s", f.heading(r), stuckAfter, doing())
	case o == nil:
	case o.Arrivals == 0:
		if o.OverdueAt > 0 && now > o.OverdueAt {
			return fmt.Sprintf("should have reached %s long ago: %s", o.Region, doing())
		}
	case o.Awaiting != "":
		if now-o.ArrivedAt >= unansweredAfter {
			return fmt.Sprintf("has waited %d s in %s for %s to be confirmed", unansweredAfter, o.Region, o.title())
		}
	case o.stop().Do == events.TaskCharge:
		if now-r.GainedAt >= r.chargerPatience() {
			return fmt.Sprintf("gains no charge in %s", o.Region)
		}
	case o.Arrivals > 1 && now-o.ArrivedAt >= o.stop().Dwell+stuckAfter && (o.Stage != events.Arrived || o.StayFrom == stayNotStarted || now-o.StayFrom < stuckAfter):
		return fmt.Sprintf("keeps losing its stay in %s; the region may be too small for its localisation, or it is pushed out", o.Region)
	}
	return ""
}

// excuse keeps a wait that is in order from counting against a robot.
func (f *Fold) excuse(r *robot) {
	r.ProgressAt = f.state.Now
	if o := f.job(r); o != nil && o.OverdueAt > 0 {
		o.OverdueAt = max(o.OverdueAt, math.Ceil(f.state.Now)+3*stuckAfter)
	}
}
