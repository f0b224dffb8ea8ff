package traffic

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var grids = flag.Int("grids", 25, "how many small grids to compare with exhaustive search")

// cell is a square of 0.6 m, which holds one robot.
type cell struct{ x, y int }

func (c cell) String() string {
	return fmt.Sprintf("%.1f, %.1f", 0.6*float64(c.x)+0.3, 0.6*float64(c.y)+0.3)
}

func (c cell) round() []cell {
	return []cell{{c.x + 1, c.y}, {c.x, c.y + 1}, {c.x - 1, c.y}, {c.x, c.y - 1}}
}

// gridFleet is the fleet file for robots that start in some cells, of which the first have a goal each.
func gridFleet(side int, free, starts, goals []cell) string {
	var walls []string
	for i := range side * side {
		if x, y := i%side, i/side; !slices.Contains(free, cell{x, y}) {
			walls = append(walls, fmt.Sprintf("[%.1f, %.1f, %.1f, %.1f]", 0.6*float64(x), 0.6*float64(y), 0.6*float64(x+1), 0.6*float64(y+1)))
		}
	}
	file := fmt.Sprintf("version: 1\nsite: {size: [%.1f, %[1]f], walls: [%s]}\nregions:\n", 0.6*float64(side), strings.Join(walls, ", "))
	orders := "simulation:\n  orders:\n"
	for i, goal := range goals {
		file += fmt.Sprintf("  g%d: {circle: [%v, 0.25]}\n", i, goal)
		orders += fmt.Sprintf("    - {robot: r%d, visit: g%[1]d, dwell: 1}\n", i)
	}
	file += "robots:\n"
	for i, start := range starts {
		file += fmt.Sprintf("  r%d: {start: [%v]}\n", i, start)
	}
	return file + orders
}

func someOf(random *rand.Rand, cells []cell, count int) []cell {
	var some []cell
	for _, i := range random.Perm(len(cells))[:count] {
		some = append(some, cells[i])
	}
	return some
}

// reachable tries every arrangement, to see whether one robot can get to a cell. Moves can be
// undone, so serving one robot makes no difference to whether another can be served.
func reachable(free, starts []cell, robot int, goal cell) bool {
	type arrangement struct{ own, taken int }
	first := arrangement{own: slices.Index(free, starts[robot])}
	for _, start := range starts {
		first.taken |= 1 << slices.Index(free, start)
	}
	seen := map[arrangement]bool{first: true}
	for queue := []arrangement{first}; len(queue) > 0; queue = queue[1:] {
		a := queue[0]
		if free[a.own] == goal {
			return true
		}
		for from := range free {
			for _, c := range free[from].round() {
				if to := slices.Index(free, c); to >= 0 && a.taken>>from&1 == 1 && a.taken>>to&1 == 0 {
					next := arrangement{a.own, a.taken ^ 1<<from ^ 1<<to}
					if from == a.own {
						next.own = to
					}
					if !seen[next] {
						seen[next], queue = true, append(queue, next)
					}
				}
			}
		}
	}
	return false
}

func TestEveryOrderThatCanBeServedOnASmallGridIs(t *testing.T) {
	const side = 4
	possible, impossible := 0, 0
	for seed := range uint64(*grids) {
		random := rand.New(rand.NewPCG(seed, 3))
		free := []cell{{random.IntN(side), random.IntN(side)}}
		for size := 5 + random.IntN(8); len(free) < size; {
			if c := free[random.IntN(len(free))].round()[random.IntN(4)]; min(c.x, c.y) >= 0 && max(c.x, c.y) < side && !slices.Contains(free, c) {
				free = append(free, c)
			}
		}
		count := max(2, len(free)*85/100-random.IntN(3))
		starts, goals := someOf(random, free, count), someOf(random, free, 1+random.IntN(count))
		var wanted []int
		for i, goal := range goals {
			if reachable(free, starts, i, goal) {
				wanted = append(wanted, i)
			}
		}
		possible, impossible = possible+len(wanted), impossible+len(goals)-len(wanted)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			b := boardOf(t, gridFleet(side, free, starts, goals), seed)
			b.steady = true
			for b.now < 1500 && slices.ContainsFunc(wanted, func(i int) bool { return len(b.tokens[i].orders) > 0 }) {
				b.step(b.traffic.Tick(b.now))
			}
			for _, i := range wanted {
				if k := b.tokens[i]; len(k.orders) > 0 {
					t.Errorf("%s is not served: %s\n%s", k.name, k.grant.Why, gridFleet(side, free, starts, goals))
				}
			}
		})
	}
	if t.Logf("%d orders could be served, and %d could not", possible, impossible); possible == 0 {
		t.Error("no order could be served")
	}
}

// packedRoom is a room of 25 cells with 21 robots, which needs both of the joint planners.
func packedRoom() string {
	var free []cell
	for i := range 25 {
		free = append(free, cell{i % 5, i / 5})
	}
	random := rand.New(rand.NewPCG(1, 4))
	return gridFleet(5, free, someOf(random, free, 21), someOf(random, free, 12))
}
