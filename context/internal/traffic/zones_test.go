package traffic

import (
	"fmt"
	"strings"
	"testing"
)

func ward(limit string, robots int) string {
	file := "version: 1\nsite: {size: [7, 4]}\nvisitors: {nurse: {radius: 0.2, speed: 1}}\nregions: {ward: {rect: [4, 0, 7, 4], " + limit + "}, hall: {rect: [0, 0, 2.5, 4]}}\nrobots:\n"
	orders := "simulation:\n  orders:\n"
	for i := range robots {
		file += fmt.Sprintf("  r%d: {start: [%d, %.1f]}\n", i, 1+i/5, 0.5+0.7*float64(i%5))
		orders += fmt.Sprintf("    - {robot: r%d, visit: ward, dwell: 15}\n    - {robot: r%[1]d, visit: hall}\n", i)
	}
	return file + orders
}

func TestARegionIsFilledToItsCapacityAndNoFurther(t *testing.T) {
	for _, robots := range []int{5, 10} { // The second are crowded.
		b, most := boardOf(t, ward("capacity: 2", robots), 1), 0
		for b.busy() && b.now < 900 {
			b.step(b.traffic.Tick(b.now))
			inside := 0
			for _, k := range b.tokens {
				if b.zones[0].Region.Contains(k.at) {
					inside++
				}
			}
			most = max(most, inside)
		}
		if most != 2 || b.busy() {
			t.Errorf("of %d robots at most %d were in it; some are not served: %t", robots, most, b.busy())
		}
	}
}

func TestAVisitorTakesUpARegionThatCountsVisitors(t *testing.T) {
	b := boardOf(t, ward("exclusive: true, counts_visitors: true", 1), 1)
	b.steady = true
	b.traffic.Sighted("nurse", []string{"ward"})
	if b.run(60); b.zones[0].Region.Contains(b.tokens[0].at) || !strings.Contains(b.tokens[0].grant.Why, "nurse is in ward") {
		t.Fatalf("it is at %v, and told %q", b.tokens[0].at, b.tokens[0].grant.Why)
	}
	b.traffic.Sighted("nurse", nil)
	if b.run(120); b.busy() {
		t.Errorf("it is still told %q", b.tokens[0].grant.Why)
	}
}
