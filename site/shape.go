package site

import (
	"errors"
	"fmt"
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

var errOutOfRange = fmt.Errorf("a coordinate is not a number within %.0f m of the origin", maxCoordinate)

// boundsOf returns the least rectangle that holds the points.
func boundsOf(points ...Point) Rect {
	if len(points) == 0 {
		return Rect{}
	}
	r := Rect{points[0], points[0]}
	for _, p := range points[1:] {
		r = Rect{Point{min(r.Min.X, p.X), min(r.Min.Y, p.Y)}, Point{max(r.Max.X, p.X), max(r.Max.Y, p.Y)}}
	}
	return r
}

// Circle is a disc. Its JSON form is [x, y, r].
type Circle struct {
	Centre Point
	Radius float64
}

func (c Circle) away(p Point) (float64, Point) {
	out := p.Sub(c.Centre)
	d := out.Len()
	if d == 0 {
		return -c.Radius, Point{1, 0} // every way out is as good
	}
	return d - c.Radius, out.Scale(1 / d)
}

func (c Circle) validate() error {
	if !c.Centre.inRange() || c.Radius > maxCoordinate {
		return errOutOfRange
	}
	if c.Radius > 0 {
		return nil
	}
	return errors.New("the circle is empty: [x, y, r] needs r > 0")
}

// Shape is exactly one of a rectangle, a circle and a simple polygon, whose
// corners may run either way round.
type Shape struct {
	Rect    *Rect   `json:"rect,omitempty"`
	Circle  *Circle `json:"circle,omitempty"`
	Polygon []Point `json:"polygon,omitempty"`
}

// Distance returns the exact distance from p to the border, negative inside.
func (s Shape) Distance(p Point) float64 {
	d, _ := s.away(p)
	return d
}

func (s Shape) away(p Point) (float64, Point) {
	switch {
	case s.Rect != nil:
		return s.Rect.away(p)
	case s.Circle != nil:
		return s.Circle.away(p)
	default:
		return polygon(s.Polygon).away(p)
	}
}

// hair is a length that only rounding makes.
const hair = 1e-9

// Contains reports whether p is inside the shape or on its border.
func (s Shape) Contains(p Point) bool {
	if s.Rect != nil {
		return s.Rect.Contains(p)
	}
	return s.Distance(p) <= hair
}

// Bounds returns the least rectangle that holds the shape.
func (s Shape) Bounds() Rect {
	switch {
	case s.Rect != nil:
		return *s.Rect
	case s.Circle != nil:
		return boundsOf(s.Circle.Centre).Grow(s.Circle.Radius)
	default:
		return boundsOf(s.Polygon...)
	}
}

// Outline returns corners to draw the shape by; the last joins the first.
func (s Shape) Outline() []Point {
	switch {
	case s.Rect != nil:
		corners := s.Rect.corners()
		return corners[:]
	case s.Circle != nil:
		outline := make([]Point, 48)
		for i := range outline {
			outline[i] = s.Circle.Centre.Add(Polar(s.Circle.Radius, 2*math.Pi*float64(i)/float64(len(outline))))
		}
		return outline
	default:
		return s.Polygon
	}
}

// Validate says what, if anything, keeps s from being one shape with an inside.
func (s Shape) Validate() error {
	switch rect, circle, poly := s.Rect != nil, s.Circle != nil, s.Polygon != nil; {
	case rect && !circle && !poly:
		return s.Rect.validate()
	case circle && !rect && !poly:
		return s.Circle.validate()
	case poly && !rect && !circle:
		return polygon(s.Polygon).validate()
	default:
		return errors.New("a shape needs exactly one of rect, circle and polygon")
	}
}
