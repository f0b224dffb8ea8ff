package service_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
)

func TestOnlyATrackerThatSaidItWasAliveIsMissed(t *testing.T) {
	const (
		sighting = `{"visitor": "guest", "at": [5, 1], "velocity": [0, 0]}`
		watching = `{"visitors": ["guest"]}`
	)
	r := newRig(t)
	s := r.start(service.Options{Floor: r.floor})
	for _, stage := range []struct {
		name, sighting, watching string
		presumed, alarm          bool
	}{
		{"a plain tracker sees a guest", sighting, "", true, false},
		{"it stops", "", "", false, false},
		{"it says that it is alive, and sees nobody", "", watching, false, false},
		{"it falls silent", "", "", true, true},
		{"it sends nonsense", "", `{}`, true, true},
		{"it is back", "", watching, false, false},
		{"it signs off", "", `{"visitors": []}`, false, false},
		{"it has gone", "", "", false, false},
	} {
		for range 8 {
			for subject, text := range map[string]string{events.Tile{X: 1}.SightingSubject("door"): stage.sighting, events.WatchingSubject("door"): stage.watching} {
				if text != "" {
					r.must(r.conn.NATS().Publish(subject, []byte(text)))
				}
			}
			r.say(robotA, atHome)
			r.must(r.beat(s))
		}
		status := s.Status()
		presumed := slices.ContainsFunc(status.Robots[0].Transition.Context, func(atom string) bool { return atom == "at(guest, far)" })
		alarm := slices.ContainsFunc(status.Alarms, func(a events.Alarm) bool { return a.Kind == events.AlarmTracker })
		if presumed != stage.presumed || alarm != stage.alarm {
			t.Errorf("%s: the context is %q, with alarms %+v", stage.name, status.Robots[0].Transition.Context, status.Alarms)
		}
	}
}

func TestATrackerWithAVisitorsNameNeitherSeesNorWatchesAnother(t *testing.T) {
	r := newRig(t)
	s := r.start(service.Options{Floor: r.parse(strings.Replace(twoRobots, "visitors: {", "visitors: {cart: {radius: 0.2, speed: 1}, ", 1))})
	r.must(r.conn.NATS().Publish(events.Tile{X: 1}.SightingSubject("cart"), []byte(`{"visitor": "guest", "at": [5, 1]}`)))
	r.must(r.conn.NATS().Publish(events.WatchingSubject("cart"), []byte(`{"visitors": ["cart", "guest"]}`)))
	r.must(r.beat(s))
	var sighted []string
	for _, e := range r.facts() {
		if fact, ok := e.Data.(events.Sighted); ok {
			sighted = append(sighted, fact.Visitor)
		}
	}
	if !slices.Equal(sighted, []string{"cart"}) {
		t.Errorf("the log has news of %q", sighted)
	}
}
