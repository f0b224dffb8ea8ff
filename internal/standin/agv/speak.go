package agv

import (
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/vda"
)

// Message is one that a vehicle publishes.
type Message struct {
	Topic string // its last part
	Data  []byte
}

// Step lets one [events.Period] pass, and returns what the vehicle then publishes.
func (v *Vehicle) Step(now time.Time) (messages []Message) {
	v.move(events.Period.Seconds())
	statePause, seenPause := time.Second, 200*time.Millisecond
	if v.quirks.Quiet {
		statePause = 30 * time.Second
	}
	if state := v.state(); !reflect.DeepEqual(state, v.said) || now.Sub(v.saidAt) >= statePause {
		whole := *state
		whole.Visualization = *v.visualization()
		v.said, v.saidAt, v.outbox = state, now, append(v.outbox, &whole)
	}
	if !v.quirks.Quiet && now.Sub(v.seenAt) >= seenPause {
		v.seenAt, v.outbox = now, append(v.outbox, v.visualization())
	}
	for _, m := range v.outbox {
		messages = append(messages, v.encode(m, now))
	}
	v.outbox = nil
	return messages
}

// Greet has it say at its next step that it is online, and what it is.
func (v *Vehicle) Greet() {
	v.said, v.outbox = nil, append(v.outbox, &vda.Connection{State: vda.Online}, v.factsheet())
}

func (v *Vehicle) encode(m vda.Message, now time.Time) Message {
	data, _ := v.codec.Encode(m, now) // Its numbers are finite.
	return Message{m.Topic(), data}
}

func (v *Vehicle) visualization() *vda.Visualization {
	at := v.Pose.Point().Round(0.001)
	return &vda.Visualization{
		Position: &vda.Position{X: at.X, Y: at.Y, Theta: math.Trunc(v.Pose.Yaw*1e4) / 1e4, Map: v.Map, Located: true},
		Velocity: &vda.Velocity{Forward: math.Round(v.speed*1000) / 1000, Turn: v.turn},
	}
}

// state is without the pose, as any other change is published at once.
func (v *Vehicle) state() *vda.State {
	s := &vda.State{
		OrderID: v.order.OrderID, UpdateID: v.order.UpdateID, LastNode: v.last.ID, LastSequence: v.last.Sequence,
		Nodes: []vda.NodeState{}, Edges: []vda.EdgeState{}, Actions: append([]vda.ActionState{}, v.actions...),
		Driving: v.speed > 0 || v.turn != 0, Paused: new(v.paused && v.speed == 0), Mode: v.mode,
		Errors:  append([]vda.Error{}, slices.Concat(v.Errors, v.rejection)...),
		Battery: vda.Battery{Charge: math.Round(v.Charge), Charging: v.charging}, Safety: vda.Safety{EStop: vda.None},
	}
	if v.Pressed {
		s.Safety.EStop = "MANUAL"
	}
	if v.codec.Version == fleet.VDA30 {
		handles := func(a vda.ActionState) bool { return a.Type == vda.Pick || a.Type == vda.Drop }
		s.Instant = slices.DeleteFunc(slices.Clone(s.Actions), handles)
		s.Actions = slices.DeleteFunc(s.Actions, func(a vda.ActionState) bool { return !handles(a) })
	}
	for _, l := range v.ahead {
		s.Nodes = append(s.Nodes, vda.NodeState{ID: l.node.ID, Sequence: l.node.Sequence, Released: l.node.Released})
		s.Edges = append(s.Edges, vda.EdgeState{ID: l.edge.ID, Sequence: l.edge.Sequence, Released: l.edge.Released})
	}
	return s
}

// factsheet has only what hedge reads. The vehicle is the largest square that its model's circle holds.
func (v *Vehicle) factsheet() *vda.Factsheet {
	f, side := new(vda.Factsheet), math.Floor(100*math.Sqrt2*v.body.Radius)/100
	f.Physical.Speed, f.Physical.Deceleration, f.Physical.Width, f.Physical.Length = v.body.Speed, v.body.Acceleration, side, side
	f.Limits.Arrays.Nodes = float64(v.quirks.MostNodes)
	for _, action := range []vda.ActionType{
		vda.CancelOrder, vda.StartPause, vda.StopPause, vda.StartCharging, vda.StopCharging, vda.InitPosition, vda.StateRequest, vda.FactsheetRequest, vda.Pick, vda.Drop,
	} {
		f.Features.Actions = append(f.Features.Actions, vda.Offer{Type: action})
	}
	return f
}
