package sweep

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/site"
)

// Figure has a chart for each measure that is shown. The first key runs across, and
// each combination of the others has a colour. A dot is a run, and lines join means.
func (r *Results) Figure() plot.Figure {
	const width, height, mostColumns = 330, 240, 3
	var panels []*plot.Panel
	for i := range r.shown {
		panels = append(panels, r.chart(i).Panel)
	}
	columns := min(len(panels), mostColumns)
	if len(panels) == 4 {
		columns = 2
	}
	return plot.Grid(vg.Length(width*columns), vg.Length(height*((len(panels)+columns-1)/columns)), columns, panels...)
}

// across places the values of the first key: as numbers if they all are, or else in turn.
func (r *Results) across() (axis Axis, places []float64, numeric bool) {
	if axis = (Axis{Values: []string{""}}); len(r.plan.Axes) > 0 {
		axis = r.plan.Axes[0]
	}
	var turns []float64
	for i, value := range axis.Values {
		if x, err := strconv.ParseFloat(value, 64); err == nil && math.Abs(x) < 1e12 {
			places = append(places, x)
		}
		turns = append(turns, float64(i))
	}
	if len(places) < len(turns) {
		return axis, turns, false
	}
	return axis, places, true
}

func (r *Results) chart(shown int) plot.Chart {
	const mostTicks = 12
	axis, places, numeric := r.across()
	var names []string
	series, low, high := map[string][]group{}, 0.0, 0.0
	for _, g := range r.groups {
		name := r.plan.name(g.values, 0)
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		if s := g.samples[shown]; len(s) > 0 {
			series[name], low, high = append(series[name], g), min(low, s[0]), max(high, s[len(s)-1])
		}
	}
	left, right := slices.Min(places), slices.Max(places)
	pitch, span := cmp.Or(right-left, 1)/float64(max(len(places)-1, 1)), cmp.Or(high-low, 1)
	c := plot.NewChart(measures[r.shown[shown]].label, axis.Key, "", site.Rect{
		Min: site.Point{X: left - pitch/2, Y: low - span/25}, Max: site.Point{X: right + pitch/2, Y: low + span*1.08},
	})
	if len(places) <= mostTicks {
		var ticks gonum.ConstantTicks
		for i, x := range places {
			ticks = append(ticks, gonum.Tick{Value: x, Label: axis.Values[i]})
		}
		c.X.Tick.Marker = ticks
	}
	for i, name := range names {
		pen, aside := plot.Pen{Colour: i}, pitch/4*(float64(i)-float64(len(names)-1)/2)/float64(len(names))
		var means, dots []site.Point
		for _, g := range series[name] {
			x, s := places[0]+aside, g.samples[shown]
			if len(g.values) > 0 {
				x = places[slices.Index(axis.Values, g.values[0])] + aside
			}
			for _, y := range s {
				dots = append(dots, site.Point{X: x, Y: y})
			}
			means = append(means, site.Point{X: x, Y: mean(s)})
			c.Line("", plot.Pen{Colour: i, Dashed: true}, site.Point{X: x, Y: s[0]}, site.Point{X: x, Y: s[len(s)-1]})
			c.Line("", pen, site.Point{X: x - pitch/16, Y: mean(s)}, site.Point{X: x + pitch/16, Y: mean(s)})
		}
		if slices.SortFunc(means, func(a, b site.Point) int { return cmp.Compare(a.X, b.X) }); numeric && len(means) > 1 {
			c.Line("", pen, means...)
		}
		c.Dots(name, pen, dots...)
	}
	return c
}
