package traffic

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/site"
)

var crowds = flag.Int("crowds", 4, "how many crowds of mixed bodies to run")

// mixedCrowd is two halls of 4 by 4 squares of 0.9 m, joined by two lanes that fit one robot and
// run one way each. A siding opens off each hall. Robots of three sizes fill a third to four fifths of
// the squares, and have two errands each. Every square can be reached from every other, so all can be served.
func mixedCrowd(seed uint64) string {
	const square = 0.9
	rows := []string{
		"#....###....#",
		"#....>>>.....",
		".....###....#",
		"#....<<<....#",
	}
	var walls []string
	var free []cell
	for y, row := range rows {
		for x, mark := range row {
			switch mark {
			case '#':
				walls = append(walls, fmt.Sprintf("[%.1f, %.1f, %.1f, %.1f]", square*float64(x), square*float64(y), square*float64(x+1), square*float64(y+1)))
			case '.':
				free = append(free, cell{x, y})
			}
		}
	}
	middle := func(c cell) string {
		return fmt.Sprintf("%.2f, %.2f", square*(float64(c.x)+0.5), square*(float64(c.y)+0.5))
	}
	regions := "  east: {rect: [4.5, 0.9, 7.2, 1.8], direction: 0}\n  west: {rect: [4.5, 2.7, 7.2, 3.6], direction: 3.14159}\n"
	for i, c := range free {
		regions += fmt.Sprintf("  g%d: {circle: [%s, 0.3]}\n", i, middle(c))
	}
	random := rand.New(rand.NewPCG(seed, 5))
	robots, orders := "", ""
	for i, start := range someOf(random, free, len(free)/3+random.IntN(len(free)/2)) {
		robots += fmt.Sprintf("  r%d: {model: %s, start: [%s]}\n", i, []string{"small", "medium", "large"}[random.IntN(3)], middle(start))
		for range 2 {
			orders += fmt.Sprintf("    - {robot: r%d, visit: g%d, dwell: 1}\n", i, random.IntN(len(free)))
		}
	}
	return fmt.Sprintf(`version: 1
site: {size: [11.7, 3.6], walls: [%s]}
models:
  small: {radius: 0.12, speed: 0.3, turn: 2, acceleration: 1}
  medium: {radius: 0.2, speed: 0.4, turn: 2, acceleration: 1}
  large: {radius: 0.3, speed: 0.3, turn: 1, acceleration: 0.5}
regions:
%srobots:
%ssimulation:
  orders:
%s`, strings.Join(walls, ", "), regions, robots, orders)
}

// checkDirections fails if a token is granted a way against one of mixedCrowd's lanes.
func (b *board) checkDirections() {
	for name, forward := range map[string]float64{"east": 1, "west": -1} {
		lane, _ := b.floor.Site.Region(name)
		for _, k := range b.tokens {
			var last site.Point
			for i, p := range k.granted() {
				if i > 0 && lane.Contains(last) && lane.Contains(p) && forward*(p.X-last.X) < -0.01 {
					b.Fatalf("%.1f s: %s is granted %v to %v, against the lane", b.now, k.name, last, p)
				}
				last = p
			}
		}
	}
}

func TestACrowdOfMixedBodiesKeepsToOneWayLanesAndIsServed(t *testing.T) {
	crowded := false
	for seed := range seeds(*crowds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			b := boardOf(t, mixedCrowd(seed), seed)
			b.steady = seed%2 == 0
			for b.busy() && b.now < 1200 {
				b.step(b.traffic.Tick(b.now))
				b.checkDirections()
				crowded = crowded || slices.ContainsFunc(b.traffic.state.Robots, (*robot).stepping)
			}
			t.Logf("%d robots took %.0f s", len(b.tokens), b.now)
			for _, k := range b.tokens {
				if len(k.orders) > 0 {
					t.Errorf("%s is at %v with %d orders: %s", k.name, k.at, len(k.orders), k.grant.Why)
				}
			}
		})
	}
	if !crowded {
		t.Error("no robot was ever moved as one of a crowd")
	}
}

func TestSmallRobotsInTheOpenAreNoCrowdForALargeOne(t *testing.T) {
	file := `version: 1
site: {size: [14, 14]}
models: {tug: {radius: 0.9, speed: 1, turn: 1, acceleration: 0.5}}
regions: {far: {circle: [12, 12, 0.5]}}
simulation: {orders: [{robot: tug, visit: far}]}
robots:
  tug: {model: tug, start: [2, 2]}
`
	for i := range 8 {
		file += fmt.Sprintf("  r%d: {start: [%d, 1]}\n", i, 5+i)
	}
	b := boardOf(t, file, 1)
	if b.step(b.traffic.Tick(0)); b.traffic.byName["tug"].Crowded || !b.traffic.byName["tug"].Arrives {
		t.Error("it was not given a whole route")
	}
}
