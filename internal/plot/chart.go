package plot

import (
	"image/color"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hedgefleet/hedge/site"
)

// Pen is a way to draw on a [Chart].
type Pen struct {
	Colour int // counts through the palette from 0; or [Grey] or [Red]
	Dashed bool
}

// The colours of a [Pen] that are not in the palette.
const (
	Grey = -1
	Red  = -2
)

func (pen Pen) colour() color.NRGBA {
	switch pen.Colour {
	case Grey:
		return muted
	case Red:
		return red
	}
	return lineColour(pen.Colour)
}

func (pen Pen) style() draw.LineStyle {
	if pen.Dashed {
		return draw.LineStyle{Color: pen.colour(), Width: 0.9, Dashes: dashed}
	}
	return stroke(pen.colour(), 1.4)
}

// Chart is a panel for other data than a recording's, in the same style. What is drawn
// with a label goes in the key.
type Chart struct{ *Panel }

// NewChart makes an empty chart that shows a part of the plane.
func NewChart(heading, xLabel, yLabel string, shown site.Rect) Chart {
	p := newPanel(heading, xLabel, yLabel)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = shown.Min.X, shown.Max.X, shown.Min.Y, shown.Max.Y
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks(6), roundTicks(4)
	return Chart{p}
}

// ToScale makes a unit as long on both axes.
func (c Chart) ToScale() { c.toScale = true }

func (c Chart) paint(do func(view)) {
	c.Add(layer(func(canvas draw.Canvas, p *gonum.Plot) { do(view{Canvas: canvas, plot: p}) }))
}

// Line joins points.
func (c Chart) Line(label string, pen Pen, points ...site.Point) {
	c.paint(func(v view) { v.StrokeLines(pen.style(), v.ClipLinesXY(v.points(points))...) })
	if label != "" {
		c.explainLine(label, pen.style())
	}
}

// Dots marks points.
func (c Chart) Dots(label string, pen Pen, points ...site.Point) {
	mark := func(canvas draw.Canvas, at vg.Point) { dot(canvas, at, 2.2, fade(pen.colour(), 0.8)) }
	c.paint(func(v view) {
		for _, at := range v.points(points) {
			if v.Contains(at) {
				mark(v.Canvas, at)
			}
		}
	})
	if label != "" {
		c.key = append(c.key, keyEntry{label, mark})
	}
}

// Fill paints a polygon.
func (c Chart) Fill(label string, pen Pen, corners ...site.Point) {
	c.paint(func(v view) { v.FillPolygon(pen.colour(), v.ClipPolygonXY(v.points(corners))) })
	if label != "" {
		c.explainArea(label, pen.colour())
	}
}

// Ground paints a polygon palely, to draw over.
func (c Chart) Ground(corners ...site.Point) {
	c.paint(func(v view) { v.FillPolygon(faint, v.ClipPolygonXY(v.points(corners))) })
}

// Grid lays panels out from left to right, in rows of equal height.
func Grid(width, height vg.Length, columns int, panels ...*Panel) Figure {
	const margin, gap = 12, 12
	tiles := draw.Tiles{
		Cols: columns, Rows: (len(panels) + columns - 1) / columns, PadX: 1.5 * gap, PadY: gap,
		PadLeft: margin, PadRight: margin, PadTop: margin, PadBottom: margin,
	}
	return Figure{Width: width, Height: height, Draw: func(c draw.Canvas) {
		for i, p := range panels {
			p.Draw(tiles.At(c, i%columns, i/columns))
		}
	}}
}

// Stack puts figures below one another.
func Stack(figures ...Figure) Figure {
	var whole Figure
	for _, f := range figures {
		whole.Width, whole.Height = max(whole.Width, f.Width), whole.Height+f.Height
	}
	whole.Draw = func(c draw.Canvas) {
		for _, f := range figures {
			f.Draw(draw.Crop(c, 0, f.Width-c.Size().X, c.Size().Y-f.Height, 0))
			c.Max.Y -= f.Height
		}
	}
	return whole
}
