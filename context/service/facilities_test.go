package service_test

import (
	"testing"

	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
)

func TestAFacilityIsBelievedOfItsOwnDoorsWhileItIsHeard(t *testing.T) {
	r := newRig(t)
	s := r.start(service.Options{Floor: r.parse(`version: 1
site: {size: [6, 3]}
doors: {gate: {line: [3, 0, 3, 3], facility: east}}
robots: {a: {start: [1, 1]}}
`)})
	const open = `{"door": "gate", "mode": "open"}`
	for _, stage := range []struct {
		subject, text string
		mode          events.DoorMode
		fires         int
	}{
		{"door.west", open, events.DoorOffline, 0},
		{"door.east", open, events.DoorOpen, 0},
		{"fire.west", `{"on": true}`, events.DoorOffline, 0},
		{"door.east", `{"door": "gate", "mode": "ajar"}`, events.DoorOffline, 0},
		{"fire.east", `{"on": true}`, events.DoorOffline, 1},
		{"door.east", open, events.DoorOpen, 1},
		{"fire.east", `{}`, events.DoorOffline, 0},
	} {
		for range events.OfflineAfter/service.ClockPeriod + 2 {
			r.must(r.conn.NATS().Publish("hedge.facility."+stage.subject, []byte(stage.text)))
			r.must(r.conn.Sync())
			r.must(r.beat(s))
		}
		if status := s.Status(); status.Doors[0].Mode != stage.mode || len(status.Fires) != stage.fires {
			t.Errorf("after %s on %s: %+v", stage.text, stage.subject, status.BuildingStatus)
		}
	}
}
