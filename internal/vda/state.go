package vda

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/site"
)

// State is all that a vehicle says of itself.
type State struct {
	Visualization
	OrderID      string        `json:"orderId"`
	UpdateID     int           `json:"orderUpdateId"`
	LastNode     string        `json:"lastNodeId"`
	LastSequence int           `json:"lastNodeSequenceId"`
	Nodes        []NodeState   `json:"nodeStates"` // It has yet to pass these.
	Edges        []EdgeState   `json:"edgeStates"`
	Actions      []ActionState `json:"actionStates"`
	Instant      []ActionState `json:"instantActionStates,omitzero"` // Before 3.0 they are among Actions.
	Driving      bool          `json:"driving"`
	Paused       *bool         `json:"paused,omitempty"`
	Mode         string        `json:"operatingMode"`
	Errors       []Error       `json:"errors"`
	Battery      Battery       `json:"batteryState"`
	Safety       Safety        `json:"safetyState"`
}

// Visualization is the part of a state that some vehicles also send by itself, and more often.
type Visualization struct {
	Header
	Position *Position `json:"agvPosition,omitempty"`
	Velocity *Velocity `json:"velocity,omitempty"`
}

// Position is a pose on a map.
type Position struct {
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
	Theta   float64 `json:"theta"`
	Map     string  `json:"mapId"`
	Located bool    `json:"positionInitialized"`
}

// Pose leaves out the map.
func (p Position) Pose() site.Pose { return site.Pose{X: p.X, Y: p.Y, Yaw: site.Wrap(p.Theta)} }

// Velocity is in the vehicle's own frame.
type Velocity struct {
	Forward float64 `json:"vx"`
	Turn    float64 `json:"omega"`
}

// NodeState is a node of the order.
type NodeState struct {
	ID       string `json:"nodeId"`
	Sequence int    `json:"sequenceId"`
	Released bool   `json:"released"`
}

// EdgeState is an edge of the order.
type EdgeState struct {
	ID       string `json:"edgeId"`
	Sequence int    `json:"sequenceId"`
	Released bool   `json:"released"`
}

// ActionState is how far an action has come.
type ActionState struct {
	ID     string     `json:"actionId"`
	Type   ActionType `json:"actionType,omitempty"`
	Status Status     `json:"actionStatus"`
	Result string     `json:"resultDescription,omitempty"`
}

// Status is a stage of an action. The empty one means that the vehicle does not list the action.
type Status string

// The stages that hedge tells apart.
const (
	Running   Status = "RUNNING"
	Finished  Status = "FINISHED"
	Failed    Status = "FAILED"
	Retriable Status = "RETRIABLE" // It has failed, and holds up the order.
)

// Over reports whether nothing more will come of the action.
func (s Status) Over() bool { return s == Finished || s == Failed }

// Battery is the charge in per cent.
type Battery struct {
	Charge   float64 `json:"batteryCharge"`
	Charging bool    `json:"charging"`
}

// Safety is the state of the emergency stop and the protective field.
type Safety struct {
	EStop          string `json:"eStop"` // It is [None] unless one is pressed.
	FieldViolation bool   `json:"fieldViolation"`
}

// Automatic is the operating mode in which the master control alone commands the vehicle.
const Automatic = "AUTOMATIC"

// TakesOrders reports whether the operating mode lets a master control command the vehicle.
func (s *State) TakesOrders() bool { return s.Mode == Automatic || s.Mode == "SEMIAUTOMATIC" }

// AllActions lists the order's actions and the instant ones.
func (s *State) AllActions() []ActionState {
	if len(s.Instant) == 0 {
		return s.Actions
	}
	return slices.Concat(s.Actions, s.Instant)
}

// Action looks an action up by its id.
func (s *State) Action(id string) ActionState {
	for _, list := range [][]ActionState{s.Actions, s.Instant} {
		if i := slices.IndexFunc(list, func(a ActionState) bool { return a.ID == id }); i >= 0 {
			return list[i]
		}
	}
	return ActionState{}
}

// Error is something that a vehicle says is wrong.
type Error struct {
	Type        string `json:"errorType"`
	Level       string `json:"errorLevel"`
	Description string `json:"errorDescription,omitempty"`
}

// Halts reports whether the error keeps the vehicle from driving.
func (e Error) Halts() bool { return e.Level == "FATAL" || e.Level == "CRITICAL" }

// Rejects reports whether the error answers a message. Such errors may stay listed for days.
func (e Error) Rejects() bool {
	name := strings.ToLower(e.Type)
	return !e.Halts() && slices.ContainsFunc([]string{"order", "validation", "instant", "route", "start_node", "unsupported"},
		func(word string) bool { return strings.Contains(name, word) })
}

func (e Error) String() string {
	return strings.TrimSuffix(cmp.Or(e.Type, "an error")+": "+e.Description, ": ")
}

// Connection is a vehicle's word, or its last will, on whether it is online.
type Connection struct {
	Header
	State string `json:"connectionState"`
}

// States of a [Connection].
const (
	Online  = "ONLINE"
	Offline = "OFFLINE"
	Broken  = "CONNECTIONBROKEN"
)

// Factsheet describes a kind of vehicle. A number that it leaves out, or gives as null, is zero.
type Factsheet struct {
	Header
	Physical struct {
		Speed        float64 `json:"speedMax"`
		Deceleration float64 `json:"decelerationMax"`
		Width        float64 `json:"width"`
		Length       float64 `json:"length"`
	} `json:"physicalParameters"`
	Limits struct {
		Arrays struct {
			Nodes float64 `json:"order.nodes,omitempty"`
			Edges float64 `json:"order.edges,omitempty"`
		} `json:"maxArrayLens"`
		Timing struct {
			OrderInterval float64 `json:"minOrderInterval"`
			StateInterval float64 `json:"minStateInterval"`
		} `json:"timing"`
	} `json:"protocolLimits"`
	Features struct {
		Actions []Offer `json:"agvActions"`
	} `json:"protocolFeatures"`
}

// Offer is an action that a vehicle can do.
type Offer struct {
	Type ActionType `json:"actionType"`
}

// Lacks reports whether the factsheet lists actions, and not that one.
func (f *Factsheet) Lacks(action ActionType) bool {
	return len(f.Features.Actions) > 0 && !slices.Contains(f.Features.Actions, Offer{action})
}
