package fold

import (
	"cmp"
	"maps"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

// Floor is the configuration in force, or nil before the first.
func (f *Fold) Floor() *floor.Floor { return f.floor }

// Configured is the event that brought that configuration.
func (f *Fold) Configured() events.Event { return f.state.Config }

// Sighted lists the regions that the log takes to hold a visitor of that name.
func (f *Fold) Sighted(visitor string) []string { return f.state.Visitors[visitor] }

// Brief is what a robot of the configuration should be told. Its parts are never changed afterwards.
func (f *Fold) Brief(name string) events.Brief {
	r := f.state.Robots[name]
	brief := events.Brief{Config: f.state.Config.ID, Stopped: f.stopped(r), Charge: r.charging(), Transition: r.Transition, Grant: r.Grant}
	if r.Report != nil {
		brief.Boot = r.Report.Boot
	}
	return brief
}

// Status describes the fleet. Lists are empty rather than nil.
func (f *Fold) Status() events.Status {
	s := events.Status{
		Time: f.state.Time, Seq: f.state.Seq, Stopped: f.state.Stopped, Skipped: f.state.Skipped, Facts: f.state.Facts,
		Robots: []events.RobotStatus{}, Orders: []events.OrderStatus{}, Signals: []string{}, Alarms: []events.Alarm{}, Broken: []events.Breach{},
	}
	for _, r := range f.robots {
		s.Robots, s.Alarms = append(s.Robots, f.robotStatus(r)), append(s.Alarms, r.Alarms...)
		s.Broken = append(s.Broken, r.monitor.Open(f.state.Now)...)
	}
	for _, o := range f.state.Orders {
		s.Orders = append(s.Orders, o.OrderStatus)
	}
	s.Orders = append(s.Orders, f.state.Ended...)
	for _, name := range slices.Sorted(maps.Keys(f.state.Signals)) {
		if f.state.Signals[name] {
			s.Signals = append(s.Signals, name)
		}
	}
	return s
}

func (f *Fold) robotStatus(r *robot) events.RobotStatus {
	s := events.RobotStatus{Name: r.name, Doing: events.Absent, Why: "its agent has not been heard", Order: r.Order, Action: r.Action, Transition: r.Transition, Grant: r.Grant}
	if r.Report != nil {
		s.Power = r.Report.Power
		s.Pose, s.In, s.Doing, s.Why = &r.Report.Pose, r.Report.In, r.Report.Doing, r.Report.Why
	}
	o := f.find(r.Order)
	switch {
	case r.Retired:
		s.Doing, s.Why = events.Retired, "out of service"
	case r.Report == nil:
	case r.Silent:
		s.Doing, s.Why = events.Silent, "its agent is not heard"
	case f.stopped(r):
		s.Doing, s.Why = events.Stopped, "by the operator"
	case r.Report.Power.Docked:
		s.Doing, s.Why = events.Charging, ""
	case r.Action != "":
		s.Doing, s.Why = events.Waiting, "until "+r.Action+" is done"
	case o != nil && o.Stage == events.Arrived && s.Doing != events.Escaping:
		s.Doing, s.Why = events.Dwelling, "in "+o.Region
	case s.Doing == events.Waiting && r.Grant != nil:
		s.On, s.Why = r.Grant.On, cmp.Or(r.Grant.Why, s.Why)
	}
	return s
}
