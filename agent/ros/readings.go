package ros

import (
	"encoding/json"
	"math"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// How old a reading may be.
const (
	staleOdometry  = 300 * time.Millisecond
	staleTransform = time.Second
	staleBattery   = 2 * time.Minute
)

const (
	jumpMetres, jumpRadians = 0.25, 0.35 // the localiser's ordinary corrections are smaller
	jumpHold                = 2 * time.Second
)

// readings is the newest of everything that the robot has said. It reads no clock.
type readings struct {
	layout   layout
	body     fleet.Body
	mapFrame string
	heard    [roles]tally // of the messages that were of use

	frames               frames
	odomFrame, baseFrame string // as odometry names them

	odometry site.Pose // in the odom frame
	lag      lag
	moving   events.Command
	origin   site.Pose // of the odom frame, on the map
	assumed  bool      // The origin is a guess, made on the dock before the localiser has spoken.
	estimate site.Pose // the localiser's last
	spread   float64   // It is the standard deviation, in metres, that the localiser gives that estimate.
	jumpedAt time.Time

	lidar   lidar
	people  people
	percent int
	braked  bool

	// Of a Create 3 alone.
	docked, wasDocked bool
	hazards           hazards
}

// tally counts a topic's messages.
type tally struct {
	count       int
	first, last time.Time
}

func newReadings(mapFrame string, mount *site.Pose) readings {
	return readings{
		layout: layout{preset: generic}, body: builtIn(fleet.TurtleBot4), mapFrame: mapFrame, frames: frames{},
		lidar: lidar{mount: mount, reach: events.ScanRange},
	}
}

func (r *readings) note(topic role, now time.Time) {
	t := r.heard[topic]
	if t.count == 0 {
		t.first = now
	}
	r.heard[topic] = tally{t.count + 1, t.first, now}
}

func (r *readings) has(topic role) bool { return r.heard[topic].count > 0 }

func (r *readings) age(topic role, now time.Time) time.Duration {
	return now.Sub(r.heard[topic].last)
}

func (r *readings) hearOdometry(msg odometry, now time.Time) {
	const fastest = 100
	pose, sane := msg.planar()
	motion := msg.Twist.Twist
	if !sane || !within(motion.Linear.X, fastest) || !within(motion.Angular.Z, fastest) {
		return
	}
	r.odomFrame, r.baseFrame = frameName(msg.Header.Frame), frameName(msg.Child)
	if !r.lag.current(msg.Header.Stamp, now) {
		return
	}
	if gap := r.age(odomTopic, now); r.has(odomTopic) {
		// Odometry may have started again from zero. Until the localiser says otherwise, the robot is where it was.
		if r.watchJump(r.odometry, pose, gap, now) || min(gap, r.age(mapToOdom, now)) > staleTransform {
			r.origin = compose(compose(r.origin, r.odometry), invert(pose))
		}
	}
	r.odometry, r.moving = pose, events.Command{Speed: float64(motion.Linear.X), Turn: float64(motion.Angular.Z)}
	r.note(odomTopic, now)
}

func (r *readings) hearTransforms(msg tfMessage, topic role, now time.Time) {
	for _, t := range msg.Transforms {
		flat, sane := planar(t.Transform.Translation, t.Transform.Rotation)
		parent, child := frameName(t.Header.Frame), frameName(t.Child)
		switch {
		case !sane || child == "":
			continue
		case parent == r.mapFrame && child == r.odomFrame:
			r.hearOrigin(flat, now)
		}
		r.frames.set(child, link{parent, spatial(t.Transform.Translation, t.Transform.Rotation)})
		r.note(topic, now)
	}
}

func (r *readings) hearOrigin(origin site.Pose, now time.Time) {
	if before, located := r.pose(now); located {
		r.watchJump(before, compose(origin, r.odometryAt(now)), 0, now)
	}
	r.origin, r.lidar.unanswered = origin, 0
	r.note(mapToOdom, now)
}

// watchJump notes a change of pose that the wheels cannot have made in the time.
func (r *readings) watchJump(from, to site.Pose, in time.Duration, now time.Time) (jumped bool) {
	jumped = from.Point().Dist(to.Point()) > jumpMetres+r.body.Speed*in.Seconds() || math.Abs(site.Wrap(to.Yaw-from.Yaw)) > jumpRadians+r.body.Turn*in.Seconds()
	if jumped {
		r.jumpedAt = now
	}
	return jumped
}

func (r *readings) hearEstimate(msg stampedPose, now time.Time) {
	if pose, sane := msg.planar(); sane {
		r.estimate, r.spread = pose, msg.spread()
		r.note(amclTopic, now)
	}
}

func (r *readings) hearBattery(msg batteryState, now time.Time) {
	const fullest = 150 // A TurtleBot3 goes by the voltage, and reads over 100 on mains power.
	percent := float64(msg.Percentage)
	if !r.layout.hundredIsFull {
		percent *= 100
	}
	if percent >= 0 && percent <= fullest {
		r.percent = min(max(1, int(math.Round(percent))), 100)
		r.note(batteryTopic, now)
	}
}

func (r *readings) hearBrake(msg json.RawMessage, now time.Time) {
	if braked, said := r.layout.brake.read(msg); said {
		if r.braked = braked; braked {
			r.hazards.forgive() // Somebody has come to look.
		}
		r.note(brakeTopic, now)
	}
}

// odometryAt carries the last odometry to a time near its own.
func (r *readings) odometryAt(t time.Time) site.Pose {
	age := r.age(odomTopic, t)
	if age.Abs() > staleOdometry {
		return r.odometry
	}
	turn := r.moving.Turn * age.Seconds()
	step := site.Polar(r.moving.Speed*age.Seconds(), turn/2)
	return compose(r.odometry, site.Pose{X: step.X, Y: step.Y, Yaw: turn})
}

// pose is where the robot is on the map, if that is known at all.
func (r *readings) pose(now time.Time) (site.Pose, bool) {
	if (r.has(mapToOdom) || r.assumed) && r.has(odomTopic) {
		return compose(r.origin, r.odometryAt(now)), true
	}
	// On the dock the lidar is off and the transform stops, but the localiser keeps its
	// last estimate. That is enough to be given an order, and so to undock.
	return r.estimate, r.wasDocked && r.has(amclTopic)
}

// tracked is the pose, and whether it is current.
func (r *readings) tracked(now time.Time) (site.Pose, bool) {
	pose, located := r.pose(now)
	return pose, located && r.age(odomTopic, now) <= staleOdometry && (r.docked || r.age(mapToOdom, now) <= staleTransform)
}

func (r *readings) power(now time.Time) events.Power {
	if r.age(batteryTopic, now) > staleBattery {
		return events.Power{Docked: r.docked}
	}
	return events.Power{Percent: r.percent, Docked: r.docked}
}
