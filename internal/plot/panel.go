package plot

import (
	"image/color"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	headingHeight = 20
	keyLineHeight = 13
	axesHeight    = 32 // of the ticks and the label under a plot
)

// Panel is a plot with a heading above and a key below. Its axes can be changed, and more
// can be added to it, as with any gonum plot.
type Panel struct {
	*gonum.Plot
	Heading string

	key     []keyEntry
	toScale bool      // a metre is as long on both axes
	indent  vg.Length // the least room left of the data, so that panels above each other line up
}

type keyEntry struct {
	label string
	mark  func(c draw.Canvas, centre vg.Point)
}

// layer draws a part of a panel.
type layer func(c draw.Canvas, p *gonum.Plot)

func (l layer) Plot(c draw.Canvas, p *gonum.Plot) { l(c, p) }

func newPanel(heading, xLabel, yLabel string) *Panel {
	p := gonum.New()
	p.BackgroundColor = nil
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*gonum.Axis{&p.X, &p.Y} {
		axis.Padding, axis.LineStyle = 0, stroke(muted, 0.5)
		axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = lettering(9, muted).Font, muted
		axis.Tick.Label.Font, axis.Tick.Label.Color = lettering(8, muted).Font, muted
		axis.Tick.LineStyle, axis.Tick.Length, axis.Tick.Marker = stroke(muted, 0.5), 3, roundTicks(8)
	}
	return &Panel{Plot: p, Heading: heading}
}

// newTimePanel has the run's time along it.
func (r *Recording) newTimePanel(heading string) *Panel {
	p := newPanel(heading, "time (s)", "")
	p.X.Min, p.X.Max, p.indent = 0, max(r.now, 1), 24
	for _, row := range r.rows {
		p.indent = max(p.indent, min(rowLabelWidth, p.Y.Tick.Label.Width(row.label))+8)
	}
	p.Add(layer(func(c draw.Canvas, p *gonum.Plot) {
		x, _ := p.Transforms(&c)
		for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
			c.StrokeLine2(stroke(faint, 0.5), x(tick.Value), c.Min.Y, x(tick.Value), c.Max.Y)
		}
	}))
	return p
}

func (p *Panel) explainLine(label string, style draw.LineStyle) {
	p.key = append(p.key, keyEntry{label, func(c draw.Canvas, at vg.Point) { c.StrokeLine2(style, at.X-7, at.Y, at.X+7, at.Y) }})
}

func (p *Panel) explainArea(label string, colour color.Color) {
	p.key = append(p.key, keyEntry{label, func(c draw.Canvas, at vg.Point) { c.FillPolygon(colour, box(at.X-6, at.Y-4, at.X+6, at.Y+4)) }})
}

// Draw draws the panel on a canvas, or on as much of it as a map to scale needs.
func (p *Panel) Draw(c draw.Canvas) {
	heading := lettering(11, ink)
	heading.XAlign, heading.YAlign = text.XLeft, text.YTop
	c.FillText(heading, vg.Point{X: c.Min.X, Y: c.Max.Y}, shorten(heading, p.Heading, c.Size().X))

	keyHeight := p.layKey(c.Size().X, nil)
	body := draw.Crop(c, 0, 0, keyHeight, -headingHeight)
	data := p.DataCanvas(body)
	body.Min.X += max(0, p.indent-(data.Min.X-body.Min.X))
	if p.toScale {
		size := data.Size()
		aspect := vg.Length((p.Y.Max - p.Y.Min) / (p.X.Max - p.X.Min))
		body.Max.X -= max(0, size.X-size.Y/aspect)
		body.Min.Y += max(0, size.Y-size.X*aspect)
	}
	p.Plot.Draw(body)

	style := lettering(8, ink)
	style.XAlign = text.XLeft
	p.layKey(c.Size().X, func(entry keyEntry, offset vg.Point) {
		at := vg.Point{X: c.Min.X, Y: body.Min.Y}.Add(offset)
		entry.mark(c, at.Add(vg.Point{X: 7}))
		c.FillText(style, at.Add(vg.Point{X: 18}), entry.label)
	})
}

// layKey flows the key into lines, tells place where each entry goes, and returns its height.
func (p *Panel) layKey(width vg.Length, place func(keyEntry, vg.Point)) vg.Length {
	const markWidth, gap = 18, 12
	style, at := lettering(8, ink), vg.Point{X: width}
	for _, entry := range p.key {
		entry.label = shorten(style, entry.label, width-markWidth)
		needs := markWidth + style.Width(entry.label)
		if at.X+needs > width {
			at = vg.Point{Y: at.Y - keyLineHeight}
		}
		if place != nil {
			place(entry, at.Add(vg.Point{Y: keyLineHeight / 3}))
		}
		at.X += needs + gap
	}
	return -at.Y
}

// heightFor is how high the panel must be for its data to have a height.
func (p *Panel) heightFor(width, data vg.Length) vg.Length {
	return headingHeight + data + axesHeight + p.layKey(width, nil)
}

// remark writes across a panel that has nothing to show.
func remark(words string) layer {
	return func(c draw.Canvas, _ *gonum.Plot) { c.FillText(lettering(9, muted), c.Center(), words) }
}
