package safety

import (
	"math"

	"github.com/hedgefleet/hedge/site"
)

// postedLimit is the highest speed from which the robot is down to each of the site's
// limits ahead by the time that it gets there.
func (s Scene) postedLimit() float64 {
	if !s.Site.LimitsSpeed() {
		return math.Inf(1)
	}
	return s.slowingFor(func(p site.Point) float64 { return s.Site.SpeedLimit(p, s.Area.Planner, s.Speed) })
}

// oneWayLimit keeps the robot from moving against a one-way region, beyond the little that
// steering straight across one takes.
func (s Scene) oneWayLimit() float64 {
	const drift = 0.012 // m/s
	if !s.Site.HasDirections() {
		return math.Inf(1)
	}
	heading := site.Polar(1, s.Pose.Yaw+s.Last.Turn*s.reaction())
	return s.slowingFor(func(p site.Point) float64 {
		limit := s.Speed
		for direction := range s.Site.Directions(p, s.Area.Filter) {
			if against := -min(heading.Dot(direction), site.Polar(1, s.Pose.Yaw).Dot(direction)); against > 0 {
				limit = min(limit, drift/against)
			}
		}
		return limit
	})
}

// slowingFor is the highest speed from which the robot, going straight on, can keep to a limit everywhere.
// Doubt counts only along its way: routes pass close beside slow regions, and it would crawl past them.
func (s Scene) slowingFor(limitAt func(site.Point) float64) float64 {
	at, heading, least := s.Pose.Point(), site.Polar(1, s.Pose.Yaw), s.Speed
	for ahead := -s.Doubt; s.stoppingWithin(ahead-s.Doubt) < least; ahead += stride {
		limit := limitAt(at.Add(heading.Scale(ahead)))
		least = min(least, max(limit, s.stoppingWithin(ahead-s.Doubt+limit*limit/(2*s.Acceleration))))
	}
	return least
}
