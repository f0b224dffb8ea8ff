package plot

import (
	"fmt"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hedgefleet/hedge/sim"
)

const (
	rowLabelWidth = 80
	mostRowLabels = 120
	mostRules     = 4 // that the key spells out
)

// Regions shows who was in which region over time, with broken rules in red.
func (r *Recording) Regions() *Panel {
	p := r.newTimePanel("Who was where")
	p.Y.Min, p.Y.Max, p.Y.Tick.Length = -float64(len(r.rows))+0.5, 0.5, 0
	p.Y.Tick.Label.Color, p.Y.Tick.Label.Font.Size = ink, min(8, max(6, r.rowHeight()-1))
	var labels gonum.ConstantTicks
	for i := 0; i < len(r.rows); i += 1 + len(r.rows)/mostRowLabels {
		labels = append(labels, gonum.Tick{Value: -float64(i), Label: shorten(p.Y.Tick.Label, r.rows[i].label, rowLabelWidth)})
	}
	p.Y.Tick.Marker = labels
	p.Add(layer(r.drawStays), layer(r.drawBreaches))
	if regions := r.places(); len(regions) == 0 {
		p.Add(remark("the site has no regions"))
	} else if len(regions) <= len(regionColours) {
		for i, region := range regions {
			p.explainArea(region.Name, regionColour(i))
		}
	}
	r.explainBreaches(p)
	return p
}

// rowHeight is what a row would like: less, the more there are.
func (r *Recording) rowHeight() vg.Length {
	n := vg.Length(len(r.rows))
	return min(30, max(240/n, min(7, 7*mostRowLabels/n)))
}

// band gives the corners of a stretch of a row, cut to the canvas and wide enough to see.
func band(c draw.Canvas, p *gonum.Plot, row int, from, to, height float64) (low, high vg.Point, visible bool) {
	x, y := p.Transforms(&c)
	low = vg.Point{X: max(c.Min.X, x(from)), Y: y(-float64(row) - height/2)}
	high = vg.Point{X: min(c.Max.X, max(x(to), x(from)+1)), Y: y(-float64(row) + height/2)}
	return low, high, low.X < high.X
}

func (r *Recording) drawStays(c draw.Canvas, p *gonum.Plot) {
	colours := map[string]int{}
	for i, region := range r.places() {
		colours[region.Name] = i
	}
	for i, row := range r.rows {
		low, high, _ := band(c, p, i, 0, r.now, 0)
		c.StrokeLine2(stroke(faint, 0.5), low.X, low.Y, high.X, high.Y)
		var blank vg.Length // the width of the row that is empty, just before a stay
		for _, s := range row.stays {
			low, high, visible := band(c, p, i, s.from, s.to, 0.78)
			if !visible {
				continue
			}
			for j, region := range s.in { // regions may overlap
				height := (high.Y - low.Y) / vg.Length(len(s.in))
				top := high.Y - vg.Length(j)*height
				c.FillPolygon(regionColour(colours[region]), box(low.X, top-height, high.X, top))
				nameStay(c, region, vg.Rectangle{Min: vg.Point{X: low.X, Y: top - height}, Max: vg.Point{X: high.X, Y: top}}, blank)
			}
			if blank = 0; len(s.in) == 0 {
				blank = high.X - low.X
			}
		}
	}
}

// nameStay writes a region's name on its bar or, if that is too short, in the blank before it.
func nameStay(c draw.Canvas, region string, bar vg.Rectangle, blank vg.Length) {
	const smallest = 5 // points
	style, middle := lettering(min(8, bar.Size().Y), ink), bar.Min.Add(bar.Max).Scale(0.5)
	switch width := style.Width(region) + 2; {
	case bar.Size().Y < smallest:
	case width < bar.Size().X:
		c.FillText(style, middle, region)
	case 2*width < blank: // so that it is plainly nearer this bar than the last
		c.FillText(style, vg.Point{X: bar.Min.X - width/2 - 1, Y: middle.Y}, region)
	}
}

func (r *Recording) drawBreaches(c draw.Canvas, p *gonum.Plot) {
	for i, row := range r.rows {
		for _, b := range r.result.Broken {
			if low, high, visible := band(c, p, i, b.At, b.At+b.Seconds, 0.92); visible && involves(b, row.agent) {
				markBreach(c, b, box(low.X, low.Y, high.X, high.Y))
			}
		}
		for _, collision := range r.result.Collisions {
			if at, _, visible := band(c, p, i, collision.At, collision.At, 0); visible && (collision.Robot == row.label || collision.With == row.label) {
				cross(c, at)
			}
		}
	}
}

// markBreach fills a broken guarantee, and only outlines an assumption: that is another's doing.
func markBreach(c draw.Canvas, b sim.Breach, corners []vg.Point) {
	outline := stroke(red, 1)
	if b.Assumption {
		outline.Dashes = []vg.Length{2, 1.5}
	} else {
		c.FillPolygon(fade(red, 0.62), corners)
	}
	c.StrokeLines(outline, closed(corners))
}

func (r *Recording) explainBreaches(p *Panel) {
	var rules []sim.Breach
	for _, b := range r.result.Broken {
		if !slices.ContainsFunc(rules, func(other sim.Breach) bool { return other.Rule == b.Rule }) {
			rules = append(rules, b)
		}
	}
	for i, b := range rules[:min(len(rules), mostRules+1)] {
		label := "broken: " + b.Rule
		if i == mostRules {
			label = fmt.Sprintf("and %d more", len(rules)-mostRules)
		} else if b.Assumption {
			label = "broken assumption: " + b.Rule
		}
		p.key = append(p.key, keyEntry{label, func(c draw.Canvas, at vg.Point) { markBreach(c, b, box(at.X-6, at.Y-4, at.X+6, at.Y+4)) }})
	}
	if len(r.result.Collisions) > 0 {
		p.key = append(p.key, keyEntry{"collision", cross})
	}
}
