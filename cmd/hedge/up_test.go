package main

import (
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim"
)

func TestDemoKeepsItsRulesAndStaysLively(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates some minutes")
	}
	t.Parallel()
	const minutes = 4
	f, err := demo(minutes * time.Minute)
	if err != nil {
		t.Fatal(err)
	}
	var now time.Duration
	var hedged, yielded, walking bool
	driving := map[string]time.Duration{}
	s, err := sim.New(t.Context(), f, sim.Options{
		Observe: func(e events.Event) {
			switch d := e.Data.(type) {
			case events.Breach, events.Alarm:
				t.Errorf("at %s: %+v", now, d)
			case events.Grant:
				yielded = yielded || d.On != "" && now < 10*time.Second
			case events.Sighted:
				walking = now > (minutes-1)*time.Minute
			}
		},
		Decided: func(robot string, d events.Decision) {
			hedged = hedged || d.Game != nil && len(d.Game.Branches) > 1 && len(d.Game.Avoid) > 0 && now < 10*time.Second
			if d.Command.Speed > 0.1 && now > (minutes-1)*time.Minute {
				driving[robot] += events.Period
			}
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	for ; now < minutes*time.Minute; now += events.Period {
		if err := s.Step(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	if result := s.Result(); !result.OK() {
		t.Errorf("%+v", result)
	}
	if !hedged || !yielded {
		t.Errorf("in the first ten seconds: a robot hedged: %t; a robot gave way: %t", hedged, yielded)
	}
	for _, robot := range []string{"ada", "bo", "cy"} {
		if driving[robot] < 10*time.Second || !walking {
			t.Errorf("in the last minute %s drove for %s; the person moved: %t", robot, driving[robot], walking)
		}
	}
}
