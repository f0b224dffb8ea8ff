package sim_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim"
)

func TestRobotsOnASlowLinkAreSlowButWork(t *testing.T) {
	t.Parallel()
	for _, latency := range []int{2, 10} {
		o := run(t, parse(t, fmt.Sprintf(`version: 1
site: {size: [5, 3]}
regions: {shelf: {circle: [4, 1, 0.3]}}
robots: {a: {start: [1, 1]}, b: {start: [2, 2.3]}}
simulation: {duration: 300, latency: %d, orders: [{robot: a, visit: shelf}]}
`, latency)), sim.Options{})
		if !slices.ContainsFunc(o.facts, func(e events.Event) bool { p, _ := e.Data.(events.Progress); return p.Stage == events.Done }) {
			t.Errorf("with %d s of latency the order is not served", latency)
		}
		if slices.ContainsFunc(o.facts, func(e events.Event) bool { a, _ := e.Data.(events.Alarm); return a.Kind == events.AlarmDeaf }) {
			t.Errorf("with %d s of latency a robot is taken for deaf", latency)
		}
	}
}
