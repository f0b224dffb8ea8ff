package sim_test

import (
	"context"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/sim"
)

func TestARunThatIsBehindTheTimeOfDayCatchesUpAndNeverPassesIt(t *testing.T) {
	f, err := fleetfile.Parse("fleet.yaml", []byte("{version: 1, site: {size: [4, 4]}, robots: {a: {start: [1, 1]}}}"))
	if err != nil {
		t.Fatal(err)
	}
	start := time.Now().Add(-3 * time.Second)
	s, err := sim.New(t.Context(), f, sim.Options{Start: start})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	for ticks, level := 1, 0; level < 5; ticks++ {
		if err := s.Step(ctx); err != nil {
			t.Fatalf("it has not caught up: %v", err)
		}
		s.AwaitTick(ctx)
		if lag := time.Since(start) - time.Duration(ticks)*events.Period; lag < 0 {
			t.Fatalf("it is %v ahead", -lag)
		} else if lag < events.Period {
			level++
		}
	}
}
