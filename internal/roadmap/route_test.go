package roadmap

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/hedgefleet/hedge/site"
)

func into(m *Roadmap, shape site.Shape) func(Node) bool {
	return func(n Node) bool { return shape.Contains(m.Point(n)) }
}

func length(corners []site.Point) (sum float64) {
	for i := 1; i < len(corners); i++ {
		sum += corners[i-1].Dist(corners[i])
	}
	return sum
}

// distance is the length of the route into a shape, as far as its border.
func distance(m *Roadmap, from site.Point, to site.Shape) float64 {
	route, ok := m.Route(from, into(m, to), nil)
	if !ok {
		return math.Inf(1)
	}
	return max(0, length(route)+to.Distance(route[len(route)-1]))
}

// bellmanFord returns the cost of the cheapest way to every node.
func bellmanFord(m *Roadmap, start Node) []float64 {
	costs := slices.Repeat([]float64{math.Inf(1)}, m.Len())
	costs[start] = 0
	for changed := true; changed; {
		changed = false
		for n := range Node(m.Len()) {
			for _, next := range m.Neighbours(n) {
				if next == None {
					continue
				}
				if cost := costs[n] + m.Cost(next)*m.Point(n).Dist(m.Point(next)); cost < costs[next] {
					costs[next], changed = cost, true
				}
			}
		}
	}
	return costs
}

func TestRoutesAreCheapestAndClear(t *testing.T) {
	for seed := range uint64(8) {
		rng := rand.New(rand.NewPCG(seed, 1))
		m := build(t, cluttered(rng, 7))
		start := Node(rng.IntN(m.Len()))
		costs := bellmanFord(m, start)
		for range 25 {
			end := Node(rng.IntN(m.Len()))
			goal := func(n Node) bool { return n == end }
			route, ok := m.Route(m.Point(start), goal, nil)
			if ok == math.IsInf(costs[end], 1) {
				t.Fatalf("seed %d: found is %v for a cost of %g", seed, ok, costs[end])
			}
			if !ok {
				continue
			}
			nodes, cost := m.cheapest(start, goal, m.Cost), 0.0
			tightest := min(m.roomy, m.clearance(start))
			for i, n := range nodes[1:] {
				cost += m.Cost(n) * m.Point(n).Dist(m.Point(nodes[i]))
				tightest = min(tightest, leastClearance(m, m.Point(n), m.Point(nodes[i])))
			}
			if math.Abs(cost-costs[end]) > 1e-4 || length(route) > cost+1e-6 || route[0] != m.Point(start) || route[len(route)-1] != m.Point(end) {
				t.Fatalf("seed %d: %v costs %g, want %g", seed, route, cost, costs[end])
			}
			if c := leastClearance(m, route...); c < max(m.least-0.001, tightest-0.006) {
				t.Fatalf("seed %d: %v keeps %g, and the lattice %g", seed, route, c, tightest)
			}
		}
	}
}

func TestRouteIsStraightInTheOpenAndCentredInADoor(t *testing.T) {
	m := build(t, floor(10, 6, rect(5, 0, 5.2, 2.03), rect(5, 2.53, 5.2, 6), rect(7, 0, 7.2, 4)))
	if route, _ := m.Route(pt(0.52, 0.63), into(m, disc(pt(4, 5), 0.2)), nil); len(route) != 2 {
		t.Errorf("in the open: %v", route)
	}
	route, _ := m.Route(pt(1, 5), into(m, disc(pt(9, 1), 0.2)), nil)
	if c := leastClearance(m, route...); c < 0.24 || len(route) > 12 {
		t.Errorf("through the door: %v keeps %g", route, c)
	}
	if c := leastClearance(m, route[slices.IndexFunc(route, func(p site.Point) bool { return p.X > 6 }):]...); c < 0.28 {
		t.Errorf("after the door: %v keeps %g", route, c)
	}
}

func TestRouteKeepsOffDearGround(t *testing.T) {
	m := build(t, floor(6, 6))
	for _, price := range []float64{5, math.Inf(1)} {
		route, ok := m.Route(pt(0.5, 3), into(m, disc(pt(5.5, 3), 0.1)), func(n Node) float64 {
			if m.Point(n).Dist(pt(3, 3)) < 1 {
				return price
			}
			return 1
		})
		if !ok || length(route) > 5.5 {
			t.Fatalf("at a toll of %g: %v", price, route)
		}
		for i := 1; i < len(route); i++ {
			for k := range 100 {
				if p := route[i-1].Lerp(route[i], float64(k)/100); p.Dist(pt(3, 3)) < 1-Step {
					t.Fatalf("at a toll of %g, %v passes %v", price, route, p)
				}
			}
		}
	}
	if route, ok := m.Route(pt(1, 1), into(m, disc(pt(5, 5), 0.1)), func(Node) float64 { return math.Inf(1) }); ok {
		t.Errorf("over shut ground: %v", route)
	}
}

func TestRoutesAreNearlyAsShortAsCanBe(t *testing.T) {
	m := build(t, floor(10, 6, rect(5, 0, 5.001, 4), rect(9, 0, 9.1, 6)))
	// Two tangents to a circle of 0.3 m round the wall's tip, and the arc between.
	roundTheWall := 2*math.Sqrt(18-0.09) + 0.3*(math.Pi/2+2*math.Asin(0.3/math.Sqrt(18))) - 0.3
	var wg sync.WaitGroup
	for to, want := range map[site.Point]float64{pt(2, 1.1): 0, pt(4, 5): math.Sqrt(20) - 0.3, pt(8, 1): roundTheWall, pt(9.6, 1): math.Inf(1)} {
		wg.Go(func() {
			if got := distance(m, pt(2, 1), disc(to, 0.3)); got < want-0.005 || got > want*1.03 {
				t.Errorf("to %v: got %g, want %g", to, got, want)
			}
		})
	}
	wg.Wait()
}

func BenchmarkRoadmap(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	l := cluttered(rng, 30)
	var names []string
	for i := range 200 {
		names = append(names, string(rune('A'+i)))
		l.Regions = append(l.Regions, site.Region{Name: names[i], Shape: disc(pt(30*rng.Float64(), 30*rng.Float64()), 0.25)})
	}
	m, small := build(b, l), build(b, floor(5, 5))
	partition, from, to := m.Partition(names), m.Point(m.Nearest(pt(1, 1))), disc(pt(28, 28), 1)
	run := func(name string, f func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f()
			}
		})
	}
	run("New5m", func() { New(small.site, fit) })
	run("New30m", func() { New(m.site, fit) })
	run("Route40m", func() { m.Route(from, into(m, to), nil) })
	run("InTheWay", func() { m.InTheWay(Node(rng.IntN(m.Len())), 0.5) })
	run("FirstPartition", func() { m.cutPieces() })
	run("Partition200", func() { m.Partition(names) })
	run("Locate", func() { partition.Locate(from, nil) })
}
