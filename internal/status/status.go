package status

import (
	"cmp"

	"github.com/hedgefleet/hedge/events"
)

// Robot is what is known of one.
type Robot struct {
	Name       string
	Report     *events.Report // nil until it is heard
	Transition *events.Transition
	Grant      *events.Grant
	Ride       *events.Ride
	Errand     *events.Errand
	Order      events.Progress // of the one that it is serving, if any
	Action     string          // that is under way
	Load       int             // the order whose load it carries

	Retired, Silent, Stopped bool
}

// Status lets what the service knows overrule the robot's own account.
func (r Robot) Status() events.RobotStatus {
	s := events.RobotStatus{
		Name: r.Name, Doing: events.Absent, Why: "its agent has not been heard",
		Order: r.Order.Order, Action: r.Action, Load: r.Load, Transition: r.Transition, Grant: r.Grant, Ride: r.Ride, Errand: r.Errand,
	}
	if r.Report != nil {
		s.Level = r.Report.Level
		s.Pose, s.In, s.Power, s.Doing, s.Why = &r.Report.Pose, r.Report.In, r.Report.Power, r.Report.Doing, r.Report.Why
	}
	switch {
	case r.Retired:
		s.Doing, s.Why = events.Retired, "out of service"
	case r.Report == nil:
	case r.Silent:
		s.Doing, s.Why = events.Silent, "its agent is not heard"
	case r.Stopped:
		s.Doing, s.Why = events.Stopped, "by the operator"
	case s.Power.Docked:
		s.Doing, s.Why = events.Charging, ""
	case r.Action != "":
		s.Doing, s.Why = events.Waiting, "until "+r.Action+" is done"
	case r.Order.Awaiting != "" && s.Doing != events.Escaping:
		s.Doing, s.Why = events.Dwelling, "in "+r.Order.Region+", until that is confirmed"
	case r.Order.Stage == events.Arrived && s.Doing != events.Escaping:
		s.Doing, s.Why = events.Dwelling, "in "+r.Order.Region
	case s.Doing == events.Waiting && r.Grant != nil && !r.Ride.Aboard():
		s.On, s.Why = r.Grant.On, cmp.Or(r.Grant.Why, s.Why)
	}
	if e := r.Errand; e != nil && r.mobile() {
		switch {
		case e.Charging:
			s.Doing, s.Why = events.Charging, "in "+e.Region
		case s.Order != 0:
		case e.Region != "":
			s.Why = cmp.Or(s.Why, "to "+cmp.Or(string(e.Do), "park")+" in "+e.Region)
		case s.Doing == events.Idle:
			s.Doing, s.Why = events.Waiting, ForACharger
		}
	}
	return s
}

// ForACharger is why a robot waits that must charge and has nowhere to do so yet.
const ForACharger = "for a charger"

func (r Robot) mobile() bool {
	return !r.Retired && !r.Silent && !r.Stopped && r.Report != nil && (r.Report.Fault == "" || r.Report.Power.Docked)
}
