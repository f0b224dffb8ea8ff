package site

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func randomShape(rng *rand.Rand, at Point) Shape {
	switch rng.IntN(3) {
	case 0:
		return Shape{Rect: &Rect{at, at.Add(pointIn(rng, *rect(0.1, 0.1, 2, 2)))}}
	case 1:
		return Shape{Circle: &Circle{at, 0.1 + rng.Float64()}}
	}
	star := make([]Point, 3+rng.IntN(8))
	for i := range star {
		star[i] = at.Add(Polar(0.2+2*rng.Float64(), 2*math.Pi*float64(i)/float64(len(star))))
	}
	if rng.IntN(2) == 0 {
		slices.Reverse(star)
	}
	return Shape{Polygon: star}
}

func TestDistanceAgreesWithWalkingTheOutline(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for range 500 {
		shape := randomShape(rng, Point{1, 2})
		p, outline := pointIn(rng, shape.Bounds().Grow(0.5)), shape.Outline()
		want, winding := math.Inf(1), 0.0
		for i, a := range outline {
			b := outline[(i+1)%len(outline)]
			winding += Wrap(b.Sub(p).Angle() - a.Sub(p).Angle())
			for k := range 500 {
				want = min(want, p.Dist(a.Lerp(b, float64(k)/500)))
			}
		}
		if math.Abs(winding) > math.Pi {
			want = -want
		}
		if got := shape.Distance(p); math.Abs(got-want) > 0.005 || shape.Contains(p) != (got < 0) {
			t.Fatalf("%v is %g from %v, want %g", p, got, outline, want)
		}
		if border := outline[0]; !shape.Contains(border) {
			t.Fatalf("%v lacks its own corner", outline)
		}
		checkGradient(t, p, shape.away, shape.Distance)
	}
}

func TestValidate(t *testing.T) {
	for want, shape := range map[string]Shape{
		"exactly one":        {Rect: rect(0, 0, 1, 1), Circle: &Circle{Radius: 1}},
		"rectangle is empty": {Rect: rect(0, 0, 0, 1)},
		"circle is empty":    {Circle: &Circle{}},
		"not a number":       {Rect: rect(0, 0, math.NaN(), 1)},
		"three different":    {Polygon: []Point{{0, 0}, {1, 1}, {0, 0}}},
		"one line":           {Polygon: []Point{{0, 0}, {1, 1}, {2, 2}}},
		"crosses itself":     {Polygon: []Point{{0, 0}, {1, 1}, {1, 0}, {0, 1}}},
		"1001 corners":       {Polygon: make([]Point, maxCorners+1)},
	} {
		if err := shape.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	closedU := Shape{Polygon: []Point{{0, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 0}}}
	if err := closedU.Validate(); err != nil || closedU.Distance(Point{1.5, 1.75}) != 0.5 {
		t.Errorf("a U that repeats its first corner: %v", err)
	}
}

func TestWrap(t *testing.T) {
	for angle, want := range map[float64]float64{1: 1, math.Pi: math.Pi, -math.Pi: math.Pi, 7: 7 - 2*math.Pi, -4: 2*math.Pi - 4} {
		if got := Wrap(angle); math.Abs(got-want) > 1e-12 {
			t.Errorf("Wrap(%g) = %g, want %g", angle, got, want)
		}
	}
}

func TestBarrierIsNegativeJustInsideItsAreas(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for range 20 {
		l := Layout{Size: &Point{3, 3}}
		for _, name := range []string{"a", "b", "c"} {
			l.Regions = append(l.Regions, Region{Name: name, Shape: randomShape(rng, pointIn(rng, *rect(1, 1, 2, 2)))})
		}
		s := mustNew(t, l)
		barrier := s.Barrier([]Area{{In: []string{"a"}, Out: []string{"b", "gone"}}, {In: []string{"b", "c"}}, {In: []string{"gone"}}})
		for range 200 {
			p := pointIn(rng, s.Bounds())
			in := func(name string) bool { return slices.Contains(s.RegionsAt(p), name) }
			if want := in("a") && !in("b") || in("b") && in("c"); (barrier.Distance(p) < 0) != want {
				t.Fatalf("the barrier is %g in %v", barrier.Distance(p), s.RegionsAt(p))
			}
			checkGradient(t, p, barrier.Away, barrier.Distance)
		}
		if none, all := (Barrier{}).Distance(Point{}), s.Barrier([]Area{{}}).Distance(Point{}); !math.IsInf(none, 1) || !math.IsInf(all, -1) {
			t.Fatalf("nowhere is %g and anywhere is %g", none, all)
		}
	}
}

func TestArea(t *testing.T) {
	a := Area{In: []string{"q1", "q3"}, Out: []string{"q2"}}
	if a.String() != "q1 & q3 & !q2" || (Area{}).String() != "anywhere" {
		t.Errorf("got %q and %q", a, Area{})
	}
	if !a.Equal(Area{In: []string{"q3", "q1"}, Out: a.Out}) || a.Equal(Area{In: a.In}) {
		t.Error("Equal must ignore order and nothing else")
	}
}
