package sim_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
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
