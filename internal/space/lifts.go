package space

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// cabinMargin is the least metres between a rider's body and the cabin's sides.
const cabinMargin = 0.05

// Berth returns the disc in a lift's cabin where the robot stands to ride. There is none if the
// lift does not serve this level, or is too small.
func (s *Space) Berth(lift fleet.Lift) (berth site.Circle, ok bool) {
	const spare, widest = 0.3, 0.5 // metres
	n := s.Roadmap.Nearest(lift.Centre())
	if n == roadmap.None || !slices.Contains(lift.Levels, s.Level) {
		return berth, false
	}
	at := s.Roadmap.Point(n)
	room := -lift.Cabin.Distance(at) - s.Radius - cabinMargin
	return site.Circle{Centre: at, Radius: min(max(room-spare, roadmap.Step/10), widest)}, room >= cabinMargin/2
}

// Aboard reports whether the robot, with its centre at p, is wholly inside a lift's cabin.
func (s *Space) Aboard(lift fleet.Lift, p site.Point) bool {
	return lift.Cabin.Distance(p) <= -s.Radius-cabinMargin
}
