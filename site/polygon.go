package site

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// polygon lists corners; the last joins the first, and may repeat it.
type polygon []Point

func (g polygon) away(p Point) (float64, Point) {
	if len(g) == 0 {
		return math.Inf(1), Point{}
	}
	var out, along Point // from the nearest side to p, and that side
	least, inside := math.Inf(1), false
	a := g[len(g)-1]
	for _, b := range g {
		if a == b {
			continue
		}
		side, v := b.Sub(a), p.Sub(a)
		if (a.Y > p.Y) != (b.Y > p.Y) && (side.Cross(v) > 0) == (side.Y > 0) {
			inside = !inside
		}
		v = v.Sub(side.Scale(clamp(v.Dot(side)/side.Dot(side), 0, 1)))
		if square := v.Dot(v); square < least {
			least, out, along = square, v, side
		}
		a = b
	}
	d := math.Sqrt(least)
	if inside {
		d = -d
	}
	if math.Abs(d) < hair {
		return d, along.left().Scale(-math.Copysign(1/along.Len(), g.area()))
	}
	return d, out.Scale(1 / d)
}

// area is positive if the corners run anticlockwise.
func (g polygon) area() float64 {
	twice := 0.0
	for i := 2; i < len(g); i++ {
		twice += g[i-1].Sub(g[0]).Cross(g[i].Sub(g[0]))
	}
	return twice / 2
}

func (g polygon) validate() error {
	if len(g) > maxCorners {
		return fmt.Errorf("the polygon has %d corners, and the limit is %d", len(g), maxCorners)
	}
	if slices.ContainsFunc(g, func(p Point) bool { return !p.inRange() }) {
		return errOutOfRange
	}
	g = slices.Compact(slices.Clone(g))
	if len(g) > 1 && g[0] == g[len(g)-1] {
		g = g[:len(g)-1]
	}
	n := len(g)
	if n < 3 {
		return errors.New("a polygon needs at least three different corners")
	}
	for i := range n {
		for j := i + 2; j < n && j-i < n-1; j++ {
			if meet(g[i], g[i+1], g[j], g[(j+1)%n]) {
				return fmt.Errorf("the polygon crosses itself: the sides from [%g, %g] and from [%g, %g] meet", g[i].X, g[i].Y, g[j].X, g[j].Y)
			}
		}
	}
	if math.Abs(g.area()) < hair {
		return errors.New("the polygon is empty: its corners lie on one line")
	}
	return nil
}

// meet reports whether the segments ab and cd share a point.
func meet(a, b, c, d Point) bool {
	ab, cd := b.Sub(a), d.Sub(c)
	if ab.Cross(c.Sub(a))*ab.Cross(d.Sub(a)) > 0 || cd.Cross(a.Sub(c))*cd.Cross(b.Sub(c)) > 0 {
		return false
	}
	r, s := boundsOf(a, b), boundsOf(c, d) // they may lie apart on one line
	return r.Min.X <= s.Max.X && s.Min.X <= r.Max.X && r.Min.Y <= s.Max.Y && s.Min.Y <= r.Max.Y
}
