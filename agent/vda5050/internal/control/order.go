package control

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/internal/vda"
	"github.com/hedgefleet/hedge/site"
)

// order is the one that the vehicle has, or is being sent, for the present route.
type order struct {
	id      string // It is empty if there is none.
	updates int    // So many messages have been made for it.
	base    []waypoint
	pending *vda.Order // No state has echoed it yet. There is one at a time.
	sends   int
	refusal refusal
}

// waypoint is a node, and how many metres along the route it lies. An order's base keeps those
// from the last one that was passed.
type waypoint struct {
	vda.Node
	along float64
}

// refusal is why the vehicle last would not take an order.
type refusal struct {
	why string
	at  int64
}

// followOrder sees from the state what has become of the order.
func (c *Control) followOrder() {
	o, s := &c.order, c.state
	if o.pending != nil && s.OrderID == o.id && s.UpdateID == o.pending.UpdateID {
		o.pending, o.refusal, c.doubtAt = nil, refusal{}, 0
	}
	for s.OrderID == o.id && len(o.base) > 1 && c.passed(o.base[1]) {
		o.base = o.base[1:]
		c.route.track.Along = max(c.route.track.Along, o.base[0].along)
	}
	switch {
	case o.id == "" || s.OrderID == o.id && c.busy():
	case o.pending == nil || o.pending.UpdateID > 0 && c.settled():
		// Vehicles differ on extending an order that is over, so the route goes on with a new one.
		*o = order{}
	default:
		c.curious = c.curious || c.now-c.doubtAt > 2*overtaking
	}
	c.followHandling()
}

// passed takes two witnesses: the last node's number may be left from an earlier order, and
// nodes also leave the list when an order is cleared.
func (c *Control) passed(w waypoint) bool {
	if p := c.order.pending; p != nil && w.Sequence > p.Nodes[0].Sequence {
		return false
	}
	return w.Sequence <= c.state.LastSequence && !slices.ContainsFunc(c.state.Nodes, func(n vda.NodeState) bool { return n.Sequence == w.Sequence })
}

// keepOrder sends what has been granted and not yet released.
func (c *Control) keepOrder() {
	o, way := &c.order, &c.route.track
	switch state, due := c.handlingState(); {
	case !c.route.answered || c.docked() || c.paused() || c.now-c.commands.orderedAt < c.orderInterval():
	case o.pending != nil:
		c.resend()
	case c.handling():
	case o.id != "":
		if from := o.base[len(o.base)-1].along; way.Limit-from >= track.Arrival && c.current() {
			c.release(c.stations(from, way.Limit))
		}
	case way.Left() >= track.Arrival:
		if c.idle() {
			c.begin()
			c.release(c.stations(way.Along, way.Limit))
		}
	case c.mustTurn():
		if c.idle() {
			c.begin()
			c.release([]float64{way.End()})
		}
	case due && c.arrived() && (state.Status == "" || c.commands.retry) && c.idle():
		c.begin(c.handlingAction())
		c.commands.retry = false
		c.release(nil)
	}
}

// current reports whether the vehicle has just been heard, and otherwise has it asked.
func (c *Control) current() bool {
	c.curious = c.curious || c.quiet() > fresh
	return c.quiet() <= fresh
}

// heading is the way that the vehicle must face at the end of its route, if any.
func (c *Control) heading() *float64 {
	if c.brief.Transition == nil {
		return nil
	}
	region, _ := c.space.Site.Region(c.brief.Transition.Face)
	if region.Heading == nil || !c.arrivesIn(region) {
		return nil
	}
	return new(site.Wrap(*region.Heading))
}

func (c *Control) arrivesIn(region site.Region) bool {
	way := &c.route.track
	return (c.route.arrives || c.route.plan.Goal == nil) && region.Contains(way.Point(way.End()))
}

func (c *Control) mustTurn() bool {
	const pause = 2000 // milliseconds between tries
	heading := c.heading()
	return c.arrived() && !(site.Region{Heading: heading}).FacedBy(c.position.Theta) && c.now-c.commands.orderedAt > pause
}

// begin opens an order with a node where the vehicle stands.
func (c *Control) begin(actions ...vda.Action) {
	first := c.waypoint(0, c.route.track.Along)
	first.Position.X, first.Position.Y, first.Position.Theta, first.Position.Slack = c.position.X, c.position.Y, nil, 0
	first.Released, first.Actions, first.Position.Deviation.Radius = true, actions, c.space.Deviation
	c.order = order{id: fmt.Sprint(idPrefix, c.now), base: []waypoint{first}, refusal: c.order.refusal}
}

func (c *Control) waypoint(sequence int, along float64) waypoint {
	const (
		lastDeviation = 0.05 // It is less than the depth at which routes end in their goals, in metres.
		headingSlack  = 0.05 // radians
	)
	way := &c.route.track
	at := way.Point(along).Round(1e-4)
	position := vda.NodePosition{X: at.X, Y: at.Y, Map: c.route.mapID, Deviation: vda.Deviation{Radius: c.space.Deviation}}
	if way.End()-along < track.Arrival {
		position.Deviation.Radius = lastDeviation
		if position.Theta = c.heading(); position.Theta != nil {
			position.Slack = headingSlack
		}
	}
	return waypoint{vda.Node{ID: fmt.Sprint("n", sequence), Sequence: sequence, Position: position}, along}
}

// stations lists where nodes lie after one distance along the route, up to another: at corners,
// where the speed limit changes, and often enough for a vehicle that can cancel only at a node.
func (c *Control) stations(from, to float64) (stations []float64) {
	const stride, edgeSeconds = 0.1, 1.5
	way, longest := &c.route.track, max(1, edgeSeconds*c.space.Speed)
	to = min(to, way.End())
	for i, corner := 1, way.From; i < len(way.Path) && to-from >= track.Arrival && len(stations) < mostNodes; i++ {
		corner += way.Path[i-1].Dist(way.Path[i])
		end := corner
		if to-corner < track.Arrival {
			end = to
		}
		for at := from + stride; at < end-stride && len(stations) < mostNodes; at += stride {
			if at-from >= longest && end-at >= longest/2 || c.speedAt(at+stride) != c.speedAt(at) {
				from, stations = at, append(stations, at)
			}
		}
		if end-from >= track.Arrival {
			from, stations = end, append(stations, end)
		}
	}
	return stations
}

// speedAt is the most that the vehicle may do at a distance along its route.
func (c *Control) speedAt(along float64) float64 {
	top := c.space.Speed
	if c.sheet != nil && c.sheet.Physical.Speed > 0 {
		top = min(top, c.sheet.Physical.Speed)
	}
	return c.space.Site.SpeedLimit(c.route.track.Point(along), c.space.Deviation, top)
}

func (c *Control) edge(from, to waypoint) vda.Edge {
	const stride = 0.1
	speed := c.speedAt(to.along)
	for along := from.along + stride; along < to.along; along += stride {
		speed = min(speed, c.speedAt(along))
	}
	return vda.Edge{ID: fmt.Sprint("e", to.Sequence-1), Sequence: to.Sequence - 1, Released: to.Released, MaxSpeed: math.Floor(speed*1000+1e-6) / 1000}
}

// How many nodes a vehicle is given at once.
const (
	mostNodes    = 50
	unknownNodes = 8 // if its factsheet does not say
	mostHorizon  = 4
)

func (c *Control) nodeLimit() int {
	if c.sheet == nil || c.sheet.Limits.Arrays.Nodes < 2 {
		return unknownNodes
	}
	limit := min(c.sheet.Limits.Arrays.Nodes, mostNodes)
	if edges := c.sheet.Limits.Arrays.Edges; edges >= 1 {
		limit = min(limit, edges+1)
	}
	return int(limit)
}

func (c *Control) orderInterval() int64 {
	if c.sheet == nil {
		return 0
	}
	return milliseconds(c.sheet.Limits.Timing.OrderInterval)
}

// release adds nodes to the base, as far as the vehicle has room. The message begins with the
// last node that was released, unchanged.
func (c *Control) release(stations []float64) {
	o := &c.order
	room := c.nodeLimit() - len(o.base)
	if room < 1 {
		return
	}
	released := min(len(stations), room)
	if stations = stations[:released]; released > 0 && !c.codec.NoHorizon {
		horizon := c.stations(stations[released-1], c.route.track.End())
		stations = append(stations, horizon[:min(len(horizon), room-released, mostHorizon)]...)
	}
	last := o.base[len(o.base)-1]
	message := &vda.Order{OrderID: o.id, UpdateID: o.updates, Nodes: []vda.Node{last.Node}}
	for i, along := range stations {
		next := c.waypoint(last.Sequence+2, along)
		if next.Released = i < released; next.Released {
			o.base = append(o.base, next)
		}
		message.Nodes, message.Edges, last = append(message.Nodes, next.Node), append(message.Edges, c.edge(last, next)), next
	}
	o.pending, o.updates, o.sends = message, o.updates+1, 0
	end := o.base[len(o.base)-1]
	summary := fmt.Sprintf("order %s/%d, with its base ending at (%.2f, %.2f)", o.id, message.UpdateID, end.Position.X, end.Position.Y)
	for _, action := range message.Nodes[0].Actions {
		summary += ", to " + string(action.Type)
	}
	c.sendOrder(summary)
}

func (c *Control) sendOrder(summary string) {
	c.order.sends++
	c.doubtAt, c.commands.orderedAt = c.now, c.now
	c.send(c.order.pending, summary)
}

// resend repeats an order that no state has echoed. Errors do not tell a refusal from a loss, as
// they may be left from earlier orders; only the number of tries does.
func (c *Control) resend() {
	const mostSends = 15
	o := &c.order
	overtaken := o.pending.UpdateID > 0 && (c.state.OrderID != o.id || !c.busy())
	if overtaken || c.now-c.commands.orderedAt < resendAfter || !c.current() {
		return
	}
	if o.sends < mostSends && (o.pending.UpdateID > 0 || !c.busy()) {
		c.sendOrder("")
		return
	}
	o.refusal = refusal{"it does not take its order", c.now}
	for _, e := range c.state.Errors {
		if e.Rejects() {
			o.refusal.why = "it does not take its order: " + e.String()
		}
	}
	c.abandon()
}
