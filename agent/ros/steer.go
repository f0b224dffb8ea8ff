package ros

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/rosbridge"
)

// The types of cmd_vel.
const (
	jazzyCommand  = "geometry_msgs/msg/TwistStamped"
	humbleCommand = "geometry_msgs/msg/Twist"
)

// zerosFor is how long a stop is repeated. It outlasts the half second for which most bases
// keep a command; after it the topic is left to a joystick or the dock button.
const zerosFor = time.Second

// commandType asks which kind of command the base takes. The wrong one is dropped in silence.
func (c Config) commandType(ctx context.Context) (string, error) {
	topic := c.name(c.Topics.Command)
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

// wheels is a socket on which commands are advertised.
type wheels struct {
	conn        *rosbridge.Conn
	topic, kind string
}

// openWheels connects, and sends zero.
func (c Config) openWheels(ctx context.Context) (*wheels, error) {
	kind, err := c.commandType(ctx)
	if err != nil {
		return nil, err
	}
	conn, err := rosbridge.Dial(ctx, c.URL, func(rosbridge.Frame) {})
	if err != nil {
		return nil, err
	}
	w := &wheels{conn, c.name(c.Topics.Command), kind}
	if err := errors.Join(conn.Advertise(w.topic, kind), w.send(events.Command{})); err != nil {
		conn.Close()
		return nil, err
	}
	return w, nil
}

func (w *wheels) send(c events.Command) error {
	if w.kind == humbleCommand {
		return rosbridge.Publish(w.conn, w.topic, twistOf(c))
	}
	return rosbridge.Publish(w.conn, w.topic, twistStamped{header{stampOf(time.Now()), "base_link"}, twistOf(c)})
}

// stop sends zeros for a while, and closes the socket. One zero would not do: rosbridge drops
// what it has not yet handled when a socket closes.
func (w *wheels) stop(lasting time.Duration) error {
	defer w.conn.Close()
	for range lasting / events.Period {
		if err := w.send(events.Command{}); err != nil {
			return err
		}
		time.Sleep(events.Period)
	}
	return nil
}

// Halt sends a robot zero velocity for a second. It is for a base that keeps its last command
// for ever, such as a TurtleBot3, after its driver has been killed.
func Halt(ctx context.Context, config Config) error {
	config, err := config.complete()
	if err != nil {
		return err
	}
	w, err := config.openWheels(ctx)
	if err != nil {
		return err
	}
	return w.stop(zerosFor)
}

// steer sends commands over one socket until that fails. Its first and last word is zero.
func (d *Driver) steer(ctx context.Context, up func()) error {
	const lastZerosFor = 200 * time.Millisecond
	w, err := d.config.openWheels(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = w.stop(lastZerosFor) }() // If that fails, the next socket's first word stops the robot.
	d.locked(func() { d.steering, d.command = true, events.Command{} })
	defer d.locked(func() { d.steering = false })
	up()

	for movedAt := time.Now(); ; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-w.conn.Done():
			return w.conn.Err()
		case <-d.commanded:
		case <-time.After(wishLife / 2):
		}
		now := time.Now()
		command, ignored := d.nextCommand(now)
		if ignored {
			return errors.New("commands on " + w.topic + " do not move the robot")
		}
		if command != (events.Command{}) {
			movedAt = now
		}
		if now.Sub(movedAt) < zerosFor {
			if err := w.send(command); err != nil {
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
		c = feasible(d.readings.body, d.command)
	}
	return c, d.deafness.watch(d.readings.body, c, d.readings.moving, now)
}

func fasterWheel(body fleet.Body, c events.Command) float64 {
	return math.Abs(c.Speed) + body.HalfTrack*math.Abs(c.Turn)
}

// feasible keeps a command within each wheel's speed. It never reverses: a Create 3 drops
// such a command whole, turn and all, unless it has just driven forward.
func feasible(body fleet.Body, c events.Command) events.Command {
	c.Speed = max(c.Speed, 0)
	excess := max(1, fasterWheel(body, c)/body.Speed, math.Abs(c.Turn)/body.Turn)
	if math.IsNaN(excess) || math.IsInf(excess, 0) {
		return events.Command{}
	}
	return events.Command{Speed: c.Speed / excess, Turn: c.Turn / excess}
}
