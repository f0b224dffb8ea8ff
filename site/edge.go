package site

import "fmt"

// edge is a straight piece of a solid's surface, with the solid on its left.
type edge struct {
	from, along Point // along is a unit vector
	length      float64
}

func newEdge(from, to Point) edge {
	length := from.Dist(to)
	if length == 0 { // a wall thinner than rounding
		return edge{from, Point{1, 0}, 0}
	}
	v := to.Sub(from)
	return edge{from, Point{v.X / length, v.Y / length}, length}
}

// offset returns the vector to p from the nearest point of the edge.
func (e *edge) offset(p Point) Point {
	x, y := p.X-e.from.X, p.Y-e.from.Y
	t := clamp(x*e.along.X+y*e.along.Y, 0, e.length)
	return Point{x - t*e.along.X, y - t*e.along.Y}
}

func (e *edge) at(along float64) Point { return e.from.Add(e.along.Scale(along)) }

func (e *edge) bounds() Rect { return boundsOf(e.from, e.at(e.length)) }

// edges outlines r as a solid.
func (r Rect) edges() []edge {
	c := r.corners()
	return []edge{newEdge(c[0], c[1]), newEdge(c[1], c[2]), newEdge(c[2], c[3]), newEdge(c[3], c[0])}
}

// solid is the shape as a field has it. Fields know only straight edges, so a circle
// becomes a polygon just round it.
func (s Shape) solid() Shape {
	if s.Circle == nil {
		return s
	}
	const overshoot = 1.003 // This makes the sides of the outline clear the circle.
	return Shape{Polygon: Shape{Circle: &Circle{s.Circle.Centre, overshoot * s.Circle.Radius}}.Outline()}
}

// sides outlines s so that its inside is on their left, or with a sign of -1 its outside.
func (s Shape) sides(sign float64) []edge {
	corners := s.Outline()
	reversed := polygon(corners).area()*sign < 0
	var sides []edge
	for i, from := range corners {
		to := corners[(i+1)%len(corners)]
		if reversed {
			from, to = to, from
		}
		if from != to {
			sides = append(sides, newEdge(from, to))
		}
	}
	return sides
}

// innerEdges outlines r as a hole in a solid.
func (r Rect) innerEdges() []edge {
	c := r.corners()
	return []edge{newEdge(c[1], c[0]), newEdge(c[2], c[1]), newEdge(c[3], c[2]), newEdge(c[0], c[3])}
}

// longestSlant caps the edges of a turned grid, in metres, because an index
// files an edge under every tile of its bounding box.
const longestSlant = 4

// edges outlines the cells of the kinds that are solid, joining the sides of
// neighbouring cells into one edge. Outside the grid all is Unknown.
func (g placedGrid) edges(solid [Unknown + 1]bool) ([]edge, error) {
	var edges []edge
	columns := make([]run, g.Width+1) // one up each line between cells
	for y := 0; y <= g.Height; y++ {
		var row run
		before := solid[Unknown]
		for x := 0; x <= g.Width; x++ {
			here, below := solid[g.At(x, y)], solid[g.At(x, y-1)]
			if side := sideOf(here, below); row.endsAt(x, side, g) {
				edges = row.add(edges, g.corner(row.start, y), g.corner(x, y))
				row = run{x, side}
			}
			if side, column := sideOf(before, here), &columns[x]; column.endsAt(y, side, g) {
				edges = column.add(edges, g.corner(x, column.start), g.corner(x, y))
				*column = run{y, side}
			}
			before = here
			if len(edges) > maxEdges {
				return nil, fmt.Errorf("the map is too speckled: its outline has more than %d straight pieces", maxEdges)
			}
		}
	}
	return edges, nil
}

// run is a stretch of a line between cells that has solid on the same side.
type run struct {
	start int
	side  int8 // 1 if only its left is solid, -1 if only its right, or else 0
}

func sideOf(left, right bool) int8 {
	switch {
	case left == right:
		return 0
	case left:
		return 1
	default:
		return -1
	}
}

func (r run) endsAt(at int, side int8, g placedGrid) bool {
	return side != r.side || side != 0 && g.Origin.Yaw != 0 && float64(at-r.start)*g.Resolution >= longestSlant
}

func (r run) add(edges []edge, start, end Point) []edge {
	switch r.side {
	case 1:
		return append(edges, newEdge(start, end))
	case -1:
		return append(edges, newEdge(end, start))
	default:
		return edges
	}
}
