package space

import (
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// This file alone decides when a robot or a visitor counts as in a region. Borders have a
// width, so that noise does not make labels chatter.

const (
	// Depth is the metres past a border at which a robot surely says that it has crossed, even if
	// it stops a little short. Routes that are meant to cross end at least so deep.
	Depth = 0.07
	// mostHysteresis is the metres to which doubt may widen each side of a border.
	mostHysteresis = 0.045
)

// A visitor is in a region a little before it crosses the border, so that no safety rule
// hears of it late, and is out only when well clear.
const (
	enterWithin = 0.02 // metres
	leaveBeyond = 0.08
	foresight   = 0.1 // seconds at its present velocity
)

// VisitorIn returns the sorted regions that hold a visitor, given those that did before.
func VisitorIn(s *site.Site, before []string, at, velocity site.Point) (in []string) {
	soon := at.Add(velocity.Scale(foresight))
	for _, region := range s.Regions() {
		d := min(region.Distance(at), region.Distance(soon))
		if d < enterWithin || d < leaveBeyond && slices.Contains(before, region.Name) {
			in = append(in, region.Name)
		}
	}
	return in
}

// RobotIn returns the sorted regions that hold a robot, given those that did before. They change
// only once it is clear of a border, by the hysteresis or by its doubt, in metres. Then they change
// all at once, so that stepping from one region into the next is one change, even at a corner.
func RobotIn(s *site.Site, before []string, at site.Point, hysteresis, doubt float64) []string {
	in := s.RegionsAt(at)
	if slices.Equal(in, before) {
		return in
	}
	labels, width := slices.Clone(before), max(hysteresis, min(doubt, mostHysteresis))
	for _, name := range slices.Concat(before, in) {
		region, _ := s.Region(name)
		bounds := region.Bounds()
		size := bounds.Max.Sub(bounds.Min)
		margin := min(width, size.X/8, size.Y/8)
		if d := region.Distance(at); d > margin && !onSeam(s, at, name, hysteresis) {
			labels = append(slices.DeleteFunc(labels, func(label string) bool { return label == name }), in...)
		} else if d < -margin {
			labels = append(labels, name)
		}
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// onSeam reports whether a robot that has left a region is in a gap between that and others
// which is too thin to be a place of its own.
func onSeam(s *site.Site, at site.Point, left string, hysteresis float64) bool {
	const near = 0.1 // metres; wider than any such gap
	var gap site.Area
	for _, region := range s.Regions() {
		if d := region.Distance(at); d > 0 && d < near {
			gap.Out = append(gap.Out, region.Name)
		}
	}
	return slices.Contains(gap.Out, left) && s.Barrier([]site.Area{gap}).Distance(at) > hysteresis
}

// SurelyOut reports whether a robot at p would say that it is in none of the areas. A barrier
// does not tell: it passes over the seam between two regions, where the robot may be in neither.
func SurelyOut(s *site.Site, areas []site.Area, p site.Point) bool {
	beyond := func(region string) float64 { return s.Barrier([]site.Area{{In: []string{region}}}).Distance(p) }
	outside := func(region string) bool { return beyond(region) >= Depth }
	inside := func(region string) bool { return beyond(region) <= -Depth }
	return !slices.ContainsFunc(areas, func(area site.Area) bool {
		return !slices.ContainsFunc(area.In, outside) && !slices.ContainsFunc(area.Out, inside)
	})
}
