package control

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/vda"
)

// Milliseconds that concern what is known of a vehicle.
const (
	fresh         = 1500   // Nothing is released on older news.
	silentMoving  = 2500   // One that may be moving is silent after this long,
	silentResting = 35_000 // and one at rest only when it has missed the state that it owes every 30 s.
	overtaking    = 100    // A message may pass one that was sent on another topic so long before.
	transit       = 2000   // Where requests leave no trace, a state is taken to know of all that was sent so long before it came.
)

// vehicle is what has been heard.
type vehicle struct {
	state      *vda.State
	stateAt    int64
	position   *vda.Position // It is the last that was located.
	located    bool
	strangeMap *string // It says that it is on this one, which is no level's.
	speed      float64
	posedAt    int64
	sheet      *vda.Factsheet
	offline    bool

	asOf    int64 // The state reflects every message that was sent until then, unless that was lost.
	echoes  bool  // It lists requests among its actions.
	doubtAt int64 // A message that was sent then may yet set it moving or stop it.
	curious bool  // Something waits for a new state.

	askedAt, sheetAskedAt int64
	sheetAsks             int
	logged                map[string]string // It has the last summary, by topic.
}

// Hear takes in a message from the topic with that last part. One that it returns an error for changes nothing.
func (c *Control) Hear(topic string, data []byte, now int64) error {
	message, err := c.codec.Decode(topic, data)
	if err != nil {
		return err
	}
	c.now = now
	summary := ""
	switch m := message.(type) {
	case *vda.State:
		c.hearState(m)
		summary = summarise(m)
	case *vda.Visualization:
		c.hearPose(m)
	case *vda.Factsheet:
		c.sheet = m
		summary = fmt.Sprintf("its factsheet: %g by %g m, %g m/s, %d actions", m.Physical.Length, m.Physical.Width, m.Physical.Speed, len(m.Features.Actions))
	case *vda.Connection:
		// Not every vehicle says that it is online again, so any sign of life undoes this.
		c.offline, summary = m.State != vda.Online, "that its connection is "+m.State
	}
	if summary != "" && summary != c.logged[topic] {
		if c.logged == nil {
			c.logged = map[string]string{}
		}
		c.logged[topic] = summary
		c.log(events.Exchange{Topic: topic, Summary: summary, Message: data})
	}
	return nil
}

// Disconnect says that the link to the MQTT broker is down.
func (c *Control) Disconnect() { c.offline = true }

func (c *Control) hearState(s *vda.State) {
	c.state, c.stateAt, c.offline = s, c.now, false
	c.located = c.located && s.Position != nil
	c.hearPose(&s.Visualization)
	for _, action := range s.AllActions() {
		if kind, sentAt, ours := parseID(action.ID); ours && kind == vda.StateRequest && sentAt <= c.now {
			c.asOf, c.echoes = max(c.asOf, sentAt-overtaking), true
		}
	}
	if c.asOf = max(c.asOf, c.now-silentResting); !c.echoes {
		c.asOf = max(c.asOf, c.now-transit)
	}
}

func (c *Control) hearPose(v *vda.Visualization) {
	if v.Position == nil {
		return
	}
	c.located, c.posedAt, c.offline, c.speed, c.strangeMap = v.Position.Located, c.now, false, 0, nil
	if _, known := c.floor.Config.LevelOnMap(c.robot, v.Position.Map); c.located && !known {
		c.located, c.strangeMap = false, &v.Position.Map
	}
	if c.located {
		c.position = v.Position
	}
	if v.Velocity != nil {
		c.speed = v.Velocity.Forward
	}
}

// summarise words all of a state but its progress, so a state is logged when more than that changes.
func summarise(s *vda.State) string {
	parts := []string{"that it is in " + s.Mode, "has no order"}
	if len(s.Nodes) > 0 {
		parts[1] = fmt.Sprintf("has order %s/%d", s.OrderID, s.UpdateID)
	}
	if s.Paused != nil && *s.Paused {
		parts = append(parts, "is paused")
	}
	if s.Battery.Charging {
		parts = append(parts, "is charging")
	}
	if trouble := halted(s); trouble != "" {
		parts = append(parts, trouble)
	}
	for _, action := range s.AllActions() {
		if kind, _, ours := parseID(action.ID); ours && !kind.Request() {
			parts = append(parts, fmt.Sprintf("%s %s", kind, action.Status))
		}
	}
	for _, e := range s.Errors {
		if !e.Halts() {
			parts = append(parts, e.String())
		}
	}
	return strings.Join(parts, "; ")
}

// Heard reports whether what is known of the vehicle still counts.
func (c *Control) Heard() bool {
	return c.state != nil && !c.offline && (c.quiet() <= silentMoving || !c.mayMove() && c.quiet() <= silentResting)
}

func (c *Control) quiet() int64 { return c.now - max(c.stateAt, c.posedAt) }

func (c *Control) mayMove() bool {
	s := c.state
	return s.Driving || c.order.pending != nil || !c.paused() && slices.ContainsFunc(s.Nodes, func(n vda.NodeState) bool { return n.Released })
}

// busy reports whether the vehicle would refuse a new order. A leftover horizon is enough for that.
func (c *Control) busy() bool {
	return len(c.state.Nodes) > 0 || c.running(vda.Pick) || c.running(vda.Drop)
}

func (c *Control) running(kind vda.ActionType) bool {
	return slices.ContainsFunc(c.state.AllActions(), func(a vda.ActionState) bool {
		own, _, _ := parseID(a.ID)
		return (a.Type == kind || own == kind) && !a.Status.Over()
	})
}

func (c *Control) settled() bool { return c.asOf >= c.doubtAt }

// idle reports whether the vehicle surely stands, and will until it is sent an order. If only
// older news is wanting for that, it has a state asked for.
func (c *Control) idle() bool {
	if c.order.id != "" || c.busy() || c.state.Driving || c.running(vda.CancelOrder) || !c.located {
		return false
	}
	sure := c.settled() && c.now-c.stateAt <= fresh
	c.curious = c.curious || !sure
	return sure
}

// lacks reports whether the factsheet rules an action out.
func (c *Control) lacks(action vda.ActionType) bool { return c.sheet != nil && c.sheet.Lacks(action) }

// ask requests a state when the vehicle's own are too few, and the factsheet if none was retained.
func (c *Control) ask() {
	const sheetPause, mostSheetAsks = 2000, 5
	if c.now-c.askedAt >= c.askingPause() && c.wantsState() && !c.lacks(vda.StateRequest) {
		c.askedAt = c.now
		c.act(c.newAction(vda.StateRequest), false)
	}
	if c.sheet == nil && c.Heard() && c.sheetAsks < mostSheetAsks && c.now-c.sheetAskedAt >= sheetPause {
		c.sheetAskedAt, c.sheetAsks = c.now, c.sheetAsks+1
		c.act(c.newAction(vda.FactsheetRequest), false)
	}
}

func (c *Control) askingPause() int64 {
	const least, unanswered = 300, 1500
	if c.state == nil || c.offline || c.quiet() > silentMoving+unanswered {
		return unanswered
	}
	if c.sheet != nil {
		return max(least, c.orderInterval(), milliseconds(c.sheet.Limits.Timing.StateInterval))
	}
	return least
}

func (c *Control) wantsState() bool {
	const (
		whileMoving, atRest, overdue = 400, 2000, 31_000
		longList                     = 50 // Before 3.0 a vehicle may list every request until its next order.
	)
	switch {
	case c.state == nil || c.offline || c.curious:
		return true
	case c.mayMove():
		return c.quiet() > whileMoving || c.now-c.stateAt > fresh
	}
	return c.now-c.stateAt > overdue || c.quiet() > atRest && len(c.state.Actions) < longList
}

// milliseconds converts one of the factsheet's intervals, which is not believed beyond two seconds.
func milliseconds(seconds float64) int64 { return int64(1000 * min(max(seconds, 0), 2)) }
