package plot

import (
	"image/color"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/site"
)

const (
	thinnest = 8  // lengths to one width; a site beyond that is not drawn to scale
	many     = 24 // robots or regions; more are drawn small, and named only where that hides nothing
)

// Paths shows where everyone went, over the lowest level's map. A long thin site is laid on its side if it
// stands upright, cut to the stretch that the robots used, and widened.
func (r *Recording) Paths() *Panel { return r.pathsOn(r.fleet.Level("")) }

func (r *Recording) pathsOn(level string) *Panel {
	p := newPanel(onLevel("Paths", level), "x (m)", "y (m)")
	shown, fixtures := mapped(r.site(level)), FixturesOn(r.fleet.Config, level)
	var obstacles []site.Rect
	if r.fleet.LevelIndex(level) == 0 {
		obstacles = r.fleet.Simulation.Obstacles
	}
	size := shown.Max.Sub(shown.Min)
	turned := size.Y > thinnest*size.X
	if p.toScale = !turned && size.X <= thinnest*size.Y; !p.toScale {
		p.Heading, p.Y.Tick.Marker = p.Heading+" (the width is not to scale)", roundTicks(5)
		used := r.used().Grow(min(size.X, size.Y))
		if r.fleet.Site.Road != nil {
			shown.Min.Y -= site.Apron
		}
		if turned {
			shown.Min.Y, shown.Max.Y = max(shown.Min.Y, used.Min.Y), min(shown.Max.Y, used.Max.Y)
		} else {
			shown.Min.X, shown.Max.X = max(shown.Min.X, used.Min.X), min(shown.Max.X, used.Max.X)
		}
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = shown.Min.X, shown.Max.X, shown.Min.Y, shown.Max.Y
	if turned {
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.Y.Min, p.Y.Max, p.X.Min, p.X.Max
		p.X.Label.Text, p.Y.Label.Text = p.Y.Label.Text, p.X.Label.Text
		p.Y.Scale = gonum.InvertedScale{Normalizer: gonum.LinearScale{}} // turned, not mirrored
	}
	p.Add(layer(func(c draw.Canvas, plot *gonum.Plot) {
		v := view{Canvas: c, plot: plot, turned: turned, toScale: p.toScale, level: level, firstColour: r.regionsBelow(level)}
		drawFloor(v, r.site(level), obstacles, nil)
		fixtures.draw(v)
		r.drawTracks(v)
		r.drawTrouble(v)
		r.drawNames(v, fixtures)
	}))
	r.explainPaths(p)
	fixtures.explain(p)
	return p
}

func (r *Recording) used() site.Rect {
	used := nowhere
	for _, t := range r.tracks[:len(r.fleet.Robots)] {
		for _, m := range t.points {
			used = used.Including(m.at)
		}
	}
	for _, t := range r.tracks[len(r.fleet.Robots):] {
		if r.fleet.Site.Road != nil && len(t.points) > 0 && t.points[0].at.Y < used.Min.Y { // traffic from behind
			used = used.Including(t.points[0].at)
		}
	}
	return used
}

func (r *Recording) explainPaths(p *Panel) {
	p.key = append(p.key,
		keyEntry{"start", func(c draw.Canvas, at vg.Point) { ring(c, at, 3.5, ink) }},
		keyEntry{"end", func(c draw.Canvas, at vg.Point) { dot(c, at, 3.5, ink) }})
	if len(r.fleet.Simulation.Paths) > 0 {
		p.explainLine("visitor", draw.LineStyle{Color: muted, Width: 1, Dashes: dashed})
	}
	if len(r.fleet.Simulation.Obstacles) > 0 {
		p.explainArea("not on the map", unmapped)
	}
	if r.fleet.Site.Keepout != nil {
		p.explainArea("keep out", keepOut)
	}
	if slices.ContainsFunc(r.result.Broken, func(b sim.Breach) bool { return !b.Assumption }) {
		p.explainLine("breaking a guarantee", stroke(red, 3))
	}
	if len(r.result.Collisions) > 0 {
		p.key = append(p.key, keyEntry{"collision", cross})
	}
}

func (r *Recording) trackColour(i int) color.NRGBA {
	if r.tracks[i].visitor {
		return muted
	}
	return lineColour(i)
}

// paths returns a line for each stretch of a track that is on the view's level.
func (v view) paths(moments []moment) (lines [][]vg.Point) {
	for len(moments) > 0 {
		n := slices.IndexFunc(moments, func(m moment) bool { return m.level != moments[0].level })
		if n < 0 {
			n = len(moments)
		}
		if moments[0].level == v.level {
			lines = append(lines, v.path(moments[:n]))
		}
		moments = moments[n:]
	}
	return lines
}

func (v view) path(moments []moment) []vg.Point {
	const apart = 0.5 // points on the page
	var line []vg.Point
	for i, m := range moments {
		at := v.point(m.at)
		if i > 0 && i < len(moments)-1 {
			if way := at.Sub(line[len(line)-1]); way.Dot(way) < apart*apart {
				continue
			}
		}
		line = append(line, at)
	}
	return line
}

// markRadius is that of a path's start and end: the body's own, unless that would be too small
// to see or the map is not to scale.
func (r *Recording) markRadius(v view, t track) vg.Length {
	const least, symbolic = 2.2, 3.5
	if !v.toScale {
		return symbolic
	}
	return max(least, v.point(site.Point{X: t.radius}).X-v.point(site.Point{}).X)
}

func (r *Recording) drawTracks(v view) {
	width, crowd := vg.Length(1.6), r.crowded()
	if len(r.fleet.Robots) > many {
		width = 0.8
	}
	for i, t := range slices.Backward(r.tracks) { // robots on top
		style := stroke(fade(r.trackColour(i), 0.85), width)
		if t.visitor {
			if style.Width, style.Dashes = 1, dashed; crowd {
				style.Width, style.Color = 0.6, fade(muted, 0.45)
			}
		}
		v.StrokeLines(style, v.ClipLinesXY(v.paths(t.points)...)...)
	}
	for i, t := range slices.Backward(r.tracks) {
		if len(t.points) == 0 || t.visitor && crowd {
			continue
		}
		radius := r.markRadius(v, t)
		if start := v.point(t.points[0].at); v.Contains(start) && t.points[0].level == v.level {
			ring(v.Canvas, start, radius, r.trackColour(i))
		}
		if end := v.point(t.points[len(t.points)-1].at); v.Contains(end) && t.points[len(t.points)-1].level == v.level {
			dot(v.Canvas, end, radius, r.trackColour(i))
		}
	}
}

func (r *Recording) drawTrouble(v view) {
	for _, t := range r.tracks[:len(r.fleet.Robots)] {
		for _, b := range r.result.Broken {
			if !b.Assumption && involves(b, t.name) {
				for _, line := range v.paths(t.during(b.At, b.At+b.Seconds)) {
					v.StrokeLines(stroke(red, 3), v.ClipLinesXY(line)...)
					dot(v.Canvas, line[0], 2.5, red) // it may have stood still
				}
			}
		}
		for _, collision := range r.result.Collisions {
			if m := t.during(collision.At, collision.At)[0]; collision.Robot == t.name && m.level == v.level {
				cross(v.Canvas, v.point(m.at))
			}
		}
	}
}
