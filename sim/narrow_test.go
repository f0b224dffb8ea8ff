package sim_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim"
)

func TestCheckWarnsOfJustTheWaysThatARobotCannotTake(t *testing.T) {
	const slit = `version: 1
site: {size: [4, 2]}
regions:
  low: {rect: [1.5, 0, 2.2, %g]}
  high: {rect: [1.5, %g, 2.2, 2]}
  goal: {circle: [3, 1, 0.3]}
robots:
  bot: {start: [0.8, 1, 0], guarantee: "G !at(self, low) & G !at(self, high)"}
simulation: {duration: 20, orders: [{robot: bot, visit: goal}]}
`
	seen := map[bool]bool{}
	for _, way := range [][2]float64{{0.93, 1.07}, {0.91, 1.09}, {0.95, 1.15}, {0.94, 1.19}, {0.93, 1.23}} {
		f := parse(t, fmt.Sprintf(slit, way[0], way[1]))
		report, err := check.Fleet(f)
		if err != nil {
			t.Fatal(err)
		}
		warned := slices.ContainsFunc(report.Findings, func(found check.Finding) bool { return found.Kind == check.Narrow })
		if served := run(t, f, sim.Options{}).OK(); served == warned {
			t.Errorf("between %v: served %t, and check found %+v", way, served, report.Findings)
		}
		seen[warned] = true
	}
	if len(seen) < 2 {
		t.Errorf("the ways were all alike: %v", seen)
	}
}

// A gap under 8 cm is no cell. Crossing it does break the rule, but must not stop the robot.
func TestARobotThatMustStayInRegionsCrossesASmallGapBetweenThem(t *testing.T) {
	const gap = `version: 1
site: {size: [4, 2]}
regions:
  west: {rect: [0, 0.5, %g, 2]}
  east: {rect: [%g, 0.5, 4, 2]}
  goal: {circle: [3, 1, 0.3]}
robots:
  bot: {start: [%g, 1, 0], guarantee: "G (at(self, west) | at(self, east))"}
simulation: {duration: 15, orders: [{robot: bot, visit: goal}]}
`
	for name, c := range map[string]struct{ from, to, start float64 }{
		"a node just beyond it":  {1.93, 1.99, 1},
		"a node just before it":  {2.01, 2.08, 1},
		"a node in it":           {1.97, 2.03, 1},
		"the robot starts in it": {1.93, 1.99, 1.97},
	} {
		o := run(t, parse(t, fmt.Sprintf(gap, c.from, c.to, c.start)), sim.Options{})
		if o.Orders[0].Stage != events.Done || len(o.Broken) != 1 {
			t.Errorf("%s: after %.1f s, orders %+v, broken %+v", name, o.Seconds, o.Orders, o.Broken)
		}
	}
}
