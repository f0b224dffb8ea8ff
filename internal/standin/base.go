package standin

import (
	"math"
	"math/rand/v2"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

const (
	tick        = 0.05 // seconds
	commandLife = 10   // ticks
	mostCredit  = 0.15 // metres of reversing
	bumpFelt    = 6    // ticks
	emptyBelow  = 0.02 // of the battery; the robot switches off
)

// Hazard types.
const (
	backupLimit = 0
	bump        = 1
)

// robot is a Create 3 base and the computer on it.
type robot struct {
	world   *world.World
	body    *world.Robot
	options Options
	prefix  string // its namespace
	noise   *rand.Rand
	trouble Trouble
	ticks   int

	command     events.Command
	commandedAt int
	before      site.Pose // the last step
	reversing   float64   // m/s over this step
	credit      float64   // metres that it may reverse
	braked      bool
	bumps       int
	bumpedUntil int

	charger *site.Point
	docked  bool
	goal    *goal
	battery float64

	odometry  site.Pose
	localiser localiser
	sensors   sensors
	clients   map[*client]bool
	latched   map[string]string // the last message of each topic that keeps one
}

func newRobot(w *world.World, body *world.Robot, options Options, noise *rand.Rand) *robot {
	r := &robot{
		world: w, body: body, options: options, noise: noise, battery: 1, clients: map[*client]bool{}, latched: map[string]string{},
		odometry: site.Pose{X: 4 * noise.Float64(), Y: -4 * noise.Float64(), Yaw: site.Wrap(body.Pose.Yaw + 1 + noise.Float64())},
	}
	if options.Namespaces {
		r.prefix = "/" + strings.ReplaceAll(body.Name, "-", "_")
	}
	return r
}

func (r *robot) place(pose site.Pose, docked bool) {
	r.body.Pose, r.docked, r.credit = pose, docked, 0
	r.localise()
}

// obey takes a velocity command, unless the base is busy with an action.
func (r *robot) obey(c events.Command) {
	if r.goal == nil {
		r.command, r.commandedAt = c, r.ticks
	}
}

func (r *robot) beforeStep() {
	r.ticks++
	c := r.command
	switch {
	case r.braked || r.battery < emptyBelow:
		c, r.body.Moving = events.Command{}, events.Command{}
	case r.goal != nil:
		c = r.pursue()
	case r.ticks-r.commandedAt > commandLife, c.Speed < 0 && r.credit <= 0:
		c = events.Command{}
	}
	r.before, r.reversing = r.body.Pose, min(max(-c.Speed, 0), r.body.Body.Speed)
	r.body.Drive(c)
}

func (r *robot) afterStep() {
	// The world's robots only go forward.
	r.body.Pose = advance(r.body.Pose, -r.reversing*tick, 0)
	if room := r.room(r.body.Pose.Point()); room < 0 && room < r.room(r.before.Point()) {
		if r.ticks > r.bumpedUntil {
			r.bumps++
		}
		r.body.Pose, r.body.Moving, r.reversing, r.bumpedUntil = r.before, events.Command{}, 0, r.ticks+bumpFelt
	}
	const longWheels, wideTrack = 1.01, 0.99 // why odometry drifts
	metres := r.speed() * tick
	r.odometry = advance(r.odometry, longWheels*metres, wideTrack*r.body.Moving.Turn*tick)
	r.credit = min(max(r.credit+metres, 0), mostCredit)
	r.docked = r.docked && math.Abs(metres) < 1e-3
	if r.options.Endurance > 0 {
		change := tick / r.options.Endurance.Seconds()
		if !r.docked {
			change = -change
		}
		r.battery = min(max(r.battery+change, 0), 1)
	}
}

func (r *robot) speed() float64 { return r.body.Moving.Speed - r.reversing }

// room is the gap that the body would have, at a place, to the nearest solid thing.
func (r *robot) room(at site.Point) float64 {
	nearest := r.world.Site.Physical(at)
	for _, other := range r.world.Robots {
		if other != r.body {
			nearest = min(nearest, other.Pose.Point().Dist(at)-other.Body.Radius)
		}
	}
	for _, v := range r.world.Visitors {
		nearest = min(nearest, v.At.Dist(at)-v.Radius)
	}
	return nearest - r.body.Body.Radius
}

func advance(p site.Pose, metres, radians float64) site.Pose {
	at := p.Point().Add(site.Polar(metres, p.Yaw+radians/2))
	return site.Pose{X: at.X, Y: at.Y, Yaw: site.Wrap(p.Yaw + radians)}
}
