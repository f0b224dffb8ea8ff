package safety

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	leastGap     = 2.0  // metres between bumpers
	leastHeadway = 0.6  // seconds on top of that
	ownBraking   = 0.88 // share of the brakes that a car counts on; others may use all of theirs
	dropBack     = 3.0  // m/s², to regain the headway when only that is lacking
	sideMargin   = 0.35 // metres
	swerving     = 0.75 // share of its cornering that it counts on to end a drift
	crawling     = 4.0  // m/s
	forcedBrake  = 1.5  // m/s²; a car behind must never need more because of a lane change
)

// FilterCar is [Filter] for a car on a road. The car stays able to stop behind whoever is
// ahead, however hard that one brakes, and drifts neither off the road, nor into a
// forbidden lane, nor into line with a car that leaves it no gap.
func FilterCar(s Scene, wanted events.Command) (safe events.Command, cause string) {
	if math.IsNaN(wanted.Speed + wanted.Turn) {
		wanted, cause = events.Command{}, "a command that is not a number"
	}
	tick := events.Period.Seconds()
	safe.Speed = min(wanted.Speed, s.Speed, s.Last.Speed+s.Acceleration*tick)
	if l := s.followingLimit(); l.speed < safe.Speed {
		safe.Speed, cause = l.speed, l.cause
	}
	if safe.Speed = max(safe.Speed, s.Last.Speed-s.Braking*tick, 0); safe.Speed == 0 {
		return safe, cause
	}
	safe.Turn = wanted.Turn
	for _, side := range []float64{-1, 1} { // of x; a turn to the left lowers x
		room, what := s.roomBeside(side)
		if room < 0 && safe.Speed < crawling && side*safe.Turn > 0 && side*math.Cos(s.Pose.Yaw) <= 0 {
			safe.Turn, cause = 0, what // turning further away would swing the tail out
		}
		room = max(0, room-prompt*max(0, side*safe.Speed*math.Cos(s.Pose.Yaw)))
		most := min(math.Sqrt(2*swerving*safe.Speed*s.TurnAt(safe.Speed)*room), room/prompt) / safe.Speed
		if yaw := s.Pose.Yaw + safe.Turn*tick; side*math.Cos(yaw) > most {
			safe.Turn, cause = site.Wrap(math.Acos(side*most)-s.Pose.Yaw)/tick, what
		}
	}
	most := s.TurnAt(safe.Speed)
	safe.Turn = min(max(safe.Turn, -most), most)
	return safe, cause
}

// halfWidth is how far the body reaches across the road from its centre.
func (s Scene) halfWidth() float64 {
	return s.Radius + s.Length/2*math.Abs(math.Cos(s.Pose.Yaw))
}

// stoppable is the highest speed from which the car stops within a distance, after the least headway.
func (s Scene) stoppable(distance float64) float64 {
	braking := ownBraking * s.Braking
	lag := braking * leastHeadway
	return math.Sqrt(lag*lag+2*braking*max(0, distance)) - lag
}

func (s Scene) followingLimit() limit {
	const foresight = 0.5 // seconds of drift that count as being in line already
	least := limit{speed: s.stoppable(s.Site.Bounds().Max.Y - s.Pose.Y - s.Length/2 - leastGap), cause: "the end of the road"}
	for _, o := range s.Agents {
		way := o.now().Sub(s.Pose.Point())
		way.X -= s.Length / 2 * math.Cos(s.Pose.Yaw) // from the nose: where that passes, the rest follows
		soon := way.X + foresight*(o.Velocity.X-s.Last.Speed*math.Cos(s.Pose.Yaw))
		if way.Y <= 0 || min(math.Abs(way.X), math.Abs(soon)) > 2*s.Radius+sideMargin {
			continue
		}
		spare := way.Y - s.Length - leastGap
		theirs := max(0, o.Velocity.Y-s.Braking*o.Age) // it may have braked since it was seen
		speed := min(
			s.stoppable(spare+theirs*theirs/(2*s.Braking)),
			max(spare/leastHeadway, s.Last.Speed-dropBack*events.Period.Seconds()),
		)
		if speed < least.speed {
			least = limit{speed: speed, cause: o.Name}
		}
	}
	return least
}

// roomBeside is how far the car may drift towards greater x, or for side -1 lesser, and what is there.
func (s Scene) roomBeside(side float64) (room float64, what string) {
	road := s.Site.Bounds().Max.X
	room, what = road/2+side*(road/2-s.Pose.X)-s.halfWidth()-sideMargin/2, "the edge of the road"
	if d, away := s.Forbidden.Away(s.Pose.Point()); away.X*side < 0 && d-sideMargin/2 < room {
		room, what = d-sideMargin/2, "a forbidden lane"
	}
	for _, o := range s.Agents {
		// One that is in line already is a matter for the brakes.
		beside := side*(o.now().X-s.Pose.X) - s.halfWidth() - s.Radius
		inLine := side*(o.now().X-s.Pose.X) < 2*s.Radius
		if !inLine && beside-sideMargin < room && !s.leavesGap(o) {
			room, what = beside-sideMargin, o.Name
		}
	}
	return room, what
}

// leavesGap reports whether the car could be in line with another as they are now.
func (s Scene) leavesGap(o Agent) bool {
	along, theirs := o.now().Y-s.Pose.Y, max(0, o.Velocity.Y)
	spare := math.Abs(along) - s.Length - leastGap
	if along > 0 {
		return spare >= leastHeadway*s.Last.Speed && s.stoppable(spare+theirs*theirs/(2*s.Braking)) >= s.Last.Speed
	}
	closing := max(0, theirs-s.Last.Speed)
	return spare >= leastHeadway/2*theirs+closing*(1+closing/(2*forcedBrake))
}

func (o Agent) now() site.Point { return o.At.Add(o.Velocity.Scale(o.Age)) }
