package site

import (
	"errors"
	"math"
)

// Rect is a rectangle with sides along the axes. Its JSON form is [x0, y0, x1, y1].
type Rect struct{ Min, Max Point }

// Contains reports whether p is inside r or on its border.
func (r Rect) Contains(p Point) bool {
	return r.Min.X <= p.X && p.X <= r.Max.X && r.Min.Y <= p.Y && p.Y <= r.Max.Y
}

// Grow returns r with each side moved outwards by margin.
func (r Rect) Grow(margin float64) Rect {
	return Rect{r.Min.Sub(Point{margin, margin}), r.Max.Add(Point{margin, margin})}
}

// Including returns the least rectangle that holds r and p.
func (r Rect) Including(p Point) Rect {
	return Rect{Point{min(r.Min.X, p.X), min(r.Min.Y, p.Y)}, Point{max(r.Max.X, p.X), max(r.Max.Y, p.Y)}}
}

// Distance returns the signed distance from p to the border of r.
func (r Rect) Distance(p Point) float64 {
	d, _ := r.away(p)
	return d
}

func (r Rect) away(p Point) (float64, Point) {
	dx, signX := beyond(p.X, r.Min.X, r.Max.X)
	dy, signY := beyond(p.Y, r.Min.Y, r.Max.Y)
	switch {
	case dx > 0 && dy > 0:
		d := math.Sqrt(dx*dx + dy*dy)
		return d, Point{signX * dx / d, signY * dy / d}
	case dx > dy:
		return dx, Point{signX, 0}
	default:
		return dy, Point{0, signY}
	}
}

// beyond returns the signed distance from x to an interval, and its slope.
func beyond(x, low, high float64) (distance, slope float64) {
	if low-x > x-high {
		return low - x, -1
	}
	return x - high, 1
}

// corners lists them anticlockwise.
func (r Rect) corners() [4]Point {
	return [4]Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
}

func (r Rect) validate() error {
	if !r.Min.inRange() || !r.Max.inRange() {
		return errOutOfRange
	}
	if r.Min.X >= r.Max.X || r.Min.Y >= r.Max.Y {
		return errors.New("the rectangle is empty: [x0, y0, x1, y1] needs x0 < x1 and y0 < y1")
	}
	return nil
}

// boundsOf returns the least rectangle that holds the points.
func boundsOf(points ...Point) Rect {
	if len(points) == 0 {
		return Rect{}
	}
	r := Rect{points[0], points[0]}
	for _, p := range points[1:] {
		r = r.Including(p)
	}
	return r
}
