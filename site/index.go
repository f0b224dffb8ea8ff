package site

import (
	"iter"
	"math"
)

// tiling divides a rectangle into square tiles, numbered row by row.
type tiling struct {
	origin         Point
	side, perMetre float64
	columns, rows  int
}

func newTiling(r Rect, side float64) tiling {
	size := r.Max.Sub(r.Min)
	return tiling{r.Min, side, 1 / side, int(size.X/side) + 1, int(size.Y/side) + 1}
}

// tile returns the number of the tile under p, if there is one.
func (t *tiling) tile(p Point) (int, bool) {
	x, y := (p.X-t.origin.X)*t.perMetre, (p.Y-t.origin.Y)*t.perMetre
	if x >= 0 && y >= 0 && x < float64(t.columns) && y < float64(t.rows) {
		return int(y)*t.columns + int(x), true
	}
	return 0, false
}

// nearest returns the column and row of the tile nearest to p.
func (t *tiling) nearest(p Point) (column, row int) {
	v := p.Sub(t.origin).Scale(t.perMetre)
	return int(clamp(v.X, 0, float64(t.columns-1))), int(clamp(v.Y, 0, float64(t.rows-1)))
}

func (t *tiling) corner(column, row int) Point {
	return t.origin.Add(Point{float64(column), float64(row)}.Scale(t.side))
}

// touching yields the tiles nearest to the points of r.
func (t *tiling) touching(r Rect) iter.Seq[int] {
	return func(yield func(int) bool) {
		x0, y0 := t.nearest(r.Min)
		x1, y1 := t.nearest(r.Max)
		for y := y0; y <= y1; y++ {
			for x := x0; x <= x1; x++ {
				if !yield(y*t.columns + x) {
					return
				}
			}
		}
	}
}

// index lists, for each tile, the items whose bounding boxes touch it.
type index struct {
	tiling
	starts []int32 // of each tile's list in items
	items  []int32
}

// newIndex files boxes under tiles of the usual side, or under larger ones if
// the boxes are so many and so big that the lists would be too long.
func newIndex(over Rect, boxes []Rect) index {
	const spareEntries = 1 << 22
	side := indexTile
	for entries(over, side, boxes) > float64(4*len(boxes)+spareEntries) {
		side *= 2
	}
	x := index{tiling: newTiling(over, side)}
	x.starts = make([]int32, x.columns*x.rows+1)
	for _, box := range boxes {
		for tile := range x.touching(box.Grow(hair)) {
			x.starts[tile]++
		}
	}
	for tile := 1; tile < len(x.starts); tile++ {
		x.starts[tile] += x.starts[tile-1]
	}
	// Each list fills from its end, which leaves starts as its name says.
	x.items = make([]int32, x.starts[len(x.starts)-1])
	for item := len(boxes) - 1; item >= 0; item-- {
		for tile := range x.touching(boxes[item].Grow(hair)) {
			x.starts[tile]--
			x.items[x.starts[tile]] = int32(item)
		}
	}
	return x
}

// entries estimates the length of an index's lists together.
func entries(over Rect, side float64, boxes []Rect) float64 {
	most, sum := over.Max.Sub(over.Min), 0.0
	for _, box := range boxes {
		size := box.Max.Sub(box.Min)
		sum += (math.Min(size.X, most.X)/side + 1) * (math.Min(size.Y, most.Y)/side + 1)
	}
	return sum
}

// in returns a tile's items in rising order.
func (x *index) in(column, row int) []int32 {
	tile := row*x.columns + column
	return x.items[x.starts[tile]:x.starts[tile+1]]
}

// around returns items that include all whose boxes hold p, in rising order.
func (x *index) around(p Point) []int32 {
	if !p.inRange() {
		return nil
	}
	return x.in(x.nearest(p))
}
