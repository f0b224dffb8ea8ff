package rmf

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/site"
)

// maxStrokes bounds the work of drawing a level, in cells painted and sides looked at.
const maxStrokes = 500_000_000

// canvas paints polygons onto a grid.
type canvas struct {
	*site.Grid
	strokes int
}

func newCanvas(level Level, over site.Rect) (*canvas, error) {
	const longest = 2000 // metres; a site may be no longer
	origin := over.Min.Round(resolution)
	size := over.Max.Sub(origin)
	if fits := size.X < longest && size.Y < longest && (size.X/resolution+1)*(size.Y/resolution+1) <= site.MaxCells; !fits {
		return nil, &input.Error{
			Problem: fmt.Sprintf("level %.40q is %.0f by %.0f m, and the limits are %d m a side and %.0f square metres",
				level.Name, size.X, size.Y, longest, site.MaxCells*resolution*resolution),
			Mend: "check its measurements and fiducials",
		}
	}
	g := &site.Grid{Width: int(size.X/resolution) + 1, Height: int(size.Y/resolution) + 1, Resolution: resolution, Origin: site.Pose{X: origin.X, Y: origin.Y}}
	g.Cells = slices.Repeat([]site.Cell{site.Unknown}, g.Width*g.Height)
	return &canvas{Grid: g}, nil
}

// fill paints the cells whose centres are in a polygon.
func (c *canvas) fill(polygon []site.Point, cell site.Cell) {
	c.eachRow(polygon, func(row int, outline []Segment) {
		xs := crossings(outline, float64(row)+0.5)
		for i := 1; i < len(xs); i += 2 {
			c.paint(row, math.Round(xs[i-1]), math.Round(xs[i]), cell)
		}
	})
}

// cover paints every cell that a convex polygon touches.
func (c *canvas) cover(polygon []site.Point, cell site.Cell) {
	c.eachRow(polygon, func(row int, outline []Segment) {
		low, high := float64(row), float64(row+1)
		xs := append(crossings(outline, low), crossings(outline, high)...)
		for _, side := range outline {
			if low <= side.From.Y && side.From.Y <= high {
				xs = append(xs, side.From.X)
			}
		}
		if len(xs) > 0 {
			c.paint(row, math.Floor(slices.Min(xs)), math.Ceil(slices.Max(xs)), cell)
		}
	})
}

// eachRow visits the rows that a polygon spans, with its outline in units of cells.
func (c *canvas) eachRow(polygon []site.Point, visit func(row int, outline []Segment)) {
	corners := make([]site.Point, len(polygon))
	for i, p := range polygon {
		corners[i] = p.Sub(c.Origin.Point()).Scale(1 / resolution).Round(1e-6)
	}
	bounds, outline := boundsOf(nil, corners), sides(corners)
	for row := clamp(math.Floor(bounds.Min.Y), c.Height); row < clamp(math.Ceil(bounds.Max.Y), c.Height) && c.strokes <= maxStrokes; row++ {
		c.strokes += len(outline)
		visit(row, outline)
	}
}

func (c *canvas) paint(row int, from, to float64, cell site.Cell) {
	for column, end := clamp(from, c.Width), clamp(to, c.Width); column < end; column++ {
		c.Cells[row*c.Width+column] = cell
		c.strokes++
	}
}

// clamp brings an index within 0 and most. NaN is 0.
func clamp(index float64, most int) int {
	if index > 0 {
		return int(min(index, float64(most)))
	}
	return 0
}

// crossings lists, from the left, where an outline crosses a height.
func crossings(outline []Segment, y float64) []float64 {
	var xs []float64
	for _, s := range outline {
		if (s.From.Y <= y) != (s.To.Y <= y) {
			xs = append(xs, s.From.X+(s.To.X-s.From.X)*(y-s.From.Y)/(s.To.Y-s.From.Y))
		}
	}
	slices.Sort(xs)
	return xs
}
