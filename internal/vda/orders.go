package vda

import (
	"encoding/json"

	"github.com/hedgefleet/hedge/site"
)

// Order is a new order or an update. It has one edge fewer than nodes, and the released ones come first.
type Order struct {
	Header
	OrderID  string `json:"orderId"`
	UpdateID int    `json:"orderUpdateId"`
	Nodes    []Node `json:"nodes"`
	Edges    []Edge `json:"edges"`
}

// Node is a place to pass or stop at.
type Node struct {
	ID       string       `json:"nodeId"`
	Sequence int          `json:"sequenceId"`
	Released bool         `json:"released"`
	Position NodePosition `json:"nodePosition"`
	Actions  []Action     `json:"actions"`
}

// NodePosition is in metres and radians.
type NodePosition struct {
	X         float64   `json:"x"`
	Y         float64   `json:"y"`
	Theta     *float64  `json:"theta,omitempty"`
	Deviation Deviation `json:"allowedDeviationXY,omitzero"`
	Slack     float64   `json:"allowedDeviationTheta,omitempty"`
	Map       string    `json:"mapId"`
}

// Point is where the node lies.
func (p NodePosition) Point() site.Point { return site.Point{X: p.X, Y: p.Y} }

// Deviation is the circle within which a node counts as reached. Version 3.0 writes it as an ellipse.
type Deviation struct {
	Radius  float64
	ellipse bool
}

type ellipse struct {
	A     float64 `json:"a"`
	B     float64 `json:"b"`
	Theta float64 `json:"theta"`
}

// MarshalJSON implements [json.Marshaler].
func (d Deviation) MarshalJSON() ([]byte, error) {
	if d.ellipse {
		return json.Marshal(ellipse{A: d.Radius, B: d.Radius})
	}
	return json.Marshal(d.Radius)
}

// UnmarshalJSON implements [json.Unmarshaler].
func (d *Deviation) UnmarshalJSON(data []byte) error {
	var e ellipse
	if json.Unmarshal(data, &e) == nil {
		d.Radius = min(e.A, e.B)
		return nil
	}
	return json.Unmarshal(data, &d.Radius)
}

// Edge is the straight way between two nodes.
type Edge struct {
	ID       string   `json:"edgeId"`
	Sequence int      `json:"sequenceId"`
	Released bool     `json:"released"`
	Start    string   `json:"startNodeId,omitempty"`
	End      string   `json:"endNodeId,omitempty"`
	MaxSpeed float64  `json:"maxSpeed,omitempty"`
	Actions  []Action `json:"actions"`
}

// InstantActions are done at once, whatever the order.
type InstantActions struct {
	Header
	Actions []Action `json:"actions,omitempty"`
	Legacy  []Action `json:"instantActions,omitempty"`
}

// Action is something to do besides driving.
type Action struct {
	Type       ActionType  `json:"actionType"`
	ID         string      `json:"actionId"`
	Blocking   string      `json:"blockingType"`
	Parameters []Parameter `json:"actionParameters,omitempty"`
}

// The blocking types.
const (
	Hard = "HARD" // The vehicle stands, and does nothing else meanwhile.
	None = "NONE"
)

// Parameter is an argument of an action.
type Parameter struct {
	Key   string          `json:"key"`
	Value json.RawMessage `json:"value"`
}

// Param makes a parameter of a text or a finite number.
func Param[T string | float64](key string, value T) Parameter {
	text, _ := json.Marshal(value)
	return Parameter{key, text}
}

// ActionType names one of the standard's actions.
type ActionType string

// The actions that hedge sends.
const (
	CancelOrder      ActionType = "cancelOrder"
	StartPause       ActionType = "startPause"
	StopPause        ActionType = "stopPause"
	StartCharging    ActionType = "startCharging"
	StopCharging     ActionType = "stopCharging"
	InitPosition     ActionType = "initPosition"
	StateRequest     ActionType = "stateRequest"
	FactsheetRequest ActionType = "factsheetRequest"
	ClearActions     ActionType = "clearInstantActions" // Only 3.0 has it.
	Pick             ActionType = "pick"
	Drop             ActionType = "drop"
)

// Request reports whether the action only asks for a message.
func (t ActionType) Request() bool { return t == StateRequest || t == FactsheetRequest }
