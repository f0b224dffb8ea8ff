package tally

import (
	"bytes"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/sim"
)

// The robot starts right at a slow door, and then calls a lift that is on the other level.
const upstairs = `version: 1
site:
  levels:
    G: {size: [5, 2]}
    L1: {size: [5, 2], walls: [[1.4, 0, 1.5, 0.5], [1.4, 1.5, 1.5, 2]]}
doors: {slow one: {level: L1, line: [1.45, 0.5, 1.45, 1.5], seconds: 8}}
lifts: {main: {rect: [3.6, 0.3, 5, 1.7], levels: [G, L1], seconds: 20}}
regions: {desk: {circle: [1, 1, 0.3]}}
robots: {ada: {level: L1, start: [0.8, 1, 0]}}
simulation: {duration: 150, orders: [{visit: desk}]}
`

func TestDoorsAndLiftsAreCauses(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	f, err := fleetfile.Parse("upstairs.yaml", []byte(upstairs))
	check(err)
	s, err := sim.New(t.Context(), f, sim.Options{Record: true})
	check(err)
	defer s.Close()
	var atLanding float64 // The robot truly stood there for so many seconds.
	for !s.Over() {
		check(s.Step(t.Context()))
		if r := s.World().Robots[0]; r.Level == "L1" && r.Pose.X > 1.5 && r.Pose.X < 3.6 && r.Moving == (events.Command{}) {
			atLanding += events.Period.Seconds()
		}
	}
	var log bytes.Buffer
	check(s.Finish(t.Context()))
	check(s.Export(t.Context(), &log))

	report, spent := read(t, events.Read("log", &log), Options{}).Report(), map[reason]float64{}
	for _, part := range report.Orders.Parts {
		spent[reason{part.Cause, part.For}] = part.Seconds
	}
	near(t, "the wait for the door", spent[reason{Door, "slow one"}], 7, 2)
	near(t, "the wait for the lift", spent[reason{Lift, "main"}], max(atLanding, 5), 1.5)
	near(t, "the ride", spent[reason{Riding, "main"}], 23, 1.5)
	if len(report.Waits) == 0 || report.Waits[0].Level != "L1" {
		t.Errorf("the longest wait is not on L1: %+v", report.Waits)
	}
}
