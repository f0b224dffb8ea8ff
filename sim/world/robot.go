package world

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// commandLife is the seconds for which a base repeats its last command before it stops.
const commandLife = 0.5

// Robot is a differential drive, whose limits hold for each wheel.
type Robot struct {
	Name   string
	Body   fleet.Body
	Pose   site.Pose
	Moving events.Command // over the last tick

	command    events.Command
	commandAge float64
}

// Drive gives the base a command. It does not reverse.
func (r *Robot) Drive(c events.Command) {
	c.Speed, c.Turn = max(c.Speed, 0), min(max(c.Turn, -r.Body.Turn), r.Body.Turn)
	if outer := c.Speed + r.Body.HalfTrack*math.Abs(c.Turn); outer > r.Body.Speed {
		c.Speed, c.Turn = c.Speed*r.Body.Speed/outer, c.Turn*r.Body.Speed/outer
	}
	r.command, r.commandAge = c, 0
}

func (r *Robot) step(seconds float64) {
	if r.commandAge += seconds; r.commandAge > commandLife+seconds/2 {
		r.command = events.Command{}
	}
	faster, turning := r.command.Speed-r.Moving.Speed, r.command.Turn-r.Moving.Turn
	share := min(1, r.Body.Acceleration*seconds/max(math.Abs(faster)+r.Body.HalfTrack*math.Abs(turning), 1e-12))
	r.Moving = events.Command{Speed: r.Moving.Speed + share*faster, Turn: r.Moving.Turn + share*turning}
	step := site.Polar(r.Moving.Speed*seconds, r.Pose.Yaw+r.Moving.Turn*seconds/2)
	r.Pose = site.Pose{X: r.Pose.X + step.X, Y: r.Pose.Y + step.Y, Yaw: site.Wrap(r.Pose.Yaw + r.Moving.Turn*seconds)}
}
