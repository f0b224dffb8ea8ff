package site

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestABarrierHasNoWallWhereRegionsAbut(t *testing.T) {
	west := Shape{Rect: rect(1, 1, 3, 3)}
	neither, besideIt := Area{Out: []string{"a", "b"}}, Area{In: []string{"a"}, Out: []string{"b"}}
	for name, c := range map[string]struct {
		b    Shape
		area Area
		want float64 // at (3, 2)
	}{
		"side by side":         {Shape{Rect: rect(3, 1, 5, 3)}, neither, 1},
		"along part of a side": {Shape{Rect: rect(3, 1.5, 5, 2.7)}, neither, 0.5},
		"a small gap":          {Shape{Rect: rect(3.05, 1, 5, 3)}, neither, 1},
		"a small overlap":      {Shape{Rect: rect(2.97, 1, 5, 3)}, neither, 1},
		"drawn by hand":        {Shape{Polygon: []Point{{2.98, 1}, {3.03, 3}, {5, 3}, {5, 1}}}, neither, 1},
		"a real gap":           {Shape{Rect: rect(3.2, 1, 5, 3)}, neither, 0},
		"a gap that widens":    {Shape{Polygon: []Point{{3, 1}, {5, 1}, {5, 3}, {3.12, 3}}}, neither, 0},
		"a way across a room":  {Shape{Rect: rect(1, 1.6, 3, 2.4)}, besideIt, 0.4},
		"in both of two":       {Shape{Rect: rect(3, 1, 5, 3)}, Area{In: []string{"a", "b"}}, math.Inf(1)},
	} {
		s := mustNew(t, Layout{Size: &Point{6, 4}, Regions: []Region{{Name: "a", Shape: west}, {Name: "b", Shape: c.b}}})
		if got := s.Barrier([]Area{c.area}).Distance(Point{3, 2}); got != c.want && !(math.Abs(got-c.want) < 1e-3) {
			t.Errorf("%s: the barrier is %g, want %g", name, got, c.want)
		}
	}
}

// Rectangles on a lattice share many sides, and brute force over its squares is exact.
func TestABarrierLiesBetweenZeroAndTheTrueDistance(t *testing.T) {
	const squares = 5
	rng := rand.New(rand.NewPCG(1, 5))
	for range 500 {
		l, area := Layout{Size: &Point{squares, squares}}, Area{}
		for _, name := range []string{"a", "b", "c", "d"} {
			x, y := rng.IntN(squares), rng.IntN(squares)
			box := rect(float64(x), float64(y), float64(x+1+rng.IntN(squares-x)), float64(y+1+rng.IntN(squares-y)))
			if l.Regions = append(l.Regions, Region{Name: name, Shape: Shape{Rect: box}}); rng.IntN(4) == 0 {
				area.In = append(area.In, name)
			} else {
				area.Out = append(area.Out, name)
			}
		}
		s := mustNew(t, l)
		var parts []Rect
		for x := -1.0; x <= squares; x++ {
			for y := -1.0; y <= squares; y++ {
				in := s.RegionsAt(Point{x + 0.5, y + 0.5})
				if subset(area.In, in) && len(in) == len(area.In) {
					parts = append(parts, *rect(x, y, x+1, y+1))
				}
			}
		}
		barrier := s.Barrier([]Area{area})
		for range 100 {
			p, truth := pointIn(rng, s.Bounds()), math.Inf(1)
			if rng.IntN(2) == 0 {
				p.X = math.Round(p.X) + 0.001
			}
			for _, part := range parts {
				truth = min(truth, part.Distance(p))
			}
			if got := barrier.Distance(p); (got < 0) != (truth < 0) || truth > 0 && (got > truth+1e-9 || len(parts) > 0 && got < min(truth, 0.5)/2) {
				t.Fatalf("%v in %v: at %v the barrier is %g and the distance %g", area, l.Regions, p, got, truth)
			}
		}
	}
}
