package lanes

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// How a car drives when nothing presses it.
const (
	sideways   = 1.2 // m/s, in a lane change
	mostAskew  = 0.4 // sine of its angle to the road
	pullingOut = 1.2 // m/s² sideways
	pullingUp  = 2.5 // m/s² sideways, to end a drift
	speedingUp = 2.0 // m/s²
	easingOff  = 3.5 // m/s², for a car that it only follows
	slowing    = 6.5 // m/s², for one in its way

	// It follows at a standoff, which leaves room to pull out, plus a headway.
	standoff, headway           = 14.0, 1.2 // metres and seconds
	leastStandoff, leastHeadway = 4.0, 0.9  // for any car in its way
)

// Course is what a car has been told to do.
type Course struct {
	Lane   int
	Follow []int // the lanes whose traffic it stays behind
}

// Pursue returns the command for a step of some seconds along a course, which begins when
// the other cars have gone on for a time.
func (s Scene) Pursue(course Course, time, step float64) events.Command {
	speed := max(0, s.Speed+step*s.acceleration(course, time))
	return events.Command{Speed: speed, Turn: s.Turn(course.Lane, speed)}
}

// Turn is the turn rate that brings the car to the middle of a lane without overshooting.
func (s Scene) Turn(lane int, speed float64) float64 {
	const byOffset, byDrift = 0.75, 2.8 // per second
	if speed <= 0 {
		return 0
	}
	drift := speed * math.Cos(s.Pose.Yaw)
	wanted := clamp(byOffset*(s.Road.Centre(lane)-s.Pose.X), min(sideways, mostAskew*speed))
	push := clamp(byDrift*(wanted-drift), pullingUp)
	if push*drift >= 0 {
		push = clamp(push, pullingOut)
	}
	return clamp(-push/speed, s.Body.TurnAt(speed))
}

func (s Scene) acceleration(course Course, time float64) float64 {
	const margin = 0.5 // metres beside it within which a car is in its way
	push := clamp(s.Cruise-s.Speed, speedingUp)
	push = min(push, max(-slowing, s.behind(s.Road.Length-s.Pose.Y-s.Body.Length, 0, leastStandoff)))
	nose := s.Pose.X + s.Body.Length/2*math.Cos(s.Pose.Yaw) // where that passes, the rest follows
	for _, c := range s.Cars {
		at, speed := s.After(c, time), max(0, c.Velocity.Y)
		if at.Y <= s.Pose.Y {
			continue
		}
		clear := at.Y - s.Pose.Y - s.Body.Length
		if math.Abs(at.X-nose) < 2*s.Body.Radius+margin {
			push = min(push, max(-slowing, s.behind(clear, speed, leastStandoff+leastHeadway*speed)))
		}
		// It may close up on the lane that it is pulling out of.
		if slices.ContainsFunc(course.Follow, func(lane int) bool { return lane >= course.Lane && s.Occupies(Car{At: at}, lane, true) }) {
			push = min(push, max(-easingOff, s.behind(clear, speed, standoff+headway*speed)))
		}
	}
	return push
}

// behind is the acceleration that settles the car at a distance behind something that has a speed.
func (s Scene) behind(clear, speed, distance float64) float64 {
	const (
		closingUp, droppingBack = 2.5, 4.0 // seconds in which it would mend the distance
		approach                = 1.8      // m/s² that it plans to brake at
		mostBelow               = 3.0      // m/s, to drop back
		gain                    = 1.5      // per second
	)
	spare := clear - distance
	faster := max(spare/droppingBack, -mostBelow)
	if spare > 0 {
		faster = min(spare/closingUp, math.Sqrt(2*approach*spare))
	}
	return gain * (speed + faster - s.Speed)
}
