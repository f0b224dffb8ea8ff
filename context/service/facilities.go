package service

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// facilities turns what doors and lifts say into a fact for each change, and repeats requests to them.
type facilities struct {
	since   time.Time // when the service began to listen
	doors   map[string]said[events.DoorState]
	lifts   map[string]said[events.LiftState]
	fires   []events.Fire // These have come since the last step.
	asked   map[string]events.Payload
	askedAt time.Time
}

type said[S any] struct {
	state S
	at    time.Time
}

func newFacilities(now time.Time) facilities {
	return facilities{since: now, doors: map[string]said[events.DoorState]{}, lifts: map[string]said[events.LiftState]{}, asked: map[string]events.Payload{}}
}

// hear takes in a message, if its sender is the facility that the fleet names for its subject.
func (f *facilities) hear(config *fleet.Config, msg *nats.Msg, now time.Time) {
	var (
		door events.DoorState
		lift events.LiftState
		fire events.Fire
	)
	sender := events.Sender(msg.Subject)
	is := func(kind events.Type) bool { return msg.Subject == events.FacilitySubject(kind, sender) }
	switch {
	case is(door.Type()) && json.Unmarshal(msg.Data, &door) == nil:
		if known, _ := config.Door(door.Door); known.Facility == sender {
			f.doors[door.Door] = said[events.DoorState]{events.DoorState{Door: door.Door, Mode: knownMode(door.Mode)}, now}
		}
	case is(lift.Type()) && json.Unmarshal(msg.Data, &lift) == nil:
		if known, _ := config.Lift(lift.Lift); known.Facility == sender && len(lift.Level)+len(lift.Session) <= 4*longestName {
			lift.Door = knownMode(lift.Door)
			f.lifts[lift.Lift] = said[events.LiftState]{lift, now}
		}
	case is(fire.Type()) && json.Unmarshal(msg.Data, &fire) == nil:
		if sender == fleet.DefaultFacility || slices.Contains(config.Facilities(), sender) {
			fire.By = sender
			f.fires = append(slices.DeleteFunc(f.fires, func(earlier events.Fire) bool { return earlier.By == sender }), fire)
		}
	}
}

func knownMode(mode events.DoorMode) events.DoorMode {
	if mode == events.DoorClosed || mode == events.DoorMoving || mode == events.DoorOpen {
		return mode
	}
	return events.DoorOffline
}

// changes returns a fact for each state that differs from what the log says.
func (f *facilities) changes(log *fold.Fold, now time.Time) (news []events.Payload) {
	starting, building := now.Sub(f.since) <= events.OfflineAfter, log.Floor().Config.Building
	for _, door := range building.Doors {
		offline := events.DoorState{Door: door.Name, Mode: events.DoorOffline}
		if state, sure := current(f.doors[door.Name], offline, starting, now); sure && state != log.Door(door.Name) {
			news = append(news, state)
		}
	}
	for _, lift := range building.Lifts {
		offline := events.LiftState{Lift: lift.Name, Door: events.DoorOffline, Offline: true}
		if state, sure := current(f.lifts[lift.Name], offline, starting, now); sure && state != log.Lift(lift.Name) {
			news = append(news, state)
		}
	}
	for _, fire := range f.fires {
		if fire, changes := log.FireNews(fire); changes {
			news = append(news, fire)
		}
	}
	f.fires = nil
	return news
}

// current is the last state while that is fresh. A service that has just started cannot yet tell silence.
func current[S any](last said[S], offline S, starting bool, now time.Time) (state S, sure bool) {
	if now.Sub(last.at) <= events.OfflineAfter {
		return last.state, true
	}
	return offline, !starting
}

// ask sends each request that has changed, and all of them once a second.
func (s *Service) ask(now time.Time) error {
	f, building := &s.facilities, s.fold.Floor().Config.Building
	if since := now.Sub(f.askedAt); since >= time.Second || since < 0 {
		f.askedAt = now
		clear(f.asked)
	}
	for _, door := range building.Doors {
		if err := s.request(door.Name, door.Facility, s.fold.DoorRequest(door.Name)); err != nil {
			return err
		}
	}
	for _, lift := range building.Lifts {
		if err := s.request(lift.Name, lift.Facility, s.fold.LiftRequest(lift.Name)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) request(name, facility string, request events.Payload) error {
	if s.facilities.asked[name] == request {
		return nil
	}
	s.facilities.asked[name] = request
	data, err := json.Marshal(request)
	if err != nil {
		return err
	}
	return s.conn.NATS().Publish(events.RequestSubject(request.Type(), facility), data)
}
