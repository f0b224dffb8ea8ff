package fleet

import (
	"encoding/json"
	"fmt"
	"sort"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// Simulation is a scenario. Of it, robots know only what they sense or are
// sent. Times are in seconds from its start, and lists keep the file's order.
type Simulation struct {
	Duration  float64     `json:"duration"`
	Orders    []Order     `json:"orders,omitempty"`
	Paths     []Path      `json:"paths,omitempty"`
	Obstacles []site.Rect `json:"obstacles,omitempty"` // not on the map: only a lidar sees them
	Faults    []Fault     `json:"faults,omitempty"`
	Signals   []Switch    `json:"signals,omitempty"`
	Outcomes  []Outcome   `json:"outcomes,omitempty"`
	Confirm   float64     `json:"confirm,omitempty"` // seconds that people take to confirm a stop; zero is five
	Noise     float64     `json:"noise,omitempty"`   // standard deviation of sensed positions, m
	Latency   float64     `json:"latency,omitempty"` // s
	Drift     Drift       `json:"drift,omitzero"`
	Lag       float64     `json:"lag,omitempty"` // Wheels follow commands so many seconds late.
}

// Drift is the lasting error of each robot's localiser, which it exceeds one time in twenty.
// A robot that drifts has imperfect odometry and lidar ranges too.
type Drift struct {
	Position float64 `json:"position,omitempty"` // metres
	Heading  float64 `json:"heading,omitempty"`  // radians
}

// Order sends a robot to some regions in turn.
type Order struct {
	At       float64  `json:"at"`
	Robot    string   `json:"robot,omitempty"` // empty if hedge is to pick one
	Visit    []string `json:"visit"`
	Dwell    float64  `json:"dwell,omitempty"` // unbroken seconds to spend at each stop
	Priority int      `json:"priority,omitempty"`

	// These are as in [events.Order].
	Stops     []events.OrderStop `json:"stops,omitempty"`
	Reference string             `json:"reference,omitempty"`
	Model     string             `json:"model,omitempty"`
	Deadline  float64            `json:"deadline,omitempty"`
	GiveUp    float64            `json:"give_up,omitempty"`
}

// Fault is an outage. Exactly one field beside At, For and Level is set.
type Fault struct {
	At    float64 `json:"at"`
	For   float64 `json:"for"`
	Cut   string  `json:"cut,omitempty"`   // the robot that loses its link to the broker
	Kill  string  `json:"kill,omitempty"`  // a robot, [Context], [Broker] or [Tracker]: it loses its memory and restarts
	Estop string  `json:"estop,omitempty"` // the robot whose emergency stop is pressed

	Blind     string     `json:"blind,omitempty"`     // the robot whose lidar stops
	Mislocate string     `json:"mislocate,omitempty"` // the robot whose localiser is a metre off
	Block     *site.Rect `json:"block,omitempty"`     // an obstacle that stands there meanwhile

	Jam   string `json:"jam,omitempty"`   // the door that stays shut, or the lift that stands, from when no robot is within 2 m
	Fire  bool   `json:"fire,omitempty"`  // the fire alarm sounds
	Level string `json:"level,omitempty"` // of Block, where empty is the lowest; or of Fire, where it is all
}

// Lasts reports whether the fault is in force at a time.
func (f Fault) Lasts(t float64) bool {
	const instant = 1e-9 // It absorbs rounding.
	return f.At <= t+instant && t+instant < f.At+f.For
}

// Switch is the operator setting or clearing a signal.
type Switch struct {
	At     float64 `json:"at"`
	Signal string  `json:"signal"`
	On     bool    `json:"on"`
}

// Outcome is the end of an action of the [PDDL] domain. The operator's comes At a time.
// Those for a robot's action answer its attempts in turn, each After some seconds, and
// the last answers all further attempts.
type Outcome struct {
	Action string   `json:"action"`
	At     float64  `json:"at,omitempty"`
	After  float64  `json:"after,omitempty"`
	With   []string `json:"with,omitempty"` // facts, or with ! their opposites, that hold afterwards
}

// Path is the way that one visitor goes: straight lines between waypoints,
// whose times increase.
type Path struct {
	Visitor string     `json:"visitor"`
	Points  []Waypoint `json:"points"`

	Level     string `json:"level,omitempty"`     // Empty is the lowest.
	Untracked bool   `json:"untracked,omitempty"` // Only lidars see the visitor.
	// Reacts makes the points goals, which the visitor walks to round walls and robots, and leaves no sooner than their times.
	Reacts bool `json:"reacts,omitempty"`
}

// Waypoint is a place and the time to be there. Its JSON form is [t, x, y].
type Waypoint struct {
	T float64
	site.Point
}

// At returns the visitor's position and velocity at time t. The visitor is
// present from the first waypoint to the last, both included. At a waypoint the
// velocity is that of the leg that starts there, or of the last leg.
func (p Path) At(t float64) (pos, velocity site.Point, present bool) {
	last := len(p.Points) - 1
	if last < 0 || !within(t, p.Points[0].T, p.Points[last].T) {
		return pos, velocity, false
	}
	if last == 0 {
		return p.Points[0].Point, velocity, true
	}
	next := sort.Search(last, func(i int) bool { return p.Points[i].T > t })
	from, to := p.Points[next-1], p.Points[next]
	velocity = to.Sub(from.Point).Scale(1 / (to.T - from.T))
	return from.Add(velocity.Scale(t - from.T)), velocity, true
}

// MarshalJSON writes [t, x, y]; the method of the embedded point would drop t.
func (w Waypoint) MarshalJSON() ([]byte, error) { return json.Marshal([]float64{w.T, w.X, w.Y}) }

// UnmarshalJSON reads [t, x, y].
func (w *Waypoint) UnmarshalJSON(data []byte) error {
	var v []float64
	if err := json.Unmarshal(data, &v); err != nil {
		return err
	}
	if len(v) != 3 {
		return fmt.Errorf("a waypoint is [t, x, y], not %d numbers", len(v))
	}
	*w = Waypoint{T: v[0], Point: site.Point{X: v[1], Y: v[2]}}
	return nil
}
