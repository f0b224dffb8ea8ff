package sim

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// Result is how a run went. Times are simulated seconds from its start.
type Result struct {
	Seconds    float64     `json:"seconds"`
	Orders     []Order     `json:"orders"`            // the script's, in the order given, and then the schedules'
	Actions    []Action    `json:"actions,omitempty"` // of the PDDL domain, that were done
	Broken     []Breach    `json:"broken"`
	Collisions []Collision `json:"collisions"`
	Touches    []Touch     `json:"touches"` // They do not count against [Result.OK].
	Alarms     []Alarm     `json:"alarms"`
	Closest    *Approach   `json:"closest,omitempty"` // of a robot to another agent
	Ticks      Timing      `json:"ticks"`             // of all agents' ticks
	Solves     Timing      `json:"solves"`            // of the ticks that solved a game
}

// Order is the fate of one order.
type Order struct {
	events.Progress
	Asked events.Order `json:"asked"`
	At    float64      `json:"at"`
	Ended float64      `json:"ended,omitempty"`
}

// Action is an action that was done.
type Action struct {
	events.Action
	At float64 `json:"at"`
}

// Breach is a stretch of time for which a rule was broken.
type Breach struct {
	events.Breach
	At float64 `json:"at"`
}

// Collision is a robot touching a wall or another robot, or driving into a visitor.
// For a car it is any touch, or leaving the road.
type Collision struct {
	At    float64 `json:"at"`
	Robot string  `json:"robot"`
	With  string  `json:"with"`
}

// Alarm is an alarm that the context service raised.
type Alarm struct {
	events.Alarm
	At float64 `json:"at"`
}

// Approach is the gap between two agents' bodies at a moment.
type Approach struct {
	Gap   float64 `json:"gap"` // metres
	At    float64 `json:"at"`
	Robot string  `json:"robot"`
	Other string  `json:"other"`
}

// Timing sums up wall-clock times, in milliseconds.
type Timing struct {
	Count int     `json:"count"`
	Mean  float64 `json:"mean"`
	P99   float64 `json:"p99"` // to within 5%
	Max   float64 `json:"max"`
}

// OK reports whether nothing collided, no robot broke a guarantee and every order was
// served. What others failed to do does not count.
func (r Result) OK() bool {
	return len(r.Collisions) == 0 &&
		!slices.ContainsFunc(r.Broken, func(b Breach) bool { return !b.Assumption }) &&
		!slices.ContainsFunc(r.Orders, func(o Order) bool { return o.Stage != events.Done })
}

// Touch is a robot's body and a visitor's meeting, whoever was moving. One in which the robot
// drove at the visitor is a [Collision] as well.
type Touch struct {
	At           float64 `json:"at"`
	Robot        string  `json:"robot"`
	Visitor      string  `json:"visitor"`
	RobotSpeed   float64 `json:"robotSpeed"` // m/s
	VisitorSpeed float64 `json:"visitorSpeed"`
}

// Moving words who was moving.
func (t Touch) Moving() string {
	const still = 0.05 // m/s
	switch robot, visitor := t.RobotSpeed > still, t.VisitorSpeed > still; {
	case robot && visitor:
		return "both were moving"
	case robot:
		return t.Robot + " was moving"
	case visitor:
		return t.Visitor + " was moving"
	}
	return "neither was moving"
}
