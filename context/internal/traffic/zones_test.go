package traffic

import (
	"fmt"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/internal/roadmap"
)

func ward(robots int) string {
	file := "version: 1\nsite: {size: [7, 4]}\nregions: {ward: {rect: [4, 0, 7, 4], capacity: 2}, hall: {rect: [0, 0, 2.5, 4]}}\nrobots:\n"
	orders := "simulation:\n  orders:\n"
	for i := range robots {
		file += fmt.Sprintf("  r%d: {start: [%d, %.1f]}\n", i, 1+i/5, 0.5+0.7*float64(i%5))
		orders += fmt.Sprintf("    - {robot: r%d, visit: ward, dwell: 15}\n    - {robot: r%[1]d, visit: hall}\n", i)
	}
	return file + orders
}

func TestARegionIsFilledToItsCapacityAndNoFurther(t *testing.T) {
	for _, robots := range []int{5, 10} { // The second are crowded.
		b, most := boardOf(t, ward(robots), 1), 0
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

func TestATrialThatIsUndoneGivesARobotItsSeatBack(t *testing.T) {
	b := boardOf(t, ward(2), 1)
	b.deliver(b.traffic.Tick(0))
	robots := b.traffic.state.Robots
	r := robots[slices.IndexFunc(robots, func(r *robot) bool { return r.Seats["ward"] == 1 })]
	for _, other := range slices.Clone(robots) {
		if other != r {
			b.traffic.Remove(other.Name) // So the first seat is free, and would be picked.
		}
	}
	c := b.traffic.newClearing(r)
	for range 2 { // The first search takes its route out of the zone, and the second picks a seat.
		w, ok := c.find(query{robot: r, terrain: r.terrain(), finish: func(roadmap.Node) float64 { return 0 }, bound: forever})
		if !ok {
			t.Fatal("it cannot stop short")
		}
		c.try(w)
	}
	during := r.Seats["ward"]
	if c.undo(); during != 0 || r.Seats["ward"] != 1 {
		t.Errorf("it has seat %d in the trial, and %d after", during, r.Seats["ward"])
	}
}
