package roadmap

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/site"
)

const radius = 0.17

func pt(x, y float64) site.Point { return site.Point{X: x, Y: y} }

func rect(x0, y0, x1, y1 float64) site.Rect { return site.Rect{Min: pt(x0, y0), Max: pt(x1, y1)} }

func disc(centre site.Point, r float64) site.Shape {
	return site.Shape{Circle: &site.Circle{Centre: centre, Radius: r}}
}

var fit = Fit{Radius: radius, WallMargin: 0.03, AreaMargin: 0.08}

func build(t testing.TB, l site.Layout) *Roadmap {
	t.Helper()
	s, err := site.New(l)
	if err != nil {
		t.Fatal(err)
	}
	return New(s, fit)
}

func floor(width, height float64, walls ...site.Rect) site.Layout {
	return site.Layout{Size: &site.Point{X: width, Y: height}, Walls: walls}
}

func cluttered(rng *rand.Rand, side float64) site.Layout {
	l := floor(side, side)
	for range int(side * side / 4) {
		x, y := side*rng.Float64(), side*rng.Float64()
		l.Walls = append(l.Walls, rect(x, y, x+0.01+rng.Float64(), y+0.01+rng.Float64()))
	}
	return l
}

// leastClearance samples a polyline every 2 mm.
func leastClearance(m *Roadmap, corners ...site.Point) float64 {
	least := math.Inf(1)
	for i := 1; i < len(corners); i++ {
		steps := math.Ceil(corners[i-1].Dist(corners[i])/0.002) + 1
		for k := 0.0; k <= steps; k++ {
			least = min(least, m.site.Clearance(corners[i-1].Lerp(corners[i], k/steps)))
		}
	}
	return least
}

func TestMovesAreSymmetricAndClear(t *testing.T) {
	m := build(t, cluttered(rand.New(rand.NewPCG(1, 0)), 6))
	for n := range Node(m.Len()) {
		if unitCost := m.Cost(n); unitCost < 1 || unitCost > 3.001 || math.Abs(m.clearance(n)-m.site.Clearance(m.Point(n))) > 1e-6 {
			t.Fatalf("%v has toll %g and clearance %g", m.Point(n), unitCost, m.clearance(n))
		}
		for d, next := range m.Neighbours(n) {
			if next != None && (m.Neighbours(next)[(d+4)%8] != n || leastClearance(m, m.Point(n), m.Point(next)) < m.least-0.0005) {
				t.Fatalf("the move from %v to %v is one-way or too tight", m.Point(n), m.Point(next))
			}
		}
	}
}

func TestAWayHalfAMetreWideIsOpenHoweverItLies(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for i := range 150 {
		origin := site.Pose{X: rng.Float64(), Y: rng.Float64(), Yaw: 7 * rng.Float64()}
		if i%3 == 0 {
			origin = site.Pose{X: float64(i) / 200, Y: float64(i) / 200, Yaw: float64(i%8) * math.Pi / 4}
		}
		// An L of cells, 2.5 m each way.
		grid := &site.Grid{Width: 5, Height: 5, Resolution: 0.5, Origin: origin, Cells: make([]site.Cell, 25)}
		for c := range grid.Cells {
			if c >= 5 && c%5 > 0 {
				grid.Cells[c] = site.Occupied
			}
		}
		at := func(x, y float64) site.Point {
			return origin.Point().Add(site.Polar(x, origin.Yaw)).Add(site.Polar(y, origin.Yaw+math.Pi/2))
		}
		m := build(t, site.Layout{Grid: grid})
		if d := distance(m, at(2.25, 0.25), disc(at(0.25, 2.25), 0.15)); d > 3.9 || d < 3.5 {
			t.Fatalf("with origin %v the way is %g long", origin, d)
		}
		if !m.InTheWay(m.Nearest(at(1.1, 0.25)), 0.5) {
			t.Fatalf("with origin %v a robot can be passed", origin)
		}
	}
}

func TestNearestStraightAndWithinAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	m := build(t, cluttered(rng, 6))
	for range 500 {
		p, q := pt(7*rng.Float64()-0.5, 7*rng.Float64()-0.5), pt(6*rng.Float64(), 6*rng.Float64())
		nearest, least := None, sight
		var within []Node
		box := site.Rect{Min: p, Max: q}
		for n := range Node(m.Len()) {
			if d := p.Dist(m.Point(n)); d < least && m.site.Cast(p, m.Point(n).Sub(p).Scale(1/d), d) == d {
				nearest, least = n, d
			}
			if box.Contains(m.Point(n)) {
				within = append(within, n)
			}
		}
		if got := m.Nearest(p); got != nearest {
			t.Fatalf("Nearest(%v) = %d, want %d", p, got, nearest)
		}
		if !slices.Equal(slices.Collect(m.Within(box)), within) {
			t.Fatalf("Within(%v) is wrong", box)
		}
		if c := leastClearance(m, p, q); m.Straight(p, q, c+0.002) || m.Straight(p, q, c-0.002) != (c > 0) && math.Abs(c) > 0.002 {
			t.Fatalf("Straight is wrong from %v to %v, which keeps %g", p, q, c)
		}
	}
	if m.Nearest(pt(math.NaN(), 1)) != None || m.Straight(pt(math.NaN(), 1), pt(1, 1), 0) {
		t.Error("NaN is on the floor")
	}
}

func TestKeepoutIsDrivenRoundButCanBeLeft(t *testing.T) {
	l := floor(5, 5)
	l.Keepout = &site.Grid{Width: 1, Height: 1, Resolution: 1, Origin: site.Pose{X: 2, Y: 2}, Cells: []site.Cell{site.Occupied}}
	m := build(t, l)
	if d := distance(m, pt(1, 2.5), disc(pt(4, 2.5), 0.1)); d < 3.3 {
		t.Errorf("the way past is only %g long", d)
	}
	if route, ok := m.Route(pt(2.1, 2.5), into(m, disc(pt(1, 2.5), 0.1)), nil); !ok {
		t.Errorf("no way out: %v", route)
	}
}

func TestInTheWay(t *testing.T) {
	// Two rooms, a corridor with a siding between them, a door and a dead end.
	m := build(t, floor(16, 4,
		rect(4, 0, 8, 1.7), rect(4, 2.3, 5.7, 4), rect(6.3, 2.3, 8, 4), rect(5.7, 3, 6.3, 4),
		rect(11, 0, 11.1, 1.7), rect(11, 2.3, 11.1, 4),
		rect(13, 0, 16, 1.7), rect(13, 2.3, 16, 4)))
	for place, c := range map[string]struct {
		at   site.Point
		want bool
	}{
		"the open": {pt(2, 2), false}, "by a wall": {pt(2, 0.3), false}, "a corner": {pt(0.3, 0.3), false},
		"near a corner": {pt(0.6, 0.6), false}, "a siding": {pt(6, 2.7), false}, "a dead end's tip": {pt(15.7, 2), false},
		"well before a mouth": {pt(3.1, 2), false},
		"a corridor":          {pt(5, 2), true}, "a mouth": {pt(3.7, 2), true}, "a junction": {pt(6, 2), true},
		"a door": {pt(11, 2), true}, "a dead end's neck": {pt(14, 2), true},
	} {
		if got := m.InTheWay(m.Nearest(c.at), 0.5); got != c.want {
			t.Errorf("%s: got %v", place, got)
		}
	}
}
