package events

import (
	"encoding/json"

	"github.com/hedgefleet/hedge/site"
)

// Configured carries the fleet's configuration and map. A later one replaces it.
type Configured struct {
	Fleet json.RawMessage `json:"fleet"` // a fleet.Config
	Build Build           `json:"build"`
}

// Clock lets time pass. Dwell, silence and waiting are measured on the times of
// these events alone.
type Clock struct{}

// Sighted says which regions now hold a visitor of that name.
type Sighted struct {
	Visitor string   `json:"visitor"`
	In      []string `json:"in,omitempty"`

	// Trackers say that they are [Watching] for such visitors, and Silent ones did until they
	// were no longer heard. While any is silent, a visitor may be anywhere.
	Trackers []string `json:"trackers,omitempty"`
	Silent   []string `json:"silent,omitempty"`
}

// Limits on an [Order], wherever it comes from.
const (
	MostStops    = 1000
	LongestDwell = 30 * 24 * 3600 // seconds
	MostPriority = 1_000_000      // and its negative is the least
)

// Order asks for a robot to make some stops in turn. They are given either as Visit, for a
// stay of Dwell unbroken seconds in each region, or written out as Stops.
type Order struct {
	Robot    string   `json:"robot,omitempty"` // empty: whichever can serve it soonest
	Visit    []string `json:"visit,omitempty"`
	Dwell    float64  `json:"dwell,omitempty"`
	Priority int      `json:"priority,omitempty"` // higher goes first

	Stops     []OrderStop `json:"stops,omitempty"`
	Reference string      `json:"reference,omitempty"` // the sender's name for it; a repeat places no second order
	Model     string      `json:"model,omitempty"`     // of the robot that must serve it
	Deadline  float64     `json:"deadline,omitempty"`  // seconds from when it is sent until it should be done
	GiveUp    float64     `json:"give_up,omitempty"`   // seconds after which it is cancelled, unless its load is aboard
}

// Cancel withdraws the order with that number or reference, or else all of a robot's.
type Cancel struct {
	Order     int    `json:"order,omitempty"`
	Reference string `json:"reference,omitempty"`
	Robot     string `json:"robot,omitempty"`
}

// Stop holds a robot, or without one the fleet, where it is.
type Stop struct {
	Robot string `json:"robot,omitempty"`
}

// Resume undoes [Stop] and [Retire] for a robot, or without one the fleet's
// stop. A robot that was stopped by name must be resumed by name.
type Resume struct {
	Robot string `json:"robot,omitempty"`
}

// Retire takes a robot out of service: it stops, and the orders that did not name it go to
// others. If it is not heard it is taken to have been carried off, and its place on the floor is given up.
type Retire struct {
	Robot string `json:"robot"`
}

// Switch sets or clears one of the operator's signals.
type Switch struct {
	Signal string `json:"signal"`
	On     bool   `json:"on"`
}

// Outcome says that an action of the fleet's PDDL domain is done: a robot's that is under
// way, or one of the operator's. A robot may say so of its own.
type Outcome struct {
	Action string   `json:"action"`         // such as pick(parcel)
	With   []string `json:"with,omitempty"` // facts, or with ! their opposites, that tell its outcomes apart
}

// Report is a robot's account of itself: whenever its labels change, twice a
// second while it drives and once a second at rest. Each replaces the last.
type Report struct {
	Boot      int64     `json:"boot"` // differs each time the agent starts
	Pose      site.Pose `json:"pose"`
	Level     string    `json:"level,omitempty"` // It is empty on a site with one level.
	In        []string  `json:"in,omitempty"`
	Sees      []string  `json:"sees,omitempty"`      // a car's propositions about traffic that hold
	Crossings int       `json:"crossings,omitempty"` // changes of In since Boot, so that a lost one shows
	Claim     int64     `json:"claim,omitempty"`     // the claim whose route it follows
	Along     float64   `json:"along,omitempty"`     // metres of that route behind it
	Power     Power     `json:"power,omitzero"`
	Doing     Activity  `json:"doing"`
	Why       string    `json:"why,omitempty"`
	Fault     string    `json:"fault,omitempty"`  // why it cannot be driven, such as an emergency stop
	DeafTo    string    `json:"deafTo,omitempty"` // A neighbour from its brief that it does not hear.

	Warning string   `json:"warning,omitempty"` // trouble that does not keep it from driving
	Handled Handling `json:"handled,omitzero"`  // that of its brief, once it is done
}

// Claim asks for a route from where the robot stands, and gives up any earlier
// one. Without a goal it asks only for that place, and to be told when to make way.
type Claim struct {
	Boot      int64        `json:"boot"`
	Number    int64        `json:"number"`
	Pose      site.Pose    `json:"pose"`
	Level     string       `json:"level,omitempty"`
	Plan      Plan         `json:"plan"`
	Obstacles []site.Point `json:"obstacles,omitempty"` // seen, and not on the map
	// Urgent is a way that the robot is already driving, from Pose, to get out of an area or out
	// of a person's way. It is granted at once, and other robots make way for it.
	Urgent []site.Point `json:"urgent,omitempty"`
}

// Type implements [Payload].
func (Configured) Type() Type { return "configured" }

// Type implements [Payload].
func (Clock) Type() Type { return "clock" }

// Type implements [Payload].
func (Sighted) Type() Type { return "sighted" }

// Type implements [Payload].
func (Order) Type() Type { return "order" }

// Type implements [Payload].
func (Cancel) Type() Type { return "cancel" }

// Type implements [Payload].
func (Stop) Type() Type { return "stop" }

// Type implements [Payload].
func (Resume) Type() Type { return "resume" }

// Type implements [Payload].
func (Retire) Type() Type { return "retire" }

// Type implements [Payload].
func (Switch) Type() Type { return "switch" }

// Type implements [Payload].
func (Outcome) Type() Type { return "outcome" }

// Type implements [Payload].
func (Report) Type() Type { return "report" }

// Type implements [Payload].
func (Claim) Type() Type { return "claim" }
