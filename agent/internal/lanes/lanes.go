package lanes

import (
	"math"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// Car is another car.
type Car struct{ At, Velocity site.Point }

// Scene is a car on its road. All cars have its body.
type Scene struct {
	Road          site.Road
	Body          fleet.Body
	Pose          site.Pose
	Speed, Cruise float64
	Cars          []Car
}

// Shares of the room that a lane change asks for. A gap must be whole to open, and closes
// only when it is clearly less; much less once the car is on its way in.
const (
	roomToOpen   = 1.0
	roomToKeep   = 0.9
	roomToFinish = 0.6
)

// Holds evaluates a proposition about a lane, such as [fleet.Gap], given its last value.
func (s Scene) Holds(relation string, lane int, held bool) bool {
	for _, c := range s.Cars {
		if s.Occupies(c, lane, held != (relation == fleet.Gap)) && s.Counts(c, relation, lane, held) {
			return relation != fleet.Gap
		}
	}
	return relation == fleet.Gap
}

// Occupies reports whether part of a car is in a lane. If it was, it must be well out not to be.
func (s Scene) Occupies(c Car, lane int, was bool) bool {
	const hysteresis = 0.15 // metres
	reach := s.Road.LaneWidth/2 + s.Body.Radius
	if !was {
		reach -= hysteresis
	}
	return math.Abs(c.At.X-s.Road.Centre(lane)) < reach
}

// Counts reports whether a car, if it were in a lane, would make a proposition true, or a gap false.
func (s Scene) Counts(c Car, relation string, lane int, held bool) bool {
	const onItsWay = 0.6 // metres from the middle of its own lane
	if relation == fleet.Slower {
		return s.holdsUp(c, lane, held)
	}
	share := roomToOpen
	if open := held == (relation == fleet.Gap); open && math.Abs(s.Pose.X-s.Road.Centre(lane)) < s.Road.LaneWidth-onItsWay {
		share = roomToFinish
	} else if open {
		share = roomToKeep
	}
	along := c.At.Y - s.Pose.Y
	clear := math.Abs(along) - s.Body.Length
	switch {
	case clear < share:
		return relation == fleet.Gap || relation == fleet.Beside
	case along > 0:
		return (relation == fleet.Gap || relation == fleet.Ahead) && clear < share*s.roomAhead(c)
	}
	return (relation == fleet.Gap || relation == fleet.Behind) && clear < share*s.roomBehind(c)
}

// roomAhead is the metres that it takes to pull in behind a car: a second, and enough to
// come down to its speed gently.
func (s Scene) roomAhead(c Car) float64 {
	closing := max(0, s.Speed-c.Velocity.Y)
	return 5 + s.Speed + closing*(2+closing/3)
}

// roomBehind is the metres that it takes to pull in before a car which then need not brake:
// while this one gathers speed, nor for as long as overtaking takes.
func (s Scene) roomBehind(c Car) float64 {
	const overtaking = 10 // seconds
	closing := max(0, c.Velocity.Y-s.Speed)
	return 6 + 0.6*max(0, c.Velocity.Y) + closing*(3+closing/2) + overtaking*max(0, c.Velocity.Y-s.Cruise)
}

// holdsUp reports whether a car is below the cruising speed and will soon be in the way. To
// the right it looks further, so as not to pull in only to pull out again.
func (s Scene) holdsUp(c Car, lane int, held bool) bool {
	deficit, least := s.Cruise-c.Velocity.Y, 0.9 // m/s
	reach := standoff + 1.5*s.Cruise + 4*deficit
	if lane < s.Road.LaneAt(s.Pose.X) {
		reach += 5 * deficit
	}
	if held {
		least, reach = least/3, reach+15
	}
	along := c.At.Y - s.Pose.Y
	return deficit > least && along > 0 && along-s.Body.Length < reach
}

// After is where a car will be if it keeps its speed, and its drift as far as the middle of a lane.
func (s Scene) After(c Car, seconds float64) site.Point {
	const drifting = 0.25 // m/s; less is taken for noise
	at := site.Point{X: c.At.X, Y: c.At.Y + seconds*c.Velocity.Y}
	if drift := c.Velocity.X; math.Abs(drift) > drifting {
		next := s.Road.LaneAt(c.At.X + math.Copysign(s.Road.LaneWidth/2, drift))
		at.X += clamp(s.Road.Centre(next)-at.X, seconds*math.Abs(drift))
	}
	return at
}

// Changing is where a car will be if it keeps its speed and makes for a lane.
func (s Scene) Changing(c Car, lane int, seconds float64) site.Point {
	across := clamp(s.Road.Centre(lane)-c.At.X, seconds*max(math.Abs(c.Velocity.X), sideways))
	return c.At.Add(site.Point{X: across, Y: seconds * c.Velocity.Y})
}

func clamp(x, most float64) float64 { return min(max(x, -most), most) }
