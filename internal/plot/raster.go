package plot

import (
	"image"
	"image/color"
	"math"

	"github.com/hedgefleet/hedge/site"
)

// Raster draws a site's walls and keep-out areas in square cells, with at most so
// many to a side. The picture's lower left corner is that of the bounds that it returns.
func Raster(s *site.Site, mostCells int) (picture *image.Paletted, bounds site.Rect) {
	const finest, border = 0.025, 0.1 // metres
	const free, keptOut, solid = 0, 1, 2
	bounds = s.Bounds().Grow(border)
	size := bounds.Max.Sub(bounds.Min)
	side := max(finest, max(size.X, size.Y)/float64(mostCells))
	columns, rows := int(math.Ceil(size.X/side)), int(math.Ceil(size.Y/side))
	bounds.Max = bounds.Min.Add(site.Point{X: float64(columns), Y: float64(rows)}.Scale(side))
	picture = image.NewPaletted(image.Rect(0, 0, columns, rows), color.Palette{
		free: color.NRGBA{250, 250, 248, 255}, keptOut: color.NRGBA{205, 205, 210, 255}, solid: color.NRGBA{75, 80, 90, 255},
	})
	for row := range rows {
		for column := range columns {
			// A thin wall must show, though it may pass between the centres of two cells.
			switch p := bounds.Min.Add(site.Point{X: float64(column) + 0.5, Y: float64(row) + 0.5}.Scale(side)); {
			case s.Physical(p) < side/2:
				picture.SetColorIndex(column, rows-1-row, solid)
			case s.Clearance(p) < side/2:
				picture.SetColorIndex(column, rows-1-row, keptOut)
			}
		}
	}
	return picture, bounds
}
