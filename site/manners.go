package site

import (
	"iter"
	"math"
	"slices"
)

const (
	// LeastSpeed is the lowest limit that a site sets, in metres a second.
	LeastSpeed = 0.05

	// mannersReach is the most metres round a point for which limits can be asked.
	mannersReach = 0.5
	// facing is the radians by which a robot may believe itself off a region's heading. The rest
	// of the 0.15 that the manual promises is left for the error of that belief.
	facing = 0.08
)

// manners finds the regions that say how fast, or which way, robots drive.
type manners struct {
	regions []Region
	boxes   index
	mask    placedGrid
}

func newManners(s *Site) manners {
	var m manners
	var boxes []Rect
	for _, region := range s.regions {
		if region.Speed > 0 || region.Direction != nil {
			m.regions, boxes = append(m.regions, region), append(boxes, region.Bounds().Grow(mannersReach))
		}
	}
	if len(boxes) > 0 {
		m.boxes = newIndex(s.bounds, boxes)
	}
	if s.layout.Speeds != nil {
		m.mask = place(&s.layout.Speeds.Values.grid)
	}
	return m
}

func (m *manners) around(p Point) []int32 {
	if len(m.regions) == 0 {
		return nil
	}
	return m.boxes.around(p)
}

// LimitsSpeed reports whether any region or mask does.
func (s *Site) LimitsSpeed() bool {
	return s.layout.Speeds != nil || slices.ContainsFunc(s.manners.regions, func(r Region) bool { return r.Speed > 0 })
}

// HasDirections reports whether any region is one-way.
func (s *Site) HasDirections() bool {
	return slices.ContainsFunc(s.manners.regions, func(r Region) bool { return r.Direction != nil })
}

// SpeedLimit is the most that a robot with some top speed may do within a margin of p.
// The margin may be up to half a metre.
func (s *Site) SpeedLimit(p Point, margin, top float64) float64 {
	limit := top
	for _, i := range s.manners.around(p) {
		if region := &s.manners.regions[i]; region.Speed > 0 && region.Speed < limit && region.Distance(p) <= margin {
			limit = region.Speed
		}
	}
	if mask := s.layout.Speeds; mask != nil {
		for _, off := range [...]Point{{}, {margin, 0}, {0, margin}, {-margin, 0}, {0, -margin}} {
			if cell, ok := s.manners.mask.cellAt(p.Add(off)); ok {
				limit = min(limit, mask.limit(mask.Values.values[cell], top))
			}
		}
	}
	return limit
}

// Directions yields, as a unit vector, the direction of each one-way region within a margin
// of p. The margin may be up to half a metre.
func (s *Site) Directions(p Point, margin float64) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		for _, i := range s.manners.around(p) {
			if region := &s.manners.regions[i]; region.Direction != nil && region.Distance(p) <= margin && !yield(Polar(1, *region.Direction)) {
				return
			}
		}
	}
}

// FacedBy reports whether a robot with some yaw faces as the region asks, if it asks.
func (r Region) FacedBy(yaw float64) bool {
	return r.Heading == nil || math.Abs(Wrap(yaw-*r.Heading)) <= facing
}
