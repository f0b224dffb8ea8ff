package site

import "math"

// Cast returns the distance from a point, along a unit direction, to the first
// solid surface, or limit if there is none so near. It is 0 from inside a
// solid. Keep-out areas are not physical, and are not hit.
func (s *Site) Cast(from, dir Point, limit float64) float64 {
	if s.physical.buried(from) {
		return 0
	}
	tiles := &s.surface
	column, row := tiles.nearest(from)
	corner := tiles.corner(column, row)
	x, y := newStride(from.X-corner.X, dir.X, tiles.side), newStride(from.Y-corner.Y, dir.Y, tiles.side)
	for {
		for _, i := range tiles.in(column, row) {
			limit = s.physical.edges[i].hit(from, dir, limit)
		}
		leaves := y.next
		if x.next < y.next {
			leaves, x.next, column = x.next, x.next+x.every, column+x.step
		} else {
			y.next, row = y.next+y.every, row+y.step
		}
		if leaves >= limit || uint(column) >= uint(tiles.columns) || uint(row) >= uint(tiles.rows) {
			return limit
		}
	}
}

// stride is a ray's progress through the tiles along one axis.
type stride struct {
	next, every float64 // the distance along the ray to the next border, and between borders
	step        int
}

func newStride(within, speed, side float64) stride {
	switch {
	case speed > 0:
		return stride{(side - within) / speed, side / speed, 1}
	case speed < 0:
		return stride{-within / speed, -side / speed, -1}
	default:
		return stride{math.Inf(1), 0, 1}
	}
}

// hit returns where a ray enters the solid through e, or limit if that is nearer.
func (e *edge) hit(from, dir Point, limit float64) float64 {
	facing := e.along.Cross(dir)
	if facing <= 0 {
		return limit
	}
	// The edge is a hair longer at each end, so that no ray slips through a corner.
	v := from.Sub(e.from)
	if along := v.Cross(dir); along < -hair*facing || along > (e.length+hair)*facing {
		return limit
	}
	if d := v.Cross(e.along) / facing; d > -hair && d < limit {
		return max(d, 0)
	}
	return limit
}
