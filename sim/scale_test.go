package sim_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/sim"
)

// hall has 9 m² and a pillar for each robot. Each is sent to another's square, at most 8 m off in x and y.
func hall(robots int) string {
	const pitch = 3
	side, random := int(math.Ceil(math.Sqrt(float64(robots)))), rand.New(rand.NewPCG(1, 1))
	var walls, regions, starts, orders strings.Builder
	for i := range robots {
		x, y := i%side*pitch, i/side*pitch
		near := func(v int) float64 {
			return float64(min(max(v+pitch*(random.IntN(5)-2), 0), (side-1)*pitch)) + 1.8 + 0.6*random.Float64()
		}
		fmt.Fprintf(&walls, "    - [%d, %d, %d, %d]\n", x, y, x+1, y+1)
		fmt.Fprintf(&regions, "  g%d: {circle: [%.2f, %.2f, 0.25]}\n", i, near(x), near(y))
		fmt.Fprintf(&starts, "  r%d: {start: [%d.5, %d.5]}\n", i, x+1, y+1)
		fmt.Fprintf(&orders, "    - {at: 0, robot: r%d, visit: g%d, dwell: 1}\n", i, i)
	}
	return fmt.Sprintf("version: 1\nsite:\n  size: [%d, %[1]d]\n  walls:\n%sregions:\n%srobots:\n%ssimulation:\n  duration: 20\n  orders:\n%s",
		side*pitch, &walls, &regions, &starts, &orders)
}

// BenchmarkFleetSize runs the first 20 s of fleets of one density. agent-µs is one agent's tick;
// total-µs is the wall time of everything, broker, context service and physics too, for each robot and tick.
func BenchmarkFleetSize(b *testing.B) {
	for _, robots := range []int{10, 30, 100, 300} {
		b.Run(fmt.Sprint(robots), func(b *testing.B) {
			f := parse(b, hall(robots))
			var o outcome
			for b.Loop() {
				o = run(b, f, sim.Options{})
			}
			if len(o.Collisions) > 0 {
				b.Fatal(o.Collisions)
			}
			each := b.Elapsed() / time.Duration(b.N)
			b.ReportMetric(1000*o.Ticks.Mean, "agent-µs")
			b.ReportMetric(float64(each.Microseconds())/float64(o.Ticks.Count), "total-µs")
			b.ReportMetric(o.Seconds/each.Seconds(), "x-real-time")
		})
	}
}
