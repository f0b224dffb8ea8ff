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
)

// A TurtleBot4 that is off its dock switches itself off a while after its battery is this low.
const (
	lowBattery = 0.12
	lowFor     = 60 * second
)

// Hazard types.
const (
	backupLimit = 0
	bump        = 1
)

// robot is a base and the computer on it.
type robot struct {
	quirks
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

	charger  *site.Point
	docked   bool
	goal     *goal
	battery  float64
	lowTicks int // for which the battery has been low

	levels              []string // Its map server has a file for each.
	firstMap, loadedMap string   // These are the levels whose maps it starts with, and has now.

	odometry  site.Pose
	localiser localiser
	sensors   sensors
	topics    map[string]stream // by their usual names
	clients   map[*client]bool
	latched   map[string]string // the last message of each topic that keeps one
}

func newRobot(w *world.World, body *world.Robot, model string, options Options, noise *rand.Rand) *robot {
	r := &robot{
		quirks: quirksOf(model), world: w, body: body, options: options, noise: noise, battery: 1, clients: map[*client]bool{}, latched: map[string]string{},
		odometry: site.Pose{X: 4 * noise.Float64(), Y: -4 * noise.Float64(), Yaw: site.Wrap(body.Pose.Yaw + 1 + noise.Float64())},
	}
	if options.Namespaces {
		r.prefix = "/" + strings.ReplaceAll(body.Name, "-", "_")
	}
	r.listTopics()
	return r
}

func (r *robot) place(pose site.Pose, docked bool) {
	r.body.Pose, r.docked, r.credit = pose, docked, 0
	if r.localiser.started = !r.options.Cold; r.localiser.started {
		r.localise()
	}
}

// reboot forgets all that the robot's software knew.
func (r *robot) reboot() {
	r.odometry, r.localiser, r.sensors = site.Pose{}, localiser{starts: r.localiser.starts}, sensors{}
	r.command, r.goal, r.braked, r.lowTicks = events.Command{}, nil, false, 0
	r.loadedMap = r.firstMap
	clear(r.latched)
}

func (r *robot) off() bool { return r.battery <= 0 || r.lowTicks > lowFor }

func (r *robot) stopped() bool { return r.braked || r.trouble.Button || r.body.Estopped }

// obey takes a velocity command, unless the base is busy with an action.
func (r *robot) obey(c events.Command) {
	if r.goal == nil {
		r.command, r.commandedAt = c, r.ticks
	}
}

func (r *robot) beforeStep() {
	r.ticks++
	for client := range r.clients {
		if client.command != nil {
			r.obey(*client.command)
			client.command = nil
		}
	}
	c := r.command
	switch {
	case r.stopped() || r.off():
		c, r.body.Moving = events.Command{}, events.Command{}
	case r.goal != nil:
		c = r.pursue()
	case r.ticks-r.commandedAt >= commandLife && !r.coasts, r.create3 && c.Speed < 0 && r.credit <= 0:
		c = events.Command{}
	}
	r.before, r.reversing = r.body.Pose, min(max(-c.Speed, 0), r.body.Body.Speed)
	r.body.Drive(c)
}

func (r *robot) afterStep() {
	// The world's robots only go forward.
	r.body.Pose = advance(r.body.Pose, -r.reversing*tick, 0)
	if room := r.room(r.body.Pose.Point()); room < 0 && room < r.room(r.before.Point()) || r.meetsDoor() {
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
	if r.lowTicks++; !r.create3 || r.docked || r.battery >= lowBattery {
		r.lowTicks = 0
	}
}

func (r *robot) speed() float64 { return r.body.Moving.Speed - r.reversing }

// meetsDoor reports whether the robot has driven against a shut door, or had one shut on it.
func (r *robot) meetsDoor() bool { return r.world.ShutOn(r.body, r.body.Body.Radius) != "" }

// room is the gap that the body would have, at a place, to the nearest solid thing.
func (r *robot) room(at site.Point) float64 {
	nearest := r.world.Level(r.body.Level).Physical(at)
	for _, other := range r.world.Robots {
		if other != r.body && other.Level == r.body.Level {
			nearest = min(nearest, other.Pose.Point().Dist(at)-other.Body.Radius)
		}
	}
	for _, v := range r.world.Visitors {
		if v.Level == r.body.Level {
			nearest = min(nearest, v.At.Dist(at)-v.Radius)
		}
	}
	return nearest - r.body.Body.Radius
}

func advance(p site.Pose, metres, radians float64) site.Pose {
	at := p.Point().Add(site.Polar(metres, p.Yaw+radians/2))
	return site.Pose{X: at.X, Y: at.Y, Yaw: site.Wrap(p.Yaw + radians)}
}
