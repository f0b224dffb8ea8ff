package site

import (
	"errors"
	"math"
)

// Reach is the distance at which clearance saturates, on both sides of a surface.
const Reach = 2.0

// field gives the exact signed distance to a surface. Each small tile lists
// the few edges that can be the nearest to some point of it.
type field struct {
	tiling
	tiles   []shortlist
	listed  []int32 // all the shortlists' edges
	edges   []edge
	isSolid func(Point) bool
}

type shortlist struct {
	start, end int32 // in field.listed
	sign       int8  // 1 if the tile is all free, -1 if all solid, 0 if an edge may cross it
}

func newField(floor Rect, edges []edge, isSolid func(Point) bool) (*field, error) {
	// Smaller tiles have shorter lists, but take longer to make.
	const finest, coarsest, tiles = 0.08, 0.25, 1 << 16
	over := floor.Grow(Reach)
	size := over.Max.Sub(over.Min)
	side := clamp(math.Sqrt(size.X*size.Y/tiles), finest, coarsest)
	if len(edges) <= 4 && size.Y > maxSide {
		side = Reach // a long road, with nothing in it to list
	}

	f := &field{tiling: newTiling(over, side), edges: edges, isSolid: isSolid}
	f.tiles = make([]shortlist, f.columns*f.rows)
	all := make([]int32, len(edges), 4*len(edges))
	for i := range all {
		all[i] = int32(i)
	}
	b := fieldBuilder{field: f, stack: all, most: spareListed + listedEach*(len(f.tiles)+len(edges))}
	if b.fill(0, 0, f.columns, f.rows, all); b.full() {
		return nil, errors.New("too many walls lie on top of one another")
	}
	return f, nil
}

// nearest returns the edge nearest to p and the signed distance to it, or nil
// and ±Reach.
func (f *field) nearest(p Point) (*edge, float64) {
	tile, ok := f.tile(p)
	if !ok {
		return nil, -Reach
	}
	list := f.tiles[tile]
	var nearest *edge
	least := Reach * Reach
	for _, i := range f.listed[list.start:list.end] {
		e := &f.edges[i]
		if v := e.offset(p); v.Dot(v) < least {
			nearest, least = e, v.Dot(v)
		}
	}
	if list.sign < 0 || list.sign == 0 && f.isSolid(p) {
		return nearest, -math.Sqrt(least)
	}
	return nearest, math.Sqrt(least)
}

func (f *field) away(p Point) (float64, Point) {
	switch e, d := f.nearest(p); {
	case e == nil:
		return d, Point{}
	case math.Abs(d) < hair:
		return d, e.along.left().Scale(-1)
	default:
		return d, e.offset(p).Scale(1 / d)
	}
}

// buried reports whether p is in a solid, without measuring how deep.
func (f *field) buried(p Point) bool {
	tile, ok := f.tile(p)
	return !ok || f.tiles[tile].sign < 0 || f.tiles[tile].sign == 0 && f.isSolid(p)
}
