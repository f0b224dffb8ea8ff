package safety

import "github.com/hedgefleet/hedge/site"

// SpeedNear is the most that the filter lets the robot do near one visitor. Plans ask it, so
// as not to count on a dash that the filter would stop.
func (s *Scene) SpeedNear(visitor Agent) float64 {
	pace, way := max(visitor.TopSpeed, s.Speed), visitor.At.Sub(s.Pose.Point())
	far := s.Radius + visitor.Radius + 2*pace*(s.Speed/s.Acceleration+latency+s.reaction())
	if way.Dot(way) > far*far {
		return s.Speed
	}
	return s.nearVisitor(visitor, site.Polar(1, s.Pose.Yaw))
}
