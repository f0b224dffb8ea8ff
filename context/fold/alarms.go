package fold

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// mostAlarms is how many alarms about orders are kept. Beyond it the oldest failure is dropped.
const mostAlarms = 200

// Seconds for which something may go nowhere before that is an alarm.
const (
	stuckAfter      = 60
	unansweredAfter = 120
)

func (r *robot) alarmed(kind events.AlarmKind) bool {
	return slices.ContainsFunc(r.Alarms, func(a events.Alarm) bool { return a.Kind == kind })
}

// raise raises an alarm about a robot, unless it has one of that kind.
func (f *Fold) raise(r *robot, kind events.AlarmKind, text string) {
	if !r.alarmed(kind) {
		alarm := events.Alarm{Kind: kind, Robot: r.name, Text: text}
		r.Alarms = append(r.Alarms, alarm)
		f.emit(alarm)
	}
}

func (f *Fold) clear(r *robot, kind events.AlarmKind) {
	f.clearFrom(&r.Alarms, events.Alarm{Kind: kind, Robot: r.name})
}

// raiseAlarm raises or rewords an alarm about orders.
func (f *Fold) raiseAlarm(alarm events.Alarm) {
	f.state.Alarms = append(slices.DeleteFunc(f.state.Alarms, alarm.Same), alarm)
	f.emit(alarm)
	oldest := slices.IndexFunc(f.state.Alarms, func(a events.Alarm) bool { return a.Kind == events.AlarmFailed })
	if len(f.state.Alarms) > mostAlarms && oldest >= 0 {
		f.clearAlarm(f.state.Alarms[oldest])
	}
}

func (f *Fold) clearAlarm(like events.Alarm) { f.clearFrom(&f.state.Alarms, like) }

func (f *Fold) clearFrom(alarms *[]events.Alarm, like events.Alarm) {
	if i := slices.IndexFunc(*alarms, like.Same); i >= 0 {
		alarm := (*alarms)[i]
		alarm.Cleared, *alarms = true, slices.Delete(*alarms, i, i+1)
		f.emit(alarm)
	}
}

// acknowledge marks alarms as seen, and clears those about an order that has ended. Only an
// acknowledgement that names a load's alarm, by kind or by order, says that the load was taken off.
func (f *Fold) acknowledge(a events.Acknowledge) {
	lists, found := []*[]events.Alarm{&f.state.Alarms}, false
	for _, r := range f.robots {
		lists = append(lists, &r.Alarms)
	}
	for _, list := range lists {
		for _, alarm := range slices.Clone(*list) {
			if !alarm.Same(events.Alarm{Kind: cmp.Or(a.Kind, alarm.Kind), Robot: cmp.Or(a.Robot, alarm.Robot), Order: cmp.Or(a.Order, alarm.Order)}) {
				continue
			}
			found, alarm.Acknowledged = true, true
			(*list)[slices.IndexFunc(*list, alarm.Same)] = alarm
			takenOff := alarm.Kind == events.AlarmLoad && f.find(alarm.Order) == nil && (a.Kind != "" || a.Order != 0)
			switch r := f.state.Robots[alarm.Robot]; {
			case takenOff && r != nil && r.Load == alarm.Order:
				f.unload(r)
			case takenOff || alarm.Kind == events.AlarmFailed:
				f.clearFrom(list, alarm)
			default:
				f.emit(alarm)
			}
		}
	}
	if !found {
		f.reject("there is no such alarm to acknowledge; `hedge status` lists them")
	}
}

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

// inWords gives an error of the fleet's checks without its key, which the problem names anyway.
func inWords(err error) string {
	if fault, ok := errors.AsType[*fleet.Error](err); ok {
		return fault.Problem + "; " + fault.Mend
	}
	return err.Error()
}
