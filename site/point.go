package site

import "math"

// hair is a length that only rounding makes.
const hair = 1e-9

// Point is a place on the floor, or a vector. Its JSON form is [x, y].
type Point struct{ X, Y float64 }

// Polar returns the vector of length r at an angle from the x axis.
func Polar(r, angle float64) Point {
	sin, cos := math.Sincos(angle)
	return Point{r * cos, r * sin}
}

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Scale returns k times p.
func (p Point) Scale(k float64) Point { return Point{k * p.X, k * p.Y} }

// Dot returns the scalar product.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Cross returns the area that p and q span, positive if q is to the left of p.
func (p Point) Cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }

// Len returns the length of p.
func (p Point) Len() float64 { return math.Sqrt(p.Dot(p)) }

// Dist returns the distance from p to q.
func (p Point) Dist(q Point) float64 { return p.Sub(q).Len() }

// Lerp returns the point a fraction t of the way from p to q.
func (p Point) Lerp(q Point, t float64) Point { return p.Add(q.Sub(p).Scale(t)) }

// Angle returns the direction of p from the x axis.
func (p Point) Angle() float64 { return math.Atan2(p.Y, p.X) }

// Round moves p to the nearest multiples of a decimal step such as 0.001, so
// that it prints with no more digits than the step has.
func (p Point) Round(step float64) Point { return Point{round(p.X, step), round(p.Y, step)} }

func round(x, step float64) float64 {
	// Only the quotient of two whole numbers is sure to be the float nearest
	// to the decimal: 3 * 0.1 is not 0.3.
	const nano = 1e9
	steps := math.Round(x / step)
	if steps == 0 {
		return 0 // never -0
	}
	return steps * math.Round(step*nano) / nano
}

// left returns p turned a quarter turn anticlockwise.
func (p Point) left() Point { return Point{-p.Y, p.X} }

// Wrap returns the same angle in (-π, π].
func Wrap(angle float64) float64 {
	if -math.Pi < angle && angle <= math.Pi {
		return angle
	}
	if angle = math.Remainder(angle, 2*math.Pi); angle <= -math.Pi {
		return math.Pi
	}
	return angle
}

// Pose is a place and a heading. Its JSON form is [x, y, yaw].
type Pose struct{ X, Y, Yaw float64 }

// Point returns the place without the heading.
func (p Pose) Point() Point { return Point{p.X, p.Y} }

// clamp is cheaper than min and max, which take care over NaN and -0.
func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}
