package site

import (
	"errors"
	"math"
)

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
