package plot

import (
	"image"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/hedgefleet/hedge/site"
)

// drawNames names the agents and regions on the map.
func (r *Recording) drawNames(v view, fixtures Fixtures) {
	l, onRoad := &labeller{view: v, crossed: map[image.Point]bool{}}, r.fleet.Site.Road != nil
	if !onRoad {
		l.walls = r.site(v.level)
	}
	here := func(m moment) bool { return m.level == v.level }
	var named []int // tracks
	for i, t := range r.tracks {
		if !slices.ContainsFunc(t.points, here) || t.visitor && r.crowded() {
			continue
		}
		named = append(named, i)
		for _, line := range v.ClipLinesXY(v.paths(t.points)...) {
			l.avoid(line)
		}
		l.reserve(v.point(t.points[0].at), r.markRadius(v, t))
		l.reserve(v.point(t.points[len(t.points)-1].at), r.markRadius(v, t))
	}
	for _, i := range named {
		name := label{words: r.tracks[i].name, size: 9, colour: r.trackColour(i)}
		if len(r.fleet.Robots) > many {
			name.size, name.optional = 7, true
		}
		first := r.tracks[i].points[slices.IndexFunc(r.tracks[i].points, here)]
		l.write(name.round(v.point(first.at), r.markRadius(v, r.tracks[i])))
	}
	regions := slices.Concat(r.site(v.level).Regions(), fixtures.Cabins)
	for _, region := range regions {
		l.write(regionLabel(v, region, len(regions) > many))
	}
	if onRoad {
		for _, i := range named {
			r.drawTimes(l, i)
		}
	}
}

// regionLabel goes inside a region that has the room, or else beside it.
func regionLabel(v view, region site.Region, ofMany bool) label {
	name := label{words: region.Name, size: 8, colour: ink, optional: ofMany}
	if ofMany {
		name.size = 7
	}
	corners := v.ClipPolygonXY(v.outline(region.Shape))
	if len(corners) == 0 {
		return name
	}
	low, high := corners[0], corners[0]
	for _, c := range corners {
		low, high = vg.Point{X: min(low.X, c.X), Y: min(low.Y, c.Y)}, vg.Point{X: max(high.X, c.X), Y: max(high.Y, c.Y)}
	}
	centre, inset := low.Add(high).Scale(0.5), name.half().Add(vg.Point{X: 4, Y: 4})
	roomy := high.X-low.X > 2*inset.X && high.Y-low.Y > 24
	if roomy && region.Rect != nil { // beside it may be another
		left, right, top, bottom := low.X+inset.X, high.X-inset.X, high.Y-inset.Y, low.Y+inset.Y
		name.places = []vg.Point{{X: left, Y: top}, {X: right, Y: top}, {X: left, Y: bottom}, {X: right, Y: bottom}, centre}
		return name
	}
	if roomy {
		name.places = []vg.Point{centre}
	}
	x, y := name.half().X+1, name.half().Y+1
	name.places = append(name.places,
		vg.Point{X: centre.X, Y: low.Y - y}, vg.Point{X: centre.X, Y: high.Y + y}, vg.Point{X: high.X + x, Y: centre.Y}, vg.Point{X: low.X - x, Y: centre.Y})
	return name
}

// drawTimes says when a car was where. On a road all paths overlap, and only that shows who led.
func (r *Recording) drawTimes(l *labeller, track int) {
	t, colour := r.tracks[track], r.trackColour(track)
	for _, tick := range roundTicks(5).Ticks(0, max(r.now, 1)) {
		if tick.Value <= t.points[0].t || tick.Value >= t.points[len(t.points)-1].t {
			continue
		}
		if at := l.point(t.during(tick.Value, tick.Value)[0].at); l.Contains(at) {
			const radius = 2
			dot(l.Canvas, at, radius, colour)
			l.reserve(at, radius)
			l.write(label{words: tick.Label + " s", size: 7, colour: colour}.round(at, radius))
		}
	}
}
