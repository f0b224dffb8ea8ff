package rmf

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/site"
)

func (r *reader) lift(e tree.Entry, levels []Level, frames map[string]frame, reference string) Lift {
	const widest = 50 // metres
	n := e.Value
	f, known := frames[cmp.Or(text(get(n, "reference_floor_name")), reference)]
	if !known {
		r.fail(get(n, "reference_floor_name").Error("the building has no such level", "name one of the levels"))
	}
	at := f.point(r.point(r.need(n, "x"), r.need(n, "y")))
	l := Lift{
		Name: e.Key.Text, Centre: site.Pose{X: at.X, Y: at.Y, Yaw: r.number(get(n, "yaw"))},
		Width: r.number(r.need(n, "width")), Depth: r.number(r.need(n, "depth")),
		Manual: get(n, "plugins") != nil && !isTrue(get(n, "plugins")),
		doors:  map[string][]Segment{}, lowest: math.Inf(-1), highest: math.Inf(1),
	}
	if min(l.Width, l.Depth) <= 0 || max(l.Width, l.Depth) > widest {
		r.fail(e.Key.Error(fmt.Sprintf("the cabin is %g by %g m", l.Width, l.Depth), fmt.Sprintf("give a width and a depth above 0 and up to %d", widest)))
	}
	r.ignore("lifts that nothing can call", l.Manual)
	for _, level := range levels {
		if level.Name == text(get(n, "lowest_floor")) {
			l.lowest = level.Elevation
		}
		if level.Name == text(get(n, "highest_floor")) {
			l.highest = level.Elevation
		}
		names := get(get(n, "level_doors"), level.Name)
		if names == nil {
			continue
		}
		l.Levels = append(l.Levels, level.Name)
		for _, name := range r.items(names) {
			if door := get(get(n, "doors"), text(name)); door != nil {
				l.doors[level.Name] = append(l.doors[level.Name], r.cabinDoor(l, door))
			}
		}
	}
	return l
}

// cabinDoor puts a door in the side of the cabin that it is nearest to.
func (r *reader) cabinDoor(l Lift, n *tree.Node) Segment {
	at, half := r.point(get(n, "x"), get(n, "y")), math.Abs(r.number(get(n, "width")))/2
	x, y := l.Width/2, l.Depth/2
	if math.Abs(math.Abs(at.X)-x) < math.Abs(math.Abs(at.Y)-y) {
		x = math.Copysign(x, at.X)
		return Segment{l.point(x, max(at.Y-half, -y)), l.point(x, min(at.Y+half, y))}
	}
	y = math.Copysign(y, at.Y)
	return Segment{l.point(max(at.X-half, -x), y), l.point(min(at.X+half, x), y)}
}
