package ros

import (
	"context"
	"sync"
	"time"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// wishLife is how long a command or a wish to dock stands if the node falls silent.
const wishLife = 200 * time.Millisecond

// Driver is a [node.Driver], a [node.Docker], a [node.LevelChanger] and a [node.Configurable]. It is safe for concurrent use.
type Driver struct {
	config    Config
	commanded chan struct{} // there is a command to send

	mu        sync.Mutex
	setup     node.Setup // Its site is nil until the fleet has spoken.
	readings  readings
	lost      bool // No guess at its pose fits what it sees.
	listening bool // the socket for sensors is open
	steering  bool // and that for commands
	command   events.Command
	commandAt time.Time
	deafness  deafness
	berth     berth
	levels    levels
}

// New returns a driver that is not yet connected.
func New(config Config) (*Driver, error) {
	config, err := config.complete()
	if err != nil {
		return nil, err
	}
	mount, err := parseMount(config.Lidar)
	if err != nil {
		return nil, err
	}
	return &Driver{config: config, commanded: make(chan struct{}, 1), readings: newReadings(config.MapFrame, mount)}, nil
}

// Run keeps the robot connected until the context ends, and then stops it.
func (d *Driver) Run(ctx context.Context) {
	var links sync.WaitGroup
	links.Go(func() { d.persist(ctx, "sensors", d.listen) })
	if !d.config.Passive {
		links.Go(func() { d.persist(ctx, "commands", d.steer) })
		links.Go(func() { d.moor(ctx) })
		links.Go(func() { d.seedLocaliser(ctx) })
		links.Go(func() { d.followLevels(ctx) })
		links.Go(func() { d.warnOfUnreportedHazards(ctx) })
	}
	if d.config.Topics.People != "" {
		links.Go(func() { d.persist(ctx, "people", d.watchPeople) })
	}
	links.Wait()
}

// persist runs a link again whenever it fails. The link calls up once it works.
func (d *Driver) persist(ctx context.Context, name string, link func(ctx context.Context, up func()) error) {
	for logged := ""; ; {
		err := link(ctx, func() {
			logged = ""
			d.config.Log.Info("connected to the robot", "link", name)
		})
		if ctx.Err() != nil {
			return
		}
		if err.Error() != logged {
			logged = err.Error()
			d.config.Log.Warn("no link to the robot; trying again", "link", name, "error", err)
		}
		if !pause(ctx, 500*time.Millisecond) {
			return
		}
	}
}

// pause waits, and reports whether the context still lives.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

func builtIn(model string) fleet.Body { return fleet.Config{}.Body(model) }

// Configure implements [node.Configurable].
func (d *Driver) Configure(setup node.Setup) {
	d.locked(func() { d.setup, d.readings.body, d.readings.lidar.reach = setup, setup.Body, setup.ScanRange })
}

// locked changes the driver's state.
func (d *Driver) locked(change func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	change()
}

// Sense implements [node.Driver].
func (d *Driver) Sense() node.Senses {
	d.mu.Lock()
	defer d.mu.Unlock()
	now := time.Now()
	s := node.Senses{Scan: d.readings.takeScan(now), Power: d.readings.power(now), Fault: d.fault(now), Deviation: d.readings.spread, Level: d.levels.confirmed}
	s.Pose, s.Located = d.readings.pose(now)
	if d.readings.age(odomTopic, now) <= staleOdometry {
		s.Moving = d.readings.moving
	}
	return s
}

// Tracked returns the robot's pose and motion, and whether they are current, whatever may
// keep it from being driven.
func (d *Driver) Tracked() (pose site.Pose, moving events.Command, current bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	pose, current = d.readings.tracked(time.Now())
	return pose, d.readings.moving, current
}

// Docked reports whether the robot is on its charger.
func (d *Driver) Docked() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.readings.docked
}

// Drive implements [node.Driver].
func (d *Driver) Drive(c events.Command) {
	d.locked(func() { d.command, d.commandAt = c, time.Now() })
	select {
	case d.commanded <- struct{}{}:
	default:
	}
}

// Dock implements [node.Docker]. A robot that cannot dock by itself just stands where it is.
func (d *Driver) Dock(wanted bool) { d.locked(func() { d.berth.wish(wanted, time.Now()) }) }
