package fold

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
)

func handlesLoad(s events.OrderStop) bool {
	return s.Do == events.TaskLoad || s.Do == events.TaskUnload
}

func (f *Fold) unload(r *robot) {
	f.clearAlarm(events.Alarm{Kind: events.AlarmLoad, Robot: r.name, Order: r.Load})
	r.Load, f.state.AssignAt = 0, 0
}

// settleLoad accounts for the load of an order that is ending. One that was never confirmed is not aboard.
func (f *Fold) settleLoad(o *order) {
	r := f.state.Robots[o.Robot]
	switch {
	case !o.Loaded:
	case o.Carried || o.Awaiting == "":
		f.strand(o, "the order has ended; take the load off and acknowledge this, or send the robot to unload")
	default:
		if o.Loaded = false; r != nil {
			f.unload(r)
		}
	}
}

// strand says where a load is that cannot be delivered.
func (f *Fold) strand(o *order, why string) {
	where := ""
	if r := f.state.Robots[o.Robot]; r != nil {
		where = fmt.Sprintf(" at (%.1f, %.1f)", r.Report.Pose.X, r.Report.Pose.Y)
		if len(r.Report.In) > 0 {
			where += " in " + strings.Join(r.Report.In, ", ")
		}
	}
	f.raiseAlarm(events.Alarm{Kind: events.AlarmLoad, Robot: o.Robot, Order: o.Order, Text: fmt.Sprintf("the load of %s is on %s%s: %s", o.title(), o.Robot, where, why)})
}

// watchLoad keeps an alarm up while a robot cannot go on with the load of an open order.
func (f *Fold) watchLoad(r *robot) {
	const patience = 10 // seconds
	o := f.find(r.Load)
	if o == nil {
		return
	}
	why := ""
	switch {
	case r.Retired || f.state.Now-r.MobileAt >= patience && f.immobile(r):
		why = "it " + f.immobility(r)
	case r.alarmed(events.AlarmStuck) && o.Awaiting == "":
		why = "it is stuck"
	case r.alarmed(events.AlarmBattery):
		why = "its battery is low"
	}
	if alarm := (events.Alarm{Kind: events.AlarmLoad, Robot: r.name, Order: o.Order}); why == "" {
		f.clearAlarm(alarm)
	} else if !slices.ContainsFunc(f.state.Alarms, alarm.Same) {
		f.strand(o, why)
	}
}
