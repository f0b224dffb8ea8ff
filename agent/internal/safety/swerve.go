package safety

import (
	"math"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// swervesInto names what the robot would touch if it took a command and then braked, if anything.
// The speed limits look straight ahead, but a turning robot stops on a curve, and its wheels may
// have turns still to follow. It allows half of the margin that those limits keep, so that it
// has a say only where they fall short.
func (s Scene) swervesInto(c events.Command) string {
	const rounding = 0.001 // metres
	if c.Speed <= 0 {
		return ""
	}
	at, path := s.Pose.Point(), s.stoppingPath(c)
	length := 0.0
	for _, p := range path {
		length = max(length, p.Dist(at))
	}
	nears := func(distance func(site.Point) float64, margin float64) bool {
		here := distance(at)
		if here > margin+length {
			return false
		}
		for _, p := range path {
			if distance(p) < min(margin, here-rounding) {
				return true
			}
		}
		return false
	}
	walls, body := Walls(s.Site, at, s.Doubt), s.Radius+s.Wall.Filter/2
	if nears(func(p site.Point) float64 { metres, _ := walls(p); return metres }, body) {
		return "a wall"
	}
	if nears(s.Forbidden.Distance, s.Area.Filter/2+s.Doubt) {
		return "a region to avoid"
	}
	for _, point := range s.Returns {
		if nears(point.Dist, s.Radius) { // Returns are too noisy for a margin.
			return "an obstacle"
		}
	}
	return ""
}

// stoppingPath is where the robot is after each tick, if a command is the last before it brakes.
// Braking takes all that the wheels have, so the turn goes on meanwhile.
func (s Scene) stoppingPath(c events.Command) []site.Point {
	tick, pose := events.Period.Seconds(), s.Pose
	path := make([]site.Point, 0, len(s.Underway)+int(math.Ceil(c.Speed/(s.Acceleration*tick))))
	follow := func(c events.Command) {
		pose = track.Move(pose, c, tick)
		path = append(path, pose.Point())
	}
	for _, earlier := range s.Underway {
		follow(earlier)
	}
	for ; c.Speed > 0; c.Speed -= s.Acceleration * tick {
		follow(c)
	}
	return path
}
