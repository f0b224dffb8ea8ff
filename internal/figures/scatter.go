package figures

import (
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/site"
)

// scatter sets a measure under contingency against the same under the baseline, for each
// variation in which both have it.
func scatter(heading string, variations []variation, measure func(Outcome) (float64, bool)) *plot.Panel {
	kinds := []struct {
		name   string
		colour int
		points []site.Point
	}{{name: "neither fails", colour: plot.Grey}, {name: "only MPC fails"}, {name: "contingency fails", colour: plot.Red}}
	var values []float64
	for _, p := range variations {
		x, hasX := measure(p.baseline)
		y, hasY := measure(p.contingency)
		if !hasX || !hasY {
			continue
		}
		kind := &kinds[0]
		if p.contingency.failed() {
			kind = &kinds[2]
		} else if p.baseline.failed() {
			kind = &kinds[1]
		}
		kind.points, values = append(kind.points, site.Point{X: x, Y: y}), append(values, x, y)
	}
	extent := spreadOf(values)
	low, high := site.Point{X: extent.Least, Y: extent.Least}, site.Point{X: extent.Most, Y: extent.Most}
	shown := site.Rect{Min: low, Max: high}.Grow(0.05 * max(high.X-low.X, 1))
	c := plot.NewChart(heading, "MPC", "contingency", shown)
	c.Line("", marking, shown.Min, shown.Max)
	for _, kind := range kinds {
		if len(kind.points) > 0 {
			c.Dots(kind.name, plot.Pen{Colour: kind.colour}, kind.points...)
		}
	}
	return c.Panel
}
