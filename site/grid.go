package site

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Cell is what a map says of one square of the floor.
type Cell uint8

// Event logs keep these values.
const (
	Free Cell = iota
	Occupied
	Unknown
)

// Grid is a map of square cells.
type Grid struct {
	Width, Height int
	Resolution    float64 // the side of a cell
	Origin        Pose    // the outer corner of cell (0, 0), and the direction of the rows
	Cells         []Cell  // row by row, from the lowest

	// Unmapped is how many free cells the map's file marks as never seen. JSON does not keep it.
	Unmapped int
}

// At returns a cell; all outside the grid are [Unknown].
func (g *Grid) At(column, row int) Cell {
	if column < 0 || column >= g.Width || row < 0 || row >= g.Height {
		return Unknown
	}
	return g.Cells[row*g.Width+column]
}

// Counts returns the number of cells of each kind.
func (g *Grid) Counts() (free, occupied, unknown int) {
	for _, cell := range g.Cells {
		switch cell {
		case Free:
			free++
		case Occupied:
			occupied++
		default:
			unknown++
		}
	}
	return free, occupied, unknown
}

// Bounds returns the least rectangle that holds the grid, however it is turned.
func (g *Grid) Bounds() Rect {
	p := place(g)
	return boundsOf(p.corner(0, 0), p.corner(g.Width, 0), p.corner(0, g.Height), p.corner(g.Width, g.Height))
}

// Validate says what, if anything, makes the grid unusable.
func (g *Grid) Validate() error {
	if err := g.validatePlace(len(g.Cells)); err != nil {
		return err
	}
	if slices.Max(g.Cells) > Unknown {
		return errors.New("a cell of the map is not free, occupied or unknown")
	}
	return nil
}

// validatePlace checks where the grid lies, and that so many cells fill it.
func (g *Grid) validatePlace(cells int) error {
	if err := checkGridSize(g.Width, g.Height); err != nil {
		return err
	}
	switch {
	case math.IsNaN(g.Resolution) || g.Resolution < minResolution || g.Resolution > maxResolution:
		return fmt.Errorf("the map's cells are %g m wide, which is not between %g and %d m", g.Resolution, minResolution, maxResolution)
	case !g.Origin.Point().inRange() || math.IsNaN(g.Origin.Yaw) || math.IsInf(g.Origin.Yaw, 0):
		return fmt.Errorf("the map's origin: %w", errOutOfRange)
	case cells != g.Width*g.Height:
		return fmt.Errorf("the map's cells do not fill its %d x %d exactly", g.Width, g.Height)
	}
	return nil
}

func checkGridSize(width, height int) error {
	if width < 1 || height < 1 || width > MaxCells/height {
		return fmt.Errorf("the map has %d x %d cells, which is not between 1 and %d", width, height, MaxCells)
	}
	return nil
}

// placedGrid converts between a grid's cells and the floor.
type placedGrid struct {
	*Grid
	along Point // the unit vector along a row
}

func place(g *Grid) placedGrid { return placedGrid{g, Polar(1, g.Origin.Yaw)} }

func (g placedGrid) corner(column, row int) Point {
	cells := g.along.Scale(float64(column)).Add(g.along.left().Scale(float64(row)))
	return g.Origin.Point().Add(cells.Scale(g.Resolution))
}

func (g placedGrid) under(p Point) Cell {
	if i, ok := g.cellAt(p); ok {
		return g.Cells[i]
	}
	return Unknown
}

// cellAt numbers the cell under p, if there is one.
func (g placedGrid) cellAt(p Point) (int, bool) {
	v := p.Sub(g.Origin.Point())
	x, y := g.along.Dot(v)/g.Resolution, g.along.Cross(v)/g.Resolution
	if x >= 0 && y >= 0 && x < float64(g.Width) && y < float64(g.Height) {
		return int(y)*g.Width + int(x), true
	}
	return 0, false
}
