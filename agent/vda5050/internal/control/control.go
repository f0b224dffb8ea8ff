package control

import (
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/vda"
)

// staleBrief is the milliseconds after which a brief is too old to release floor on.
const staleBrief = 2000

// Control is not safe for concurrent use.
type Control struct {
	boot  int64
	floor *floor.Floor
	robot fleet.Robot
	space *space.Space
	codec vda.Codec

	now       int64
	brief     events.Brief
	briefedAt int64
	vehicle
	route    route
	order    order
	commands commands
	reported reported
	out      Output
}

// Output is what a tick has to say. Any of it may be lost.
type Output struct {
	Messages []Message
	Facts    []events.Payload
	State    *events.State // for the vehicle's neighbours
}

// Message is for the vehicle.
type Message struct {
	Topic string // its last part
	Data  []byte
}

// New returns the control of a vehicle of the fleet. boot must differ from that of its earlier ones.
func New(f *floor.Floor, name string, boot int64) *Control {
	c := &Control{boot: boot}
	c.robot.Name = name
	c.Configure(f)
	return c
}

// Configure puts another configuration in force, in which the vehicle has the same topics.
func (c *Control) Configure(f *floor.Floor) {
	c.floor, c.space = f, f.Space(c.robot.Name, "") // The next tick finds its level.
	c.robot, _ = f.Config.Robot(c.robot.Name)
	c.codec.VDA5050 = *c.robot.VDA5050
	c.briefedAt = 0
	c.abandon()
}

// Brief takes in a brief for the configuration in force.
func (c *Control) Brief(brief events.Brief, now int64) { c.brief, c.briefedAt = brief, now }

// Tick decides what to send and say. Call it ten times a second or more.
func (c *Control) Tick(now int64) Output {
	c.now, c.curious = now, false
	if !c.inCharge() {
		c.doubtAt = now // Whoever is, or was, may have an order on its way.
		c.abandon()
	}
	if c.Heard() {
		c.followLevel()
		c.followOrder()
		c.followRoute()
		if c.inCharge() && c.state.TakesOrders() {
			c.command()
		}
		c.report()
		c.keepClaim()
	}
	c.ask()
	out := c.out
	c.out = Output{}
	return out
}

// inCharge reports whether the context service takes this control, and no other, to speak for the vehicle.
func (c *Control) inCharge() bool { return c.brief.Boot == c.boot }

func (c *Control) briefed() bool { return c.inCharge() && c.now-c.briefedAt <= staleBrief }

func (c *Control) command() {
	c.keepPause()
	c.keepCancel()
	if !c.briefed() || c.brief.Stopped || c.commands.pausing {
		return
	}
	c.keepLevel()
	if c.keepCharge(); c.fault() == "" && !c.brief.Ride.Aboard() {
		c.keepOrder()
	}
}

// send encodes a message, and logs it unless its summary is empty.
func (c *Control) send(m vda.Message, summary string) {
	data, err := c.codec.Encode(m, time.UnixMilli(c.now))
	if err != nil {
		return // Only a number that is not finite fails, and then the message must not go out.
	}
	c.out.Messages = append(c.out.Messages, Message{m.Topic(), data})
	if summary != "" {
		c.log(events.Exchange{Topic: m.Topic(), Sent: true, Summary: summary, Message: data})
	}
}

func (c *Control) log(e events.Exchange) {
	const mostBytes = 32 << 10 // A longer message is logged by its summary alone.
	if e.Summary = clip(e.Summary); len(e.Message) > mostBytes {
		e.Message = nil
	}
	c.out.Facts = append(c.out.Facts, e)
}
