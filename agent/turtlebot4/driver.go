package turtlebot4

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// wishLife is how long a command or a wish to dock stands if the node falls silent.
const wishLife = 200 * time.Millisecond

// Driver is a [node.Driver] and a [node.Docker]. It is safe for concurrent use.
type Driver struct {
	config    Config
	commanded chan struct{} // there is a command to send

	mu        sync.Mutex
	readings  readings
	listening bool // the socket for sensors is open
	steering  bool // and that for commands
	command   events.Command
	commandAt time.Time
	deafness  deafness
	berth     berth
}

// New returns a driver that is not yet connected.
func New(config Config) (*Driver, error) {
	config, err := config.complete()
	if err != nil {
		return nil, err
	}
	lidar, err := parseMount(cmp.Or(config.Lidar, "standard"))
	if err != nil {
		return nil, err
	}
	return &Driver{config: config, commanded: make(chan struct{}, 1), readings: newReadings(lidar)}, nil
}

// Run keeps the robot connected until the context ends, and then stops it.
func (d *Driver) Run(ctx context.Context) {
	var links sync.WaitGroup
	links.Go(func() { d.persist(ctx, "sensors", d.listen) })
	if !d.config.Passive {
		links.Go(func() { d.persist(ctx, "commands", d.steer) })
		links.Go(func() { d.moor(ctx) })
	}
	links.Wait()
}

// persist runs a link again whenever it fails. The link calls up once it works.
func (d *Driver) persist(ctx context.Context, name string, link func(ctx context.Context, up func()) error) {
	const pause = 500 * time.Millisecond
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
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
	}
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
	s := node.Senses{Scan: d.readings.takeScan(now), Power: d.readings.power(now), Fault: d.fault(now)}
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
	now, r := time.Now(), &d.readings
	pose, located := r.pose(now)
	return pose, r.moving, located && r.age(odomTopic, now) <= staleOdometry && (r.docked || r.age(tfTopic, now) <= staleTransform)
}

// Drive implements [node.Driver].
func (d *Driver) Drive(c events.Command) {
	d.locked(func() { d.command, d.commandAt = c, time.Now() })
	select {
	case d.commanded <- struct{}{}:
	default:
	}
}

// Dock implements [node.Docker].
func (d *Driver) Dock(wanted bool) { d.locked(func() { d.berth.wish(wanted, time.Now()) }) }
