package vda

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/fleet"
)

// The last parts of topics.
const (
	TopicOrder         = "order"
	TopicActions       = "instantActions"
	TopicState         = "state"
	TopicVisualization = "visualization"
	TopicFactsheet     = "factsheet"
	TopicConnection    = "connection"
)

// FromVehicle lists the topics that a vehicle writes.
var FromVehicle = []string{TopicState, TopicVisualization, TopicFactsheet, TopicConnection}

// MostBytes bounds a message.
const MostBytes = 1 << 20

// Why a message is skipped.
var (
	ErrOversized = fmt.Errorf("it is larger than the limit of %d MiB", MostBytes>>20)
	ErrMalformed = errors.New("it is malformed")
	ErrForeign   = errors.New("it is not this vehicle's")
)

// Header begins every message.
type Header struct {
	ID           int64  `json:"headerId"`
	Timestamp    string `json:"timestamp"`
	Version      string `json:"version"`
	Manufacturer string `json:"manufacturer"`
	Serial       string `json:"serialNumber"`
}

// Head returns the header of whichever message embeds it.
func (h *Header) Head() *Header { return h }

// Message is a pointer to an [Order], [InstantActions], [State], [Visualization], [Factsheet] or [Connection].
type Message interface {
	Head() *Header
	Topic() string
}

// Topic implements [Message].
func (*Order) Topic() string { return TopicOrder }

// Topic implements [Message].
func (*InstantActions) Topic() string { return TopicActions }

// Topic implements [Message].
func (*State) Topic() string { return TopicState }

// Topic implements [Message].
func (*Visualization) Topic() string { return TopicVisualization }

// Topic implements [Message].
func (*Factsheet) Topic() string { return TopicFactsheet }

// Topic implements [Message].
func (*Connection) Topic() string { return TopicConnection }

// renamed pairs the words of 2.x with those of 3.0.
var renamed = [][2]string{
	{"agvPosition", "mobileRobotPosition"}, {"positionInitialized", "localized"}, {"eStop", "activeEmergencyStop"},
	{"batteryState", "powerSupply"}, {"batteryCharge", "stateOfCharge"}, {"resultDescription", "actionResult"},
	{"maxArrayLens", "maximumArrayLengths"}, {"minOrderInterval", "minimumOrderInterval"}, {"minStateInterval", "minimumStateInterval"},
	{"decelerationMax", "maximumDeceleration"}, {"agvActions", "mobileRobotActions"}, {string(InitPosition), "initializePosition"},
	{Broken, "CONNECTION_BROKEN"},
}

// renamer renames whole quoted words. Two words of 2.x became maximumSpeed, so the caller says which it means.
func renamer(speed string, from, to int) *strings.Replacer {
	var pairs []string
	for _, words := range append(slices.Clip(renamed), [2]string{speed, "maximumSpeed"}) {
		pairs = append(pairs, `"`+words[from]+`"`, `"`+words[to]+`"`)
	}
	return strings.NewReplacer(pairs...)
}

var (
	to3, from3           = renamer("maxSpeed", 0, 1), renamer("maxSpeed", 1, 0)
	sheetTo3, sheetFrom3 = renamer("speedMax", 0, 1), renamer("speedMax", 1, 0)
)

// Codec reads and writes the messages between a master control and one vehicle, for either side.
type Codec struct {
	fleet.VDA5050
	written map[string]int64 // by topic
}

// Encode gives a message its header, and returns it in the vehicle's version of the standard.
func (c *Codec) Encode(m Message, now time.Time) ([]byte, error) {
	if c.written == nil {
		c.written = map[string]int64{}
	}
	*m.Head() = Header{c.written[m.Topic()], now.UTC().Format("2006-01-02T15:04:05.000Z"), c.Version + ".0", c.Manufacturer, c.Serial}
	c.written[m.Topic()] = (c.written[m.Topic()] + 1) % math.MaxUint32
	switch original := m.(type) {
	case *Order:
		m = c.order(*original)
	case *InstantActions:
		m = c.instantActions(*original)
	}
	data, err := json.Marshal(m)
	switch {
	case err != nil || c.Version != fleet.VDA30:
		return data, err
	case m.Topic() == TopicFactsheet:
		return []byte(sheetTo3.Replace(string(data))), nil
	}
	return []byte(to3.Replace(string(data))), nil
}

func (c *Codec) order(o Order) *Order {
	o.Nodes, o.Edges = slices.Clone(o.Nodes), append([]Edge{}, o.Edges...)
	for i := range o.Nodes {
		n := &o.Nodes[i]
		n.Actions, n.Position.Deviation.ellipse = append([]Action{}, n.Actions...), c.Version == fleet.VDA30
	}
	for i := range o.Edges {
		e := &o.Edges[i]
		if e.Actions = []Action{}; c.Version != fleet.VDA30 {
			e.Start, e.End = o.Nodes[i].ID, o.Nodes[i+1].ID
		}
	}
	return &o
}

// instantActions sets the blocking types. Some vehicles of 2.x ignore a pause or a cancel that is
// not hard, and others fail on other actions that are; 3.0 allows no blocking here at all.
func (c *Codec) instantActions(m InstantActions) *InstantActions {
	m.Actions = slices.Clone(m.Actions)
	for i, action := range m.Actions {
		if m.Actions[i].Blocking = None; c.Version != fleet.VDA30 && slices.Contains([]ActionType{StartPause, StopPause, CancelOrder}, action.Type) {
			m.Actions[i].Blocking = Hard
		}
	}
	if c.LegacyActions {
		m.Actions, m.Legacy = nil, m.Actions
	}
	return &m
}

// Decode reads a message from the topic with that last part. Its errors match [ErrOversized],
// [ErrMalformed] or [ErrForeign].
func (c *Codec) Decode(topic string, data []byte) (Message, error) {
	if len(data) > MostBytes {
		return nil, ErrOversized
	}
	m, words := blank(topic), from3
	if m == nil {
		return nil, fmt.Errorf("%w: the standard has no topic %.40q", ErrForeign, topic)
	}
	if topic == TopicFactsheet {
		words = sheetFrom3
	}
	if c.Version == fleet.VDA30 {
		data = []byte(words.Replace(string(data)))
	}
	if err := json.Unmarshal(data, m); err != nil {
		return nil, fmt.Errorf("%w: %.200s", ErrMalformed, err.Error())
	}
	if err := c.owns(m); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrForeign, err)
	}
	if err := complete(m); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrMalformed, err)
	}
	return m, nil
}

func blank(topic string) Message {
	switch topic {
	case TopicOrder:
		return new(Order)
	case TopicActions:
		return new(InstantActions)
	case TopicState:
		return new(State)
	case TopicVisualization:
		return new(Visualization)
	case TopicFactsheet:
		return new(Factsheet)
	case TopicConnection:
		return new(Connection)
	}
	return nil
}

// owns checks whom a header names. The standard lets a visualization go without one.
func (c *Codec) owns(m Message) error {
	h := m.Head()
	switch {
	case m.Topic() == TopicVisualization && h.Manufacturer == "" && h.Serial == "":
	case h.Manufacturer != c.Manufacturer || h.Serial != c.Serial:
		return fmt.Errorf("it names %.100q of %.100q", h.Serial, h.Manufacturer)
	case h.Version != "" && h.Version[0] != c.Version[0]:
		return fmt.Errorf("it has version %.20q, and the fleet file says %s", h.Version, c.Version)
	}
	return nil
}

// complete refuses a message whose gaps would be misread: a state without its list of nodes
// must not pass for that of a vehicle which has nothing left to drive.
func complete(m Message) error {
	switch m := m.(type) {
	case *Order:
		if m.OrderID == "" || len(m.Edges) != len(m.Nodes)-1 {
			return errors.New("it needs an orderId, and one edge fewer than nodes")
		}
	case *State:
		if m.Nodes == nil || m.Mode == "" {
			return errors.New("it needs nodeStates and an operatingMode")
		}
		return complete(&m.Visualization)
	case *Visualization:
		const farthest, fastest = 1e6, 100 // metres, and metres a second
		if p := m.Position; p != nil && max(math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Theta)) > farthest {
			return errors.New("its position is out of range")
		}
		if v := m.Velocity; v != nil && math.Abs(v.Forward) > fastest {
			return errors.New("its velocity is out of range")
		}
	}
	return nil
}

// UnmarshalJSON takes a position that lacks a coordinate for an error, and not for the origin.
func (p *Position) UnmarshalJSON(data []byte) error {
	type plain Position
	read := plain{X: math.NaN(), Y: math.NaN()}
	if err := json.Unmarshal(data, &read); err != nil {
		return err
	}
	if *p = Position(read); math.IsNaN(p.X + p.Y) {
		if p.X, p.Y = 0, 0; p.Located {
			return errors.New("its position lacks x or y")
		}
	}
	return nil
}
