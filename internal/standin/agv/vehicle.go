package agv

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/vda"
	"github.com/hedgefleet/hedge/site"
)

// Quirks are ways in which real vehicles differ. The zero value has none.
type Quirks struct {
	Quiet        bool // It sends no visualization, and a state only on change, on request and every 30 s.
	CancelAtNode bool // It stops for a cancel only at the next node that it can brake for.
	NoExtension  bool // It rejects an update to a finished order.
	Forgetful    bool // It lists no requests among its actions.
	StaleNode    bool // A new order leaves the last node of the one before in its state.
	MostNodes    int  // in one message; zero is 100
}

// Vehicle is one. Its exported fields may be changed between steps, as a person or a fault would.
type Vehicle struct {
	Pose      site.Pose
	Map       string
	Errors    []vda.Error
	Charge    float64       // per cent
	Endurance time.Duration // from full to empty, and back; zero leaves the charge as it is
	Pressed   bool          // its emergency stop
	Jammed    bool          // Its picks and drops fail.

	Loads   int      // It has picked so many more than it has dropped.
	Refused []string // It has why each message was, that a master control should not have sent.

	quirks Quirks
	body   fleet.Body
	codec  vda.Codec
	mode   string
	speed  float64
	turn   float64

	order        vda.Order // as last accepted
	last, stitch vda.Node
	ahead        []leg
	actions      []vda.ActionState
	rejection    []vda.Error
	handlingLeft float64 // seconds

	paused, cancelling, charging bool

	said           *vda.State
	saidAt, seenAt time.Time
	outbox         []vda.Message
}

// leg is an edge and the node at its end.
type leg struct {
	edge vda.Edge
	node vda.Node
}

// New returns one of a fleet's vehicles at its start.
func New(config fleet.Config, robot fleet.Robot, quirks Quirks) *Vehicle {
	quirks.MostNodes = cmp.Or(quirks.MostNodes, 100)
	return &Vehicle{
		Pose: robot.Start, Map: cmp.Or(robot.VDA5050.MapID(config.Level(robot.Level)), "floor"), Charge: cmp.Or(robot.Charge, 100),
		quirks: quirks, body: config.Body(robot.Model), codec: vda.Codec{VDA5050: *robot.VDA5050}, mode: vda.Automatic,
	}
}

// Switch sets the operating mode, which clears the order.
func (v *Vehicle) Switch(mode string) {
	v.mode, v.speed = mode, 0
	v.dropOrder()
}

// Reboot makes it forget its order and actions.
func (v *Vehicle) Reboot() {
	v.dropOrder()
	v.order, v.last, v.actions, v.paused, v.speed, v.said = vda.Order{}, vda.Node{}, nil, false, 0, nil
}

// Pause is the button on the vehicle.
func (v *Vehicle) Pause(pressed bool) { v.paused = pressed }

// Base is the way that it may still drive, from where it is.
func (v *Vehicle) Base() []site.Point {
	base := []site.Point{v.Pose.Point()}
	for _, l := range v.ahead {
		if l.node.Released {
			base = append(base, l.node.Position.Point())
		}
	}
	return base
}

// Receive takes in a message from the topic with that last part.
func (v *Vehicle) Receive(topic string, data []byte) {
	message, err := v.codec.Decode(topic, data)
	switch m := message.(type) {
	case *vda.Order:
		v.take(*m)
	case *vda.InstantActions:
		for _, action := range slices.Concat(m.Actions, m.Legacy) {
			v.act(action)
		}
	default:
		v.refuse("validationError", fmt.Sprintf("a message on %s: %v", topic, err))
	}
	v.said = nil
}

func (v *Vehicle) warn(kind, why string) {
	v.rejection = []vda.Error{{Type: kind, Level: "WARNING", Description: why}}
}

func (v *Vehicle) refuse(kind, why string) {
	const mostKept = 100
	if v.warn(kind, why); len(v.Refused) < mostKept {
		v.Refused = append(v.Refused, why)
	}
}

func (v *Vehicle) take(o vda.Order) {
	o.Header = vda.Header{}
	update := o.OrderID == v.order.OrderID
	if reflect.DeepEqual(o, v.order) {
		return
	}
	if why := v.objection(o, update); why != "" {
		v.refuse("orderError", fmt.Sprintf("order %s/%d %s", o.OrderID, o.UpdateID, why))
		return
	}
	if update && v.quirks.NoExtension && len(v.ahead) == 0 {
		v.warn("orderUpdateError", "the order is finished")
		return
	}
	if !update {
		if v.stitch, v.actions = o.Nodes[0], nil; !v.quirks.StaleNode {
			v.last = o.Nodes[0]
		}
		v.handle(o.Nodes[0].Actions)
	}
	v.order, v.ahead = o, slices.DeleteFunc(v.ahead, func(l leg) bool { return !l.node.Released })
	for i, node := range o.Nodes[1:] {
		if v.ahead = append(v.ahead, leg{o.Edges[i], node}); node.Released {
			v.stitch = node
		}
	}
}

func (v *Vehicle) objection(o vda.Order, update bool) string {
	first := o.Nodes[0]
	switch {
	case v.mode != vda.Automatic || v.cancelling || v.charging:
		return "comes while it is not in automatic mode, is cancelling or is charging"
	case len(o.Nodes) > v.quirks.MostNodes:
		return "has too many nodes"
	case slices.ContainsFunc(o.Nodes, func(n vda.Node) bool { return n.Position.Map != v.Map }):
		return "is on another map"
	case update && (o.UpdateID <= v.order.UpdateID || !reflect.DeepEqual(first, v.stitch)):
		return "is outdated, or does not begin with the last node of the base"
	case !update && (len(v.ahead) > 0 || v.handlingLeft > 0):
		return "comes while another is active"
	case !update && first.Position.Point().Dist(v.Pose.Point()) > first.Position.Deviation.Radius:
		return "begins elsewhere"
	}
	return ""
}

func (v *Vehicle) handle(actions []vda.Action) {
	const seconds = 2
	for _, action := range actions {
		v.actions, v.handlingLeft = append(v.actions, vda.ActionState{ID: action.ID, Type: action.Type, Status: vda.Running}), seconds
	}
}

func (v *Vehicle) act(action vda.Action) {
	const mostRequests = 10
	if slices.ContainsFunc(v.actions, func(a vda.ActionState) bool { return a.ID == action.ID }) {
		return
	}
	status := vda.Finished
	switch action.Type {
	case vda.StateRequest:
	case vda.FactsheetRequest:
		v.outbox = append(v.outbox, v.factsheet())
	case vda.StartPause, vda.StopPause:
		v.paused = action.Type == vda.StartPause
	case vda.StartCharging, vda.StopCharging:
		v.charging = action.Type == vda.StartCharging
	case vda.CancelOrder:
		status = v.cancel()
	case vda.InitPosition:
		if i := slices.IndexFunc(action.Parameters, func(p vda.Parameter) bool { return p.Key == "mapId" }); i < 0 || json.Unmarshal(action.Parameters[i].Value, &v.Map) != nil {
			status = vda.Failed
		}
	default:
		status = vda.Failed
		v.refuse("instantActionError", fmt.Sprintf("it has no action %.40q", action.Type))
	}
	if action.Type.Request() && v.quirks.Forgetful {
		return
	}
	v.actions = append(v.actions, vda.ActionState{ID: action.ID, Type: action.Type, Status: status})
	if i := slices.IndexFunc(v.actions, func(a vda.ActionState) bool { return a.Type.Request() }); i >= 0 && len(v.actions) > mostRequests {
		v.actions = slices.Delete(v.actions, i, i+1)
	}
}

func (v *Vehicle) cancel() vda.Status {
	if len(v.ahead) == 0 && v.handlingLeft == 0 {
		v.warn("noOrderToCancel", "it has no order")
		return vda.Failed
	}
	v.cancelling = true
	from, metres := v.Pose.Point(), 0.0
	for i, l := range v.ahead {
		from, metres = l.node.Position.Point(), metres+from.Dist(l.node.Position.Point())
		if v.quirks.CancelAtNode && metres >= v.speed*v.speed/(2*v.body.Acceleration) {
			v.ahead = v.ahead[:i+1]
			break
		}
	}
	return vda.Running
}

func (v *Vehicle) dropOrder() {
	v.ahead, v.stitch, v.cancelling, v.handlingLeft = nil, vda.Node{}, false, 0
	for i, action := range v.actions {
		if action.Status == vda.Running {
			if v.actions[i].Status = vda.Failed; action.Type == vda.CancelOrder {
				v.actions[i].Status = vda.Finished
			}
		}
	}
}
