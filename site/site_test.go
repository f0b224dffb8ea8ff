package site

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func mustNew(t testing.TB, l Layout) *Site {
	t.Helper()
	s, err := New(l)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func rect(x0, y0, x1, y1 float64) *Rect { return &Rect{Point{x0, y0}, Point{x1, y1}} }

func pointIn(rng *rand.Rand, r Rect) Point {
	return Point{r.Min.X + rng.Float64()*(r.Max.X-r.Min.X), r.Min.Y + rng.Float64()*(r.Max.Y-r.Min.Y)}
}

func randomGrid(rng *rand.Rand) *Grid {
	g := &Grid{Width: 5 + rng.IntN(20), Height: 5 + rng.IntN(20), Resolution: []float64{0.03, 0.05, 0.25, 0.6, 1}[rng.IntN(5)]}
	g.Origin = Pose{rng.NormFloat64(), rng.NormFloat64(), float64(rng.IntN(2)) * rng.NormFloat64()}
	density := 0.3 * rng.Float64() * rng.Float64()
	g.Cells = make([]Cell, g.Width*g.Height)
	for i := range g.Cells {
		if rng.Float64() < density {
			g.Cells[i] = Occupied + Cell(rng.IntN(2))
		}
	}
	return g
}

func randomLayout(rng *rand.Rand) Layout {
	l := Layout{Grid: randomGrid(rng)}
	if rng.IntN(3) == 0 {
		l = Layout{Size: &Point{1 + 9*rng.Float64(), 1 + 9*rng.Float64()}}
	}
	if rng.IntN(2) == 0 {
		l.Keepout = randomGrid(rng)
	}
	for range rng.IntN(4) {
		corner := pointIn(rng, l.bounds())
		size := []Point{{0.002, 2}, {1, 0.01}, {0.5, 0.7}}[rng.IntN(3)]
		l.Walls = append(l.Walls, Rect{corner, corner.Add(size)})
	}
	return l
}

// bruteClearance measures p from every solid square. It is right only outside them.
func bruteClearance(l Layout, p Point) float64 {
	least := Reach
	measure := func(g *Grid, solid func(Cell) bool) (toBorder float64) {
		v := p.Sub(g.Origin.Point())
		local := Polar(v.Len(), v.Angle()-g.Origin.Yaw).Scale(1 / g.Resolution)
		for i, cell := range g.Cells {
			if x, y := float64(i%g.Width), float64(i/g.Width); solid(cell) {
				least = min(least, g.Resolution*rect(x, y, x+1, y+1).Distance(local))
			}
		}
		return -g.Resolution * rect(0, 0, float64(g.Width), float64(g.Height)).Distance(local)
	}
	if l.Keepout != nil {
		measure(l.Keepout, func(c Cell) bool { return c == Occupied })
	}
	for _, wall := range l.Walls {
		least = min(least, wall.Distance(p))
	}
	if l.Size != nil {
		return min(least, p.X, p.Y, l.Size.X-p.X, l.Size.Y-p.Y)
	}
	toBorder := measure(l.Grid, func(c Cell) bool { return c != Free })
	return min(least, toBorder)
}

func TestClearanceIsExactAndContinuous(t *testing.T) {
	for seed := range uint64(25) {
		rng := rand.New(rand.NewPCG(seed, 0))
		l := randomLayout(rng)
		s, unmasked := mustNew(t, l), l
		unmasked.Keepout = nil
		for range 1000 {
			p := pointIn(rng, s.Bounds().Grow(3*float64(rng.IntN(5)/4)))
			got := s.Clearance(p)
			for _, pair := range [][2]float64{{got, bruteClearance(l, p)}, {s.Physical(p), bruteClearance(unmasked, p)}} {
				if got, want := pair[0], pair[1]; want > 0 && math.Abs(got-want) > 1e-9 || want <= 0 && got > 0 {
					t.Fatalf("seed %d: clearance at %v is %g, want %g", seed, p, got, want)
				}
			}
			if q := p.Add(Polar(0.05, 7*rng.Float64())); s.Bounds().Grow(Reach-0.05).Contains(p) && math.Abs(s.Clearance(q)-got) > 0.05+1e-9 {
				t.Fatalf("seed %d: clearance jumps from %g at %v to %g at %v", seed, got, p, s.Clearance(q), q)
			}
			checkGradient(t, p, s.Away, s.Clearance)
		}
	}
}

func checkGradient(t *testing.T, p Point, away func(Point) (float64, Point), value func(Point) float64) {
	t.Helper()
	const h = 1e-8
	d, gradient := away(p)
	slope := func(step Point) float64 { return (value(p.Add(step)) - value(p.Sub(step))) / (2 * h) }
	if want := (Point{slope(Point{h, 0}), slope(Point{0, h})}); d != value(p) || gradient.Dist(want) > 1e-4 {
		t.Fatalf("at %v: %g with gradient %v, want %g with %v", p, d, gradient, value(p), want)
	}
}

func TestAwayOnASurfacePointsOut(t *testing.T) {
	s := mustNew(t, Layout{Size: &Point{5, 5}, Walls: []Rect{*rect(2, 2, 3, 3)}})
	for p, want := range map[Point]Point{{0, 1}: {1, 0}, {2.5, 3}: {0, 1}, {2, 2.5}: {-1, 0}} {
		if d, got := s.Away(p); d != 0 || got != want {
			t.Errorf("Away(%v) = %g, %v; want 0, %v", p, d, got, want)
		}
	}
}

func TestClearanceFallsSteadilyIntoARoundNoGoRegion(t *testing.T) {
	s := mustNew(t, Layout{Size: &Point{20, 20}, Regions: []Region{{Name: "pit", NoGo: true, Shape: Shape{Circle: &Circle{Point{10, 10}, 3.999}}}}})
	for x := 14.05; x > 13.95; x -= 0.001 {
		p := Point{x, 10}
		if d, way := s.Away(p); way.X < 0.9 || d > x-13.999 || s.Physical(p) != Reach {
			t.Fatalf("at %.3f the clearance is %.4f, and grows along %v", x, d, way)
		}
	}
	if n := testing.AllocsPerRun(10, func() { s.Clearance(Point{14.01, 10}) }); n != 0 {
		t.Errorf("%g allocations at the border", n)
	}
}

func TestCastAgreesWithCreepingAlongTheRay(t *testing.T) {
	for seed := range uint64(25) {
		rng := rand.New(rand.NewPCG(seed, 1))
		s := mustNew(t, randomLayout(rng))
		for i := range 400 {
			from, dir, limit := pointIn(rng, s.Bounds()), Polar(1, 7*rng.Float64()), 12*rng.Float64()
			if i < 40 {
				dir = []Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}[i%4]
			}
			want := 0.0
			for step := s.Physical(from); step > 1e-10 && want < limit; step = s.Physical(from.Add(dir.Scale(want))) {
				want += step
			}
			if got := s.Cast(from, dir, limit); math.Abs(got-min(want, limit)) > 1e-5 {
				t.Fatalf("seed %d: Cast(%v, %v, %g) = %g, want %g", seed, from, dir, limit, got, want)
			}
		}
	}
}

func TestNoRaySlipsBetweenCellsThatShareACorner(t *testing.T) {
	s := mustNew(t, Layout{Grid: &Grid{Width: 2, Height: 2, Resolution: 0.6, Cells: []Cell{Free, Occupied, Occupied, Free}}})
	if got := s.Cast(Point{0.3, 0.3}, Polar(1, math.Pi/4), 9); math.Abs(got-0.3*math.Sqrt2) > 1e-6 {
		t.Errorf("the ray went %g", got)
	}
}

func TestQueriesSurviveWildPoints(t *testing.T) {
	s := mustNew(t, Layout{Size: &Point{5, 5}, Regions: []Region{{Name: "a", Shape: Shape{Rect: rect(0, 0, 5, 5)}}}})
	for _, x := range []float64{math.NaN(), math.Inf(1), -1e300} {
		if p := (Point{x, 1}); s.Clearance(p) != -Reach || s.Cast(p, Point{1, 0}, 1) != 0 || s.RegionsAt(p) != nil {
			t.Errorf("%v is taken to be on the floor", p)
		}
		s.Cast(Point{1, 1}, Point{x, x}, math.Inf(1)) // must end
	}
}

func TestRegionsAtAgreesWithAskingEachRegion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	l := Layout{Size: &Point{10, 10}}
	around := l.bounds().Grow(2)
	for i := range 200 {
		l.Regions = append(l.Regions, Region{Name: fmt.Sprint("r", i), Shape: randomShape(rng, pointIn(rng, around))})
	}
	s := mustNew(t, l)
	for range 2000 {
		p := pointIn(rng, around)
		var want []string
		for _, region := range l.Regions {
			if region.Contains(p) {
				want = append(want, region.Name)
			}
		}
		slices.Sort(want)
		if got := s.RegionsAt(p); !slices.Equal(got, want) {
			t.Fatalf("RegionsAt(%v) = %v, want %v", p, got, want)
		}
	}
}

func TestNewRefuses(t *testing.T) {
	size, region := &Point{5, 5}, Region{Name: "a", Shape: Shape{Rect: rect(0, 0, 1, 1)}}
	speckled := &Grid{Width: 1101, Height: 1100, Resolution: 0.05, Cells: make([]Cell, 1101*1100)}
	for i := range speckled.Cells {
		speckled.Cells[i] = Cell(i % 2)
	}
	for want, l := range map[string]Layout{
		"either a size or a map": {},
		"above 0":                {Size: &Point{math.NaN(), 5}},
		"2000 m a side":          {Size: &Point{5000, 5}},
		"square metres":          {Size: &Point{1000, 1000}},
		"do not fill":            {Grid: &Grid{Width: 2, Height: 2, Resolution: 1}},
		"keep-out mask":          {Size: size, Keepout: &Grid{}},
		"speckled":               {Grid: speckled},
		"wall 1: the rect":       {Size: size, Walls: []Rect{*rect(2, 0, 1, 1)}},
		"10001 walls":            {Size: size, Walls: make([]Rect, maxWalls+1)},
		"on top of one another":  {Size: size, Walls: slices.Repeat([]Rect{*rect(1, 1, 2, 2)}, maxWalls)},
		"10001 regions":          {Size: size, Regions: make([]Region, maxRegions+1)},
		"two regions":            {Size: size, Regions: []Region{region, region}},
		`region "b": a shape`:    {Size: size, Regions: []Region{{Name: "b"}}},
	} {
		if _, err := New(l); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
