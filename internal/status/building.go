package status

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
)

// applyBuilding takes in a fact about doors, lifts or fire. It replaces lists, so that clones may share them.
func (l *Ledger) applyBuilding(data events.Payload) {
	b := &l.building
	door := func(name string, change func(*events.DoorStatus)) {
		fresh := events.DoorStatus{DoorState: events.DoorState{Door: name, Mode: events.DoorOffline}}
		b.Doors = amended(b.Doors, fresh, func(d events.DoorStatus) string { return d.Door }, change)
	}
	lift := func(name string, change func(*events.LiftStatus)) {
		fresh := events.LiftStatus{LiftState: events.LiftState{Lift: name, Door: events.DoorOffline, Offline: true}}
		b.Lifts = amended(b.Lifts, fresh, func(l events.LiftStatus) string { return l.Lift }, change)
	}
	switch d := data.(type) {
	case events.DoorState:
		door(d.Door, func(s *events.DoorStatus) { s.DoorState = d })
	case events.DoorRequest:
		door(d.Door, func(s *events.DoorStatus) { s.Held = d.Open })
	case events.LiftState:
		lift(d.Lift, func(s *events.LiftStatus) { s.LiftState = d })
	case events.Jam:
		if d.Door != "" {
			door(d.Door, func(s *events.DoorStatus) { s.Jammed = !d.Over })
		} else {
			lift(d.Lift, func(s *events.LiftStatus) { s.Jammed = !d.Over })
		}
	case events.Ride:
		l.amend(d.Robot, func(a *account) {
			if a.ride = &d; d.Stage == events.RideOver {
				a.ride = nil
			} else if d.Stage == events.RideRiding {
				a.grant = nil
			}
		})
		lift(d.Lift, func(s *events.LiftStatus) { follow(s, d) })
	case events.Fire:
		by := cmp.Or(d.By, string(events.RoleOperator))
		b.Fires = slices.DeleteFunc(slices.Clone(b.Fires), func(f events.Fire) bool { return f.By == by || by == string(events.RoleOperator) && !d.On })
		if d.By = by; d.On {
			b.Fires = append(b.Fires, d)
		}
	}
}

// follow keeps a lift's robot and its queue, which the log tells in the order of joining.
func follow(s *events.LiftStatus, ride events.Ride) {
	s.Queue = slices.DeleteFunc(slices.Clone(s.Queue), func(name string) bool { return name == ride.Robot })
	switch {
	case ride.Stage == events.RideQueued:
		s.Queue = append(s.Queue, ride.Robot)
	case ride.Stage != events.RideOver:
		s.Robot = ride.Robot
	case s.Robot == ride.Robot:
		s.Robot = ""
	}
}

// amended returns a copy of a sorted list with one item changed, which is fresh if the list lacks it.
func amended[T any](list []T, fresh T, name func(T) string, change func(*T)) []T {
	i, found := slices.BinarySearchFunc(list, fresh, func(a, b T) int { return strings.Compare(name(a), name(b)) })
	if list = slices.Clone(list); !found {
		list = slices.Insert(list, i, fresh)
	}
	change(&list[i])
	return list
}
