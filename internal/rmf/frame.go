package rmf

import (
	"fmt"
	"math"

	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/site"
)

// frame takes a level's own coordinates to the building's metres.
type frame struct {
	pixels       bool // An image's y points down.
	scale, angle float64
	shift        site.Point
}

func (f frame) point(p site.Point) site.Point {
	if f.pixels {
		p.Y = -p.Y
	}
	return turn(p, f.angle).Scale(f.scale).Add(f.shift)
}

func (r *reader) point(x, y *tree.Node) site.Point { return site.Point{X: r.number(x), Y: r.number(y)} }

// frames returns each level's frame, and the name of the level that the others are aligned with.
func (r *reader) frames(root *tree.Node, levels []tree.Entry) (map[string]frame, string) {
	reference := levels[0]
	if name := get(root, "reference_level_name"); text(name) != "" {
		if reference = (tree.Entry{Key: name, Value: get(get(root, "levels"), name.Text)}); reference.Value == nil {
			r.fail(name.Error(fmt.Sprintf("there is no level %.40q", name.Text), "name one of the levels"))
			reference = levels[0]
		}
	}
	base := frame{scale: 1}
	switch system := get(root, "coordinate_system"); text(system) {
	case "", "reference_image":
		base = frame{pixels: true, scale: r.scale(reference)}
	case "cartesian_meters":
	default:
		r.fail(system.Error(fmt.Sprintf("coordinates in %.40q are not supported", system.Text), "draw the building in reference_image or cartesian_meters"))
	}
	frames := map[string]frame{}
	for _, level := range levels {
		if frames[level.Key.Text] = base; base.pixels && level.Key.Text != reference.Key.Text {
			frames[level.Key.Text] = r.align(level, reference, base)
		}
	}
	return frames, reference.Key.Text
}

// scale is the metres to a pixel: the mean over a level's measurements.
func (r *reader) scale(level tree.Entry) float64 {
	sum, count := 0.0, 0
	vertices := r.vertices(level.Value, frame{scale: 1})
	for _, n := range r.items(get(level.Value, "measurements")) {
		line, parameters := r.segment(n, vertices)
		if pixels, metres := line.From.Dist(line.To), r.number(parameter(parameters, "distance")); pixels > 1e-6 && metres > 0 {
			sum, count = sum+metres/pixels, count+1
		}
	}
	if count == 0 {
		r.ignore("the scale, as there is no measurement; like Open-RMF, hedge takes a pixel for a metre", true)
		return 1
	}
	return sum / float64(count)
}

// align fits a level to the reference by the fiducials that they share. The means are taken as
// Open-RMF takes them, and not by least squares, so that its coordinates and ours agree.
func (r *reader) align(level, reference tree.Entry, base frame) frame {
	var here, there []site.Point
	known := r.fiducials(reference.Value)
	for _, own := range r.fiducials(level.Value) {
		for _, other := range known {
			if own.Name == other.Name {
				here, there = append(here, own.At), append(there, other.At)
				break
			}
		}
	}
	var ratios, pairs float64
	var turns site.Point
	for i := range here {
		for j := range i {
			if a, b := here[i].Sub(here[j]), there[i].Sub(there[j]); min(a.Len(), b.Len()) > 1e-6 {
				ratios, pairs, turns = ratios+a.Len()/b.Len(), pairs+1, turns.Add(site.Polar(1, a.Angle()-b.Angle()))
			}
		}
	}
	if pairs == 0 {
		return r.unaligned(level, base)
	}
	// Angles between pixels are mirrored, as y is yet to be negated.
	f := frame{pixels: true, scale: base.scale * pairs / ratios, angle: math.Atan2(turns.Y, turns.X)}
	var shift site.Point
	for i := range here {
		shift = shift.Add(base.point(there[i]).Sub(f.point(here[i])))
	}
	f.shift = shift.Scale(1 / float64(len(here)))
	return f
}

// unaligned is the frame of a level that shares too few fiducials with the reference. Open-RMF
// leaves such a level in pixels, which is of no use; its own measurements at least give metres.
func (r *reader) unaligned(level tree.Entry, base frame) frame {
	r.ignore("levels' alignment, where they share under two fiducials with the reference level", true)
	if len(r.items(get(level.Value, "measurements"))) > 0 {
		base.scale = r.scale(level)
	}
	return base
}

// fiducials are in pixels.
func (r *reader) fiducials(level *tree.Node) []Place {
	var fiducials []Place
	for i, n := range r.items(get(level, "fiducials")) {
		if i == maxFiducials {
			r.fail(n.Error(fmt.Sprintf("the limit is %d fiducials on a level", maxFiducials), "remove some; two or three are enough"))
			break
		}
		parts := r.tuple(n, "[x, y, name]", 2, 3)
		fiducials = append(fiducials, Place{Name: text(parts[2]), At: r.point(parts[0], parts[1])})
	}
	return fiducials
}
