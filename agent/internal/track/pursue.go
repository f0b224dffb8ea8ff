package track

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

const (
	turnGain = 3.5  // per second
	aimedAt  = 0.25 // radians of heading error within which the robot does not slow down
	aimedOff = 0.8  // and beyond which it turns on the spot
	braking  = 0.7  // share of the body's acceleration that a planned stop uses
)

// Pursue returns the command that steers for a point a little way along the track and
// stops at its limit, for steps of that many seconds.
func (t *Track) Pursue(pose site.Pose, body *space.Profile, step float64) events.Command {
	if t.Left() <= 0 {
		return events.Command{}
	}
	stop := t.nextStop()
	target := t.Point(min(t.Along+body.Lookahead, stop)).Sub(pose.Point())
	off := site.Wrap(target.Angle() - pose.Yaw)
	turn := Face(pose, target.Angle(), body.Body)
	room := max(stop-t.Along, target.Len())
	speed := min(
		body.Speed*min(1, max(0, (aimedOff-math.Abs(off))/(aimedOff-aimedAt))),
		body.Speed-body.HalfTrack*math.Abs(turn),
		math.Sqrt(2*braking*body.Acceleration*room),
		room/step,
	)
	return events.Command{Speed: speed, Turn: turn}
}

// Face returns the turn rate that brings a robot round to a heading.
func Face(pose site.Pose, heading float64, body fleet.Body) float64 {
	return min(max(turnGain*site.Wrap(heading-pose.Yaw), -body.Turn), body.Turn)
}

// Move returns where a command takes a robot in that many seconds. The heading is not wrapped.
func Move(pose site.Pose, command events.Command, seconds float64) site.Pose {
	step := site.Polar(command.Speed*seconds, pose.Yaw+command.Turn*seconds/2)
	return site.Pose{X: pose.X + step.X, Y: pose.Y + step.Y, Yaw: pose.Yaw + command.Turn*seconds}
}
