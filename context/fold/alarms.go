package fold

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// mostAlarms is how many alarms about orders are kept. Beyond it the oldest failure is dropped.
const mostAlarms = 200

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

// raiseAlarm raises or rewords an alarm that the fleet keeps, and no robot.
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

// setAlarm raises or rewords the fleet's one alarm of a kind or, without a text, clears it.
func (f *Fold) setAlarm(kind events.AlarmKind, text string) {
	alarm := events.Alarm{Kind: kind, Text: text}
	for _, raised := range f.state.Alarms {
		if raised.Same(alarm) && raised.Text == text {
			return
		}
	}
	if text == "" {
		f.clearAlarm(alarm)
	} else {
		f.raiseAlarm(alarm)
	}
}
