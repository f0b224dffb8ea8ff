package ros

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/site"
)

// unansweredSweeps is how many sweeps show that the localiser has no pose: one that has answers each with a transform.
const unansweredSweeps = 20

// errLost is worded as the fault that it becomes.
var errLost = errors.New("what it sees fits no place where it may be; give its pose with `hedge-agent locate`")

// seedLocaliser gives the localiser a pose whenever it has none, as after a power cut, until
// the context ends. Each pose restarts the localiser's filter, so one that speaks is left alone.
func (d *Driver) seedLocaliser(ctx context.Context) {
	const look, retry = 250 * time.Millisecond, 5 * time.Second
	for logged, wait := "", look; pause(ctx, wait); {
		err := d.seed(ctx)
		d.locked(func() { d.lost = errors.Is(err, errLost) })
		if wait = look; err == nil {
			logged = ""
			continue
		}
		if wait = retry; err.Error() != logged && ctx.Err() == nil {
			logged = err.Error()
			d.config.Log.Warn("the localiser has no pose", "why", err)
		}
	}
}

func (d *Driver) seed(ctx context.Context) error {
	var (
		setup            node.Setup
		blindOnDock, due bool
		guesses          []site.Pose
		echoes           []site.Point
		odometry         site.Pose
		level            string
	)
	d.locked(func() {
		now, r := time.Now(), &d.readings
		pose, located := r.pose(now)
		setup, blindOnDock = d.setup, r.docked && !located && r.age(odomTopic, now) <= staleOdometry
		due = r.unlocalised(now) && d.berth.doing == "" // A sweep is blurred while the robot turns off its dock.
		if due {
			echoes, odometry = r.view(now), r.odometryAt(now)
		}
		if level = d.levels.confirmed; located {
			guesses = append(guesses, pose)
		}
	})
	if setup.Site == nil || !blindOnDock && !due {
		return nil
	}
	level, recalled, err := d.recall(ctx, setup, level, blindOnDock)
	if guesses = append(guesses, recalled...); err != nil && (len(guesses) == 0 || hasLevels(setup) && level == "") {
		return err
	}
	if hasLevels(setup) { // A map server that has started again has its first map.
		if setup.Site = setup.Floor.Level(level); setup.Site == nil {
			return errLost
		}
		if err := d.config.loadMap(ctx, level); err != nil {
			return err
		}
	}
	if blindOnDock {
		return d.assume(guesses)
	}
	// The fleet's last word may be a second old, as a robot drives on that long without it.
	window := min(0.5+setup.Body.Speed, 2)
	for _, guess := range guesses {
		if pose := bestFit(setup.Site, echoes, guess, window); fitAt(setup.Site, echoes, pose).good() {
			return d.givePose(ctx, compose(pose, invert(odometry)))
		}
	}
	return errLost
}

// unlocalised reports whether sweeps and other transforms come, and the localiser's does not.
func (r *readings) unlocalised(now time.Time) bool {
	return r.lidar.unanswered >= unansweredSweeps && r.seeing(now) && r.age(scanTopic, now) <= r.staleScan() && r.age(tfTopic, now) <= staleTransform
}

// recall returns where the fleet last heard of the robot, and then its start. For a robot on
// its dock it leaves out a place that is not there. The level is the fleet's word, or else the
// one that is known, or else that of its start.
func (d *Driver) recall(ctx context.Context, setup node.Setup, known string, docked bool) (level string, guesses []site.Pose, err error) {
	dock, hasDock := setup.Site.Region(setup.Robot.Dock)
	home := ""
	if hasLevels(setup) {
		home = setup.Floor.Config.Level(setup.Robot.Level)
	}
	level = cmp.Or(known, home)
	possible := func(p site.Pose) bool { return !docked || !hasDock || dock.Contains(p.Point()) }
	if d.config.Recall != nil {
		last, err := d.config.Recall(ctx)
		if err != nil {
			return known, nil, err
		}
		if level = cmp.Or(last.Level, level); last.Pose != nil && (last.Power.Docked || possible(*last.Pose)) {
			guesses = append(guesses, *last.Pose)
		}
	}
	if level == home && possible(setup.Robot.Start) {
		guesses = append(guesses, setup.Robot.Start)
	}
	return level, guesses, nil
}

// assume takes a docked robot, whose lidar is off, to be at the first guess. That lets it be
// given an order and undock; it drives only once a sweep has borne the guess out.
func (d *Driver) assume(guesses []site.Pose) error {
	if len(guesses) == 0 {
		return errors.New("the robot is on a dock, where it cannot see, and was last heard of elsewhere; take it off and give its pose with `hedge-agent locate`")
	}
	d.locked(func() {
		r := &d.readings
		if _, located := r.pose(time.Now()); !located {
			r.origin, r.assumed = compose(guesses[0], invert(r.odometry)), true
		}
	})
	return nil
}

// givePose starts the localiser, given where the odom frame lies on the map.
func (d *Driver) givePose(ctx context.Context, origin site.Pose) error {
	var due bool
	d.locked(func() { due = d.readings.unlocalised(time.Now()) })
	if !due { // Somebody has given one during the search.
		return nil
	}
	var pose site.Pose
	err := d.config.locate(ctx, func() site.Pose {
		d.locked(func() { pose = compose(origin, d.readings.odometryAt(time.Now())) })
		return pose
	})
	if err == nil {
		d.locked(func() { d.readings.lidar.unanswered = 0 })
		d.config.Log.Info("gave the localiser its pose", "x", centi(pose.X), "y", centi(pose.Y), "yaw", centi(pose.Yaw))
	}
	return err
}

func centi(x float64) float64 { return site.Point{X: x}.Round(0.01).X }
