package turtlebot4

import (
	"math"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// How old a reading may be.
const (
	staleOdometry  = 300 * time.Millisecond
	staleScan      = 600 * time.Millisecond
	staleTransform = time.Second
	staleBattery   = 2 * time.Minute
)

const (
	jumpMetres, jumpRadians = 0.25, 0.35 // the localiser's ordinary corrections are smaller
	jumpHold                = 2 * time.Second
)

var body = fleet.Robot{Model: fleet.TurtleBot4}.Body()

// readings is the newest of everything that the robot has said. It reads no clock.
type readings struct {
	lidar site.Pose
	heard map[string]tally // of the messages that were of use, by topic

	odometry site.Pose // in the odom frame
	lag      lag
	moving   events.Command
	origin   site.Pose // of the odom frame, on the map
	estimate site.Pose // the localiser's last
	jumpedAt time.Time

	echoes            []site.Point // in the odom frame
	unseen            bool         // nobody has taken them yet
	blind             bool
	percent           int
	docked, wasDocked bool
	braked            bool
	hazards           hazards
}

// tally counts a topic's messages.
type tally struct {
	count       int
	first, last time.Time
}

func newReadings(lidar site.Pose) readings { return readings{lidar: lidar, heard: map[string]tally{}} }

func (r *readings) note(topic string, now time.Time) {
	t := r.heard[topic]
	if t.count == 0 {
		t.first = now
	}
	r.heard[topic] = tally{t.count + 1, t.first, now}
}

func (r *readings) has(topic string) bool { return r.heard[topic].count > 0 }

func (r *readings) age(topic string, now time.Time) time.Duration {
	return now.Sub(r.heard[topic].last)
}

func (r *readings) hearOdometry(msg odometry, now time.Time) {
	const fastest = 100
	pose, sane := msg.planar()
	motion := msg.Twist.Twist
	if !sane || !within(motion.Linear.X, fastest) || !within(motion.Angular.Z, fastest) {
		return
	}
	if !r.lag.current(msg.Header.Stamp, now) {
		return
	}
	if r.has(odomTopic) {
		r.watchJump(r.odometry, pose, r.age(odomTopic, now), now)
	}
	r.odometry, r.moving = pose, events.Command{Speed: float64(motion.Linear.X), Turn: float64(motion.Angular.Z)}
	r.note(odomTopic, now)
}

func (r *readings) hearTransforms(msg tfMessage, now time.Time) {
	for _, t := range msg.Transforms {
		origin, sane := planar(t.Transform.Translation, t.Transform.Rotation)
		if !sane || strings.TrimPrefix(t.Header.Frame, "/") != "map" || strings.TrimPrefix(t.Child, "/") != "odom" {
			continue
		}
		if r.has(tfTopic) {
			r.watchJump(compose(r.origin, r.odometry), compose(origin, r.odometry), 0, now)
		} else if r.wasDocked && r.has(amclTopic) {
			r.watchJump(r.estimate, compose(origin, r.odometry), 0, now)
		}
		r.origin = origin
		r.note(tfTopic, now)
	}
}

// watchJump notes a change of pose that the wheels cannot have made in the time.
func (r *readings) watchJump(from, to site.Pose, in time.Duration, now time.Time) {
	if from.Point().Dist(to.Point()) > jumpMetres+body.Speed*in.Seconds() || math.Abs(site.Wrap(to.Yaw-from.Yaw)) > jumpRadians+body.Turn*in.Seconds() {
		r.jumpedAt = now
	}
}

func (r *readings) hearEstimate(msg stampedPose, now time.Time) {
	if pose, sane := msg.planar(); sane {
		r.estimate = pose
		r.note(amclTopic, now)
	}
}

func (r *readings) hearBattery(msg batteryState, now time.Time) {
	if msg.Percentage >= 0 && msg.Percentage <= 1 {
		r.percent = max(1, int(math.Round(100*float64(msg.Percentage))))
		r.note(batteryTopic, now)
	}
}

func (r *readings) hearDock(msg dockStatus, now time.Time) {
	if msg.Docked != nil {
		r.docked, r.wasDocked = *msg.Docked, r.wasDocked || *msg.Docked
		r.note(dockTopic, now)
	}
}

func (r *readings) hearWheels(msg wheelStatus, now time.Time) {
	if msg.Enabled != nil {
		if r.braked = !*msg.Enabled; r.braked {
			r.hazards = hazards{} // somebody has come to look
		}
		r.note(wheelTopic, now)
	}
}

func (r *readings) hearHazards(msg hazardVector, now time.Time) {
	for _, detection := range msg.Detections {
		r.hazards.detect(detection.Type, now)
	}
	r.note(hazardTopic, now)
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
	if r.has(tfTopic) && r.has(odomTopic) {
		return compose(r.origin, r.odometryAt(now)), true
	}
	// On the dock the lidar is off and the transform stops, but the localiser keeps its
	// last estimate. That is enough to be given an order, and so to undock.
	return r.estimate, r.wasDocked && r.has(amclTopic)
}

func (r *readings) power(now time.Time) events.Power {
	if r.age(batteryTopic, now) > staleBattery {
		return events.Power{Docked: r.docked}
	}
	return events.Power{Percent: r.percent, Docked: r.docked}
}
