package turtlebot4

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/rosbridge"
)

// The types of cmd_vel.
const (
	jazzyCommand  = "geometry_msgs/msg/TwistStamped"
	humbleCommand = "geometry_msgs/msg/Twist"
)

// zerosFor is how long a stop is repeated. It outlasts the half second for which the base
// keeps a command; after it the topic is left to a joystick or the dock button.
const zerosFor = time.Second

// commandType asks which kind of command the base takes. The wrong one is dropped in silence.
func (c Config) commandType(ctx context.Context) (string, error) {
	topic := c.name(commandTopic)
	switch kind, err := rosbridge.TopicType(ctx, c.URL, topic); {
	case err != nil:
		return "", err
	case kind == "":
		return "", fmt.Errorf("nothing listens to %s", topic)
	case kind != jazzyCommand && kind != humbleCommand:
		return "", fmt.Errorf("%s takes %q, which is neither Twist nor TwistStamped", topic, kind)
	default:
		return kind, nil
	}
}

// steer sends commands over one socket until that fails. Its first and last word is zero.
func (d *Driver) steer(ctx context.Context, up func()) error {
	kind, err := d.config.commandType(ctx)
	if err != nil {
		return err
	}
	conn, err := rosbridge.Dial(ctx, d.config.URL, func(rosbridge.Frame) {})
	if err != nil {
		return err
	}
	defer conn.Close()
	topic := d.config.name(commandTopic)
	send := func(c events.Command, now time.Time) error {
		if kind == humbleCommand {
			return rosbridge.Publish(conn, topic, twistOf(c))
		}
		return rosbridge.Publish(conn, topic, twistStamped{header{stamp{now.Unix(), int64(now.Nanosecond())}, "base_link"}, twistOf(c)})
	}
	if err := errors.Join(conn.Advertise(topic, kind), send(events.Command{}, time.Now())); err != nil {
		return err
	}
	defer func() { _ = send(events.Command{}, time.Now()) }() // if it fails, the base stops by itself
	d.locked(func() { d.steering, d.command = true, events.Command{} })
	defer d.locked(func() { d.steering = false })
	up()

	for movedAt := time.Now(); ; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-conn.Done():
			return conn.Err()
		case <-d.commanded:
		case <-time.After(wishLife / 2):
		}
		now := time.Now()
		command, ignored := d.nextCommand(now)
		if ignored {
			return errors.New("commands on " + topic + " do not move the robot")
		}
		if command != (events.Command{}) {
			movedAt = now
		}
		if now.Sub(movedAt) < zerosFor {
			if err := send(command, now); err != nil {
				return err
			}
		}
	}
}

// nextCommand returns what may be sent now, and whether the base has just proved deaf.
func (d *Driver) nextCommand(now time.Time) (c events.Command, ignored bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if now.Sub(d.commandAt) <= wishLife && d.fault(now) == "" {
		c = feasible(d.command)
	}
	return c, d.deafness.watch(c, d.readings.moving, now)
}

func fasterWheel(c events.Command) float64 {
	return math.Abs(c.Speed) + body.HalfTrack*math.Abs(c.Turn)
}

// feasible keeps a command within each wheel's speed. It never reverses: the base drops
// such a command whole, turn and all, unless it has just driven forward.
func feasible(c events.Command) events.Command {
	c.Speed = max(c.Speed, 0)
	excess := max(1, fasterWheel(c)/body.Speed, math.Abs(c.Turn)/body.Turn)
	if math.IsNaN(excess) || math.IsInf(excess, 0) {
		return events.Command{}
	}
	return events.Command{Speed: c.Speed / excess, Turn: c.Turn / excess}
}
