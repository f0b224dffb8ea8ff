package site

// Surface returns [Site.Physical] and its gradient, which is the outward normal of the
// nearest surface that a lidar could see, or zero where the distance has saturated.
func (s *Site) Surface(p Point) (distance float64, normal Point) { return s.physical.away(p) }
