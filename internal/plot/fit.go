package plot

import (
	"fmt"
	"image"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/survey"
	"github.com/hedgefleet/hedge/site"
)

// Fit draws a site with axes to read places from, and where a model cannot get to from its
// robots' starts or a lift. Without either it sets out from the main part of the floor.
func Fit(c fleet.Config, level, model string, s *space.Space, starts []site.Point) Figure {
	const width, margin, axisWidth, lowest, highest = 900, 16, 34, 60, 800
	p := newPanel(fmt.Sprintf("%s (radius %g m)", onLevel("Where "+model+" fits", level), s.Radius), "x (m)", "y (m)")
	shown, cover, fixtures := mapped(s.Site), survey.Cover(s, slices.Concat(starts, survey.Landings(c, level))), FixturesOn(c, level)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max, p.toScale = shown.Min.X, shown.Max.X, shown.Min.Y, shown.Max.Y, true
	size := shown.Max.Sub(shown.Min)
	p.X.Tick.Marker = roundTicks(max(2, int(16*min(1, size.X/size.Y))))
	p.Y.Tick.Marker = roundTicks(max(2, int(16*min(1, size.Y/size.X))))
	p.Add(layer(func(c draw.Canvas, plot *gonum.Plot) {
		v := view{Canvas: c, plot: plot, toScale: true}
		drawFloor(v, s.Site, nil, cover)
		fixtures.draw(v)
		v.drawGraticule()
		names := &labeller{view: v, crossed: map[image.Point]bool{}, walls: s.Site}
		for _, start := range starts {
			v.fill(lineColour(0), site.Shape{Circle: &site.Circle{Centre: start, Radius: s.Radius}})
		}
		for _, region := range slices.Concat(fixtures.Cabins, s.Site.Regions()) {
			names.write(regionLabel(v, region, len(s.Site.Regions()) > many))
		}
	}))
	p.explainArea("too narrow", narrow)
	p.explainArea("wide enough, but cut off", cutOff)
	p.explainArea("solid", solid)
	p.explainArea("unknown", unknown)
	fixtures.explain(p)
	height := p.heightFor(width-2*margin, max(lowest, min(highest, vg.Length(size.Y/size.X)*(width-2*margin-axisWidth))))
	return Grid(width, height+2*margin, 1, p)
}

// drawGraticule carries the axes' ticks across the map.
func (v view) drawGraticule() {
	style, x, y := stroke(fade(muted, 0.3), 0.4), v.plot.X, v.plot.Y
	for _, tick := range x.Tick.Marker.Ticks(x.Min, x.Max) {
		v.StrokeLines(style, v.points([]site.Point{{X: tick.Value, Y: y.Min}, {X: tick.Value, Y: y.Max}}))
	}
	for _, tick := range y.Tick.Marker.Ticks(y.Min, y.Max) {
		v.StrokeLines(style, v.points([]site.Point{{X: x.Min, Y: tick.Value}, {X: x.Max, Y: tick.Value}}))
	}
}
