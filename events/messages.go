package events

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/site"
)

// PlanStep is the time between the points of [State.Plan], in seconds.
const PlanStep = 1.0

// AbsentAfter is how long a [State] or [Sighting] counts for.
const AbsentAfter = time.Second

// State is what a robot tells its neighbours every tick.
type State struct {
	Pose  site.Pose    `json:"pose"`
	Level string       `json:"level,omitempty"` // It is empty on a site with one level.
	Speed float64      `json:"speed,omitempty"`
	Plan  []site.Point `json:"plan,omitempty"` // where it means to be, one PlanStep apart
}

// Sighting is a tracker's view of one visitor. Send it at least five times a
// second: a visitor that is not sighted for a second is absent.
type Sighting struct {
	Visitor  string     `json:"visitor"`
	Track    int        `json:"track,omitempty"` // tells apart visitors of one name
	At       site.Point `json:"at"`
	Velocity site.Point `json:"velocity"`
	Level    string     `json:"level,omitempty"` // Empty is the lowest.
}

// Watching is a tracker's sign of life, on [WatchingSubject]. Send it at least five times a
// second, and only while the tracker can see. A tracker that has sent one is counted on: if it
// falls silent, those visitors may be anywhere. One that names no visitor signs off for good.
type Watching struct {
	Visitors []string `json:"visitors"`
}

// MayReport reports whether a tracker's sightings of a visitor count, in a fleet with those
// visitors. A tracker that has a visitor's name is for that visitor alone; any other is for all.
func MayReport(tracker, visitor string, visitors []string) bool {
	return tracker == visitor || !slices.Contains(visitors, tracker)
}

// Heard lists who is speaking now, as far as the context service hears.
type Heard struct {
	Robots   []string `json:"robots"`
	Visitors []string `json:"visitors"`
}

// Brief is all that the context service has to tell a robot. It is sent when
// it changes and repeated as a heartbeat, and but for Near says only what the log has stored.
type Brief struct {
	Config     uuid.UUID   `json:"config"`         // the id of the Configured event in force
	Boot       int64       `json:"boot,omitempty"` // of the agent that it is meant for
	Stopped    bool        `json:"stopped,omitempty"`
	Charge     bool        `json:"charge,omitempty"` // it is in its dock region, and should get on the charger
	Transition *Transition `json:"transition,omitempty"`
	Grant      *Grant      `json:"grant,omitempty"`
	// Near names a few robots and visitors that the service hears close by. A robot that does not hear them stops.
	Near *[]string `json:"near,omitempty"`

	// Level is where the fleet has the robot, on a site with several. The robot takes it on when its
	// ride has [RideArrived], and when it knows none itself.
	Level string `json:"level,omitempty"`
	Ride  *Ride  `json:"ride,omitempty"`

	// Handle is the load or unload that a vehicle is at the stop for. The stop ends only once it is reported.
	Handle Handling `json:"handle,omitzero"`
}

// Status is the fleet at one moment.
type Status struct {
	Time    time.Time     `json:"time"`
	Seq     uint64        `json:"seq"` // of the last fact that it takes in
	Stopped bool          `json:"stopped"`
	Robots  []RobotStatus `json:"robots"`
	Orders  []OrderStatus `json:"orders"` // the open ones, then the latest to end
	Signals []string      `json:"signals"`
	Facts   []string      `json:"facts,omitempty"` // of the PDDL domain, that hold
	Alarms  []Alarm       `json:"alarms"`
	Broken  []Breach      `json:"broken"`
	Skipped int           `json:"skipped"`         // events that could not be read or used
	Skips   []Skip        `json:"skips,omitempty"` // The latest of them, with the causes.

	BuildingStatus
}

// RobotStatus is one robot's part of a [Status].
type RobotStatus struct {
	Name       string      `json:"name"`
	Pose       *site.Pose  `json:"pose,omitempty"` // nil until it has been heard
	Level      string      `json:"level,omitempty"`
	Ride       *Ride       `json:"ride,omitempty"`
	Errand     *Errand     `json:"errand,omitempty"`
	In         []string    `json:"in,omitempty"`
	Doing      Activity    `json:"doing"`
	Why        string      `json:"why,omitempty"`
	Power      Power       `json:"power,omitzero"`
	On         string      `json:"on,omitempty"` // the robot that it waits for
	Order      int         `json:"order,omitempty"`
	Action     string      `json:"action,omitempty"` // that is under way
	Load       int         `json:"load,omitempty"`   // the order whose load it carries
	Transition *Transition `json:"transition,omitempty"`
	Grant      *Grant      `json:"grant,omitempty"`
}

// OrderStatus is one order's part of a [Status].
type OrderStatus struct {
	Progress
	Asked Order `json:"asked"`

	Sent  time.Time `json:"sent,omitzero"`
	Due   time.Time `json:"due,omitzero"` // if it has a deadline
	ETA   time.Time `json:"eta,omitzero"` // when a robot is expected at its last stop, if one is
	Ended time.Time `json:"ended,omitzero"`
}
