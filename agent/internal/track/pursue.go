package track

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

const (
	turnGain = 2.45                        // for each of the body's steering times
	braking  = 0.85 * space.PlannedBraking // The rest makes up for being a little late.
	aimedAt  = 0.25                        // radians of heading error within which the robot does not slow down
	aimedOff = 0.8                         // and beyond which it turns on the spot
)

// Pursue returns the command that steers for a point a little way along the track, slows
// for its corners and stops at its limit, for steps of that many seconds.
func (t *Track) Pursue(pose site.Pose, body *space.Profile, step float64) events.Command {
	if t.Left() <= 0 {
		return events.Command{}
	}
	const near = 0.05 // metres
	stop, here := t.nextStop(), t.Point(t.Along)
	pace := min(t.pace(body), aimingSpeed(body, math.Abs(site.Wrap(t.Point(min(t.Along+near, stop)).Sub(here).Angle()-pose.Yaw))))
	target := t.Point(min(t.Along+body.LookaheadAt(pace), stop)).Sub(pose.Point())
	off := math.Abs(site.Wrap(target.Angle() - pose.Yaw))
	turn := Face(pose, target.Angle(), body.Body)
	left := max(stop-t.Along, target.Len())
	speed := min(
		pace*min(1, max(0, (aimedOff-off)/(aimedOff-aimedAt))),
		aimingSpeed(body, off),
		body.Speed-body.HalfTrack*math.Abs(turn),
		math.Sqrt(2*braking*body.Acceleration*left),
		left/step,
	)
	return events.Command{Speed: speed, Turn: turn}
}

// aimingSpeed is the highest speed at which a robot that is off its heading by some radians
// drifts aside by no more than half of what it may stray, until it has turned.
func aimingSpeed(body *space.Profile, off float64) float64 {
	turning := off/body.Turn + space.SteerTime(body.Body)/turnGain
	return body.Robot.Route / 4 / (off * turning)
}

// pace is the highest speed at Along that lets the robot round each corner near by. It holds
// a corner's speed for a look ahead on either side, and changes speed beyond that.
func (t *Track) pace(body *space.Profile) float64 {
	pace, distance := body.Speed, t.From
	for i := 1; i+1 < len(t.Path) && distance < t.Along+body.GrantAhead; i++ {
		in, out := t.Path[i].Sub(t.Path[i-1]), t.Path[i+1].Sub(t.Path[i])
		distance += in.Len()
		corner := body.CornerSpeed(math.Abs(math.Atan2(in.Cross(out), in.Dot(out))))
		spare := max(0, math.Abs(distance-t.Along)-body.LookaheadAt(corner))
		// Going faster lengthens the look ahead, which must not reach round the corner any sooner.
		pace = min(pace, math.Sqrt(corner*corner+2*braking*body.Acceleration*spare), corner+spare*body.Speed/body.Lookahead)
	}
	return pace
}

// Face returns the turn rate that brings a robot round to a heading, and that it can brake from in time.
func Face(pose site.Pose, heading float64, body fleet.Body) float64 {
	off := site.Wrap(heading - pose.Yaw)
	stoppable := math.Sqrt(body.Acceleration / body.HalfTrack * math.Abs(off))
	return math.Copysign(min(turnGain/space.SteerTime(body)*math.Abs(off), stoppable, body.Turn), off)
}

// Move returns where a command takes a robot in that many seconds. The heading is not wrapped.
func Move(pose site.Pose, command events.Command, seconds float64) site.Pose {
	step := site.Polar(command.Speed*seconds, pose.Yaw+command.Turn*seconds/2)
	return site.Pose{X: pose.X + step.X, Y: pose.Y + step.Y, Yaw: pose.Yaw + command.Turn*seconds}
}
