package sim

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/sim/world"
)

// facility speaks for some of the world's doors and lifts, as an adapter does for real ones.
type facility struct {
	name     string
	conn     *broker.Conn // nil while the broker is down
	requests chan *nats.Msg
	doors    map[string]events.DoorState // as last said
	lifts    map[string]events.LiftState
	fire     *events.Fire // It is nil unless this facility hears the fire alarm.
}

func newFacilities(f *fleet.Fleet) (all []*facility) {
	names := f.Facilities()
	fires := slices.ContainsFunc(f.Simulation.Faults, func(fault fleet.Fault) bool { return fault.Fire })
	if len(names) == 0 && fires {
		names = []string{fleet.DefaultFacility}
	}
	for _, name := range names {
		all = append(all, &facility{name: name, doors: map[string]events.DoorState{}, lifts: map[string]events.LiftState{}})
	}
	if fires {
		all[0].fire = new(events.Fire)
	}
	return all
}

func (s *Sim) connectFacilities() (err error) {
	for _, f := range s.facilities {
		if f.conn, err = s.dial(events.Source{Role: events.RoleFacility, Name: f.name}); err != nil {
			return err
		}
		f.requests = make(chan *nats.Msg, 4*(len(s.world.Doors)+len(s.world.Lifts))+1)
		if _, err := f.conn.NATS().ChanSubscribe(events.RequestSubject("*", f.name), f.requests); err != nil {
			return err
		}
		if err := f.conn.Sync(); err != nil {
			return err
		}
	}
	return nil
}

func (f *facility) disconnect() {
	if f.conn != nil {
		f.conn.Close()
		f.conn = nil
	}
}

// work says what has changed, and all of it once a second. It then takes the requests that have come.
func (f *facility) work(w *world.World) error {
	const ticksASecond = int(time.Second / events.Period)
	if f.conn == nil {
		return nil
	}
	for _, state := range f.news(w, w.Ticks%ticksASecond == 0) {
		data, err := json.Marshal(state)
		if err == nil {
			err = f.conn.NATS().Publish(events.FacilitySubject(state.Type(), f.name), data)
		}
		if err != nil {
			return err
		}
	}
	if err := f.conn.Sync(); err != nil {
		return err
	}
	for range len(f.requests) {
		var door events.DoorRequest
		var lift events.LiftRequest
		switch msg := <-f.requests; {
		case msg.Subject == events.RequestSubject(door.Type(), f.name) && json.Unmarshal(msg.Data, &door) == nil && w.Door(door.Door) != nil:
			w.Door(door.Door).Ask(door)
		case json.Unmarshal(msg.Data, &lift) == nil && w.Lift(lift.Lift) != nil:
			w.Lift(lift.Lift).Ask(lift)
		}
	}
	return nil
}

func (f *facility) news(w *world.World, all bool) (news []events.Payload) {
	for _, door := range w.Doors {
		if state := door.State(); door.Facility == f.name && (all || state != f.doors[door.Name]) {
			f.doors[door.Name], news = state, append(news, state)
		}
	}
	for _, lift := range w.Lifts {
		if state := lift.State(); lift.Facility == f.name && (all || state != f.lifts[lift.Name]) {
			f.lifts[lift.Name], news = state, append(news, state)
		}
	}
	if fire := w.Fire(); f.fire != nil && (all || fire.On != f.fire.On) {
		*f.fire, news = fire, append(news, fire)
	}
	return news
}
