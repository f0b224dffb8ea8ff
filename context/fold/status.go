package fold

import (
	"maps"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/status"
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
	brief := events.Brief{Config: f.state.Config.ID, Stopped: f.stopped(r), Charge: f.charging(r), Transition: r.Transition, Grant: r.standingGrant(), Level: r.level(), Ride: r.Ride}
	brief.Handle = f.handling(r)
	if r.Ride != nil && r.Ride.Stage == events.RideArrived {
		brief.Level = r.Ride.To
	}
	if r.Report != nil {
		brief.Boot = r.Report.Boot
	}
	return brief
}

// Status describes the fleet. Lists are empty rather than nil.
func (f *Fold) Status() events.Status {
	s := events.Status{
		Time: f.state.Time, Seq: f.state.Seq, Stopped: f.state.Stopped, Skipped: f.state.Skipped, Skips: f.state.Skips, Facts: f.state.Facts,
		Robots: []events.RobotStatus{}, Orders: []events.OrderStatus{}, Signals: []string{}, Alarms: append([]events.Alarm{}, f.state.Losses...), Broken: []events.Breach{},
	}
	s.Alarms = append(s.Alarms, f.trackerAlarms()...)
	if f.floor != nil {
		s.BuildingStatus = f.buildingStatus()
	}
	for _, r := range f.robots {
		s.Robots, s.Alarms = append(s.Robots, f.robotStatus(r)), append(s.Alarms, r.Alarms...)
		s.Broken = append(s.Broken, r.monitor.Open(f.state.Now)...)
	}
	for _, o := range f.state.Orders {
		s.Orders = append(s.Orders, o.OrderStatus)
	}
	for _, o := range f.state.Ended[max(0, len(f.state.Ended)-endedListed):] {
		s.Orders = append(s.Orders, o.OrderStatus)
	}
	s.Alarms = append(s.Alarms, f.state.Alarms...)
	for _, name := range slices.Sorted(maps.Keys(f.state.Signals)) {
		if f.state.Signals[name] {
			s.Signals = append(s.Signals, name)
		}
	}
	return s
}

func (f *Fold) robotStatus(r *robot) events.RobotStatus {
	known := status.Robot{
		Name: r.name, Report: r.Report, Transition: r.Transition, Grant: r.Grant, Action: r.Action,
		Retired: r.Retired, Silent: r.Silent, Stopped: f.stopped(r), Load: r.Load, Ride: r.Ride, Errand: r.Told,
	}
	if o := f.find(r.Order); o != nil {
		known.Order = o.Progress
	}
	return known.Status()
}

func (f *Fold) buildingStatus() (s events.BuildingStatus) {
	for _, config := range f.floor.Config.Building.Doors {
		d := f.state.Doors[config.Name]
		s.Doors = append(s.Doors, events.DoorStatus{DoorState: f.Door(config.Name), Held: d.Held, Jammed: d.Jammed})
	}
	for _, config := range f.floor.Config.Building.Lifts {
		status := events.LiftStatus{LiftState: f.Lift(config.Name), Jammed: f.state.Lifts[config.Name].Jammed}
		if r := f.holder(config.Name); r != nil {
			status.Robot = r.name
		}
		for _, r := range f.queue(config) {
			status.Queue = append(status.Queue, r.name)
		}
		s.Lifts = append(s.Lifts, status)
	}
	s.Fires = f.state.Fires
	return s
}
