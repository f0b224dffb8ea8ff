package sense

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// sweep is a scan and the pose that it was taken from.
type sweep struct {
	Scan events.Scan `json:",omitzero"`
	Pose site.Pose   `json:",omitzero"`
}

func (s *sweep) reach() float64 { return max(s.Scan.Reach, events.ScanRange) }

// sector is the radians between beams.
func (s *sweep) sector() float64 { return 2 * math.Pi / float64(len(s.Scan.Ranges)) }

// points appends the returns, in the order of their beams.
func (s *sweep) points(dst []site.Point) []site.Point {
	if len(s.Scan.Ranges) == 0 {
		return dst
	}
	turn, direction := site.Polar(1, s.sector()), site.Polar(1, s.Pose.Yaw)
	for _, centimetres := range s.Scan.Ranges {
		if centimetres > 0 {
			dst = append(dst, s.Pose.Point().Add(direction.Scale(float64(centimetres)/100)))
		}
		direction = rotate(direction, turn)
	}
	return dst
}

// rotate turns a vector by the angle of a unit vector.
func rotate(v, by site.Point) site.Point {
	return site.Point{X: v.X*by.X - v.Y*by.Y, Y: v.X*by.Y + v.Y*by.X}
}

// seesPast reports whether the beams at a point and on both sides of it went some metres further.
func (s *sweep) seesPast(p site.Point, metres float64) bool {
	way, count := p.Sub(s.Pose.Point()), len(s.Scan.Ranges)
	beyond := way.Len() + metres
	if beyond > s.reach() || count == 0 {
		return false
	}
	middle := int(math.Round(site.Wrap(way.Angle()-s.Pose.Yaw) / s.sector()))
	for i := middle - 1; i <= middle+1; i++ {
		if centimetres := s.Scan.Ranges[(i+2*count)%count]; centimetres != 0 && float64(centimetres)/100 < beyond {
			return false // A sector that the lidar does not cover is negative, and ends here too.
		}
	}
	return true
}
