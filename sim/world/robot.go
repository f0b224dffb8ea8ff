package world

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// commandLife is the seconds for which a base repeats its last command before it stops.
const commandLife = 0.5

// Robot is a differential drive, whose limits hold for each wheel, or a car.
type Robot struct {
	Name   string
	Body   fleet.Body
	Pose   site.Pose
	Level  string         // It is empty on a site with one level. A rider keeps its level until the cabin arrives.
	Moving events.Command // over the last tick

	Estopped bool // Its emergency stop is pressed, so it brakes whatever it is told.

	base       base
	command    events.Command
	commandAge float64
	underway   []events.Command // The wheels have yet to follow these, oldest first.
	senses     senses
	battery    *battery // nil if it is not simulated
}

// base returns a body's motion after some seconds of following a command.
type base func(body fleet.Body, moving, c events.Command, seconds float64) events.Command

func newRobot(config fleet.Robot, body fleet.Body, lag float64) *Robot {
	r := &Robot{Name: config.Name, Body: body, Pose: config.Start, Moving: events.Command{Speed: config.Cruise}, base: differential}
	r.underway = slices.Repeat([]events.Command{r.Moving}, int(math.Round(lag/events.Period.Seconds())))
	if config.Model == fleet.Car {
		r.base = bicycle
	}
	return r
}

func differential(body fleet.Body, moving, c events.Command, seconds float64) events.Command {
	c.Speed, c.Turn = max(c.Speed, 0), min(max(c.Turn, -body.Turn), body.Turn)
	if outer := c.Speed + body.HalfTrack*math.Abs(c.Turn); outer > body.Speed {
		c.Speed, c.Turn = c.Speed*body.Speed/outer, c.Turn*body.Speed/outer
	}
	faster, turning := c.Speed-moving.Speed, c.Turn-moving.Turn
	share := min(1, body.Acceleration*seconds/max(math.Abs(faster)+body.HalfTrack*math.Abs(turning), 1e-12))
	return events.Command{Speed: moving.Speed + share*faster, Turn: moving.Turn + share*turning}
}

func bicycle(body fleet.Body, moving, c events.Command, seconds float64) events.Command {
	speed := min(max(c.Speed, 0, moving.Speed-body.Braking*seconds), body.Speed, moving.Speed+body.Acceleration*seconds)
	return events.Command{Speed: speed, Turn: min(max(c.Turn, -body.TurnAt(speed)), body.TurnAt(speed))}
}

// Fault says why the base cannot be driven, if it cannot.
func (r *Robot) Fault() string {
	switch {
	case r.Estopped:
		return "emergency stop"
	case r.Flat():
		return "its battery is flat"
	}
	return ""
}

// Drive gives the base a command. It does not reverse.
func (r *Robot) Drive(c events.Command) { r.command, r.commandAge = c, 0 }

func (r *Robot) step(seconds float64) {
	if r.commandAge += seconds; r.commandAge > commandLife+seconds/2 || r.Fault() != "" {
		r.command = events.Command{}
	}
	r.underway = append(r.underway, r.command)
	if r.Estopped {
		clear(r.underway)
	}
	r.Moving = r.base(r.Body, r.Moving, r.underway[0], seconds)
	r.underway = slices.Delete(r.underway, 0, 1)
	r.senses.step(seconds)
	r.drain(seconds)
	step := site.Polar(r.Moving.Speed*seconds, r.Pose.Yaw+r.Moving.Turn*seconds/2)
	r.Pose = site.Pose{X: r.Pose.X + step.X, Y: r.Pose.Y + step.Y, Yaw: site.Wrap(r.Pose.Yaw + r.Moving.Turn*seconds)}
}
