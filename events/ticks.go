package events

import (
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/site"
)

// Period is the time between a robot's ticks.
const Period = 50 * time.Millisecond

// Ticks is about a second of one robot's ticks. It opens with the agent's whole
// memory, so that a replay can start at any of these events.
type Ticks struct {
	Boot   int64           `json:"boot"`
	First  int64           `json:"first"`          // the number of its first tick since Boot
	Lost   int64           `json:"lost,omitempty"` // ticks just before these, dropped while the link was down
	Config uuid.UUID       `json:"config"`         // the id of the Configured event in force
	Build  Build           `json:"build"`
	Memory json.RawMessage `json:"memory"` // private to the build that wrote it
	Ticks  []Tick          `json:"ticks"`
}

// Type implements [Payload].
func (Ticks) Type() Type { return "ticks" }

// Tick is what a robot saw and what it decided.
type Tick struct {
	Saw     Inputs   `json:"saw"`
	Decided Decision `json:"decided"`
}

// Inputs is everything that reaches an agent in one tick.
type Inputs struct {
	Time    int64     `json:"time"` // Unix milliseconds, never going back
	Pose    site.Pose `json:"pose"`
	Level   string    `json:"level,omitempty"` // The robot is localised on it. It is empty if there is only one, or it is not known.
	Moving  Command   `json:"moving,omitzero"` // by odometry
	Fault   string    `json:"fault,omitempty"` // why the robot cannot be driven
	Power   Power     `json:"power,omitzero"`
	Scan    *Scan     `json:"scan,omitempty"`    // if a new one has come
	Briefed bool      `json:"briefed,omitempty"` // a brief has come
	Brief   *Brief    `json:"brief,omitempty"`   // and differs from the last
	Others  []Other   `json:"others,omitempty"`  // nearest first

	// Deviation is what the localiser claims for Pose, in metres on each axis; zero if it does not say.
	Deviation float64 `json:"deviation,omitempty"`
}

// ScanRange is how far a [Scan] reaches, in metres, unless it says otherwise.
const ScanRange = 3.0

// MostOthers is how many of the nearest agents [Inputs] lists. Those that the robot's
// rules name come on top of that.
const MostOthers = 10

// Scan is a lidar sweep, as seen from the robot's centre.
type Scan struct {
	// Ranges are centimetres, for equal sectors counter-clockwise from straight
	// ahead (the middle of the first). Zero is no echo, and a negative range
	// marks a sector that the lidar does not cover.
	Ranges []int `json:"ranges"`
	// Reach is how many metres it covers; zero is [ScanRange]. Larger and faster robots need more.
	Reach float64 `json:"reach,omitempty"`
}

// Power is the state of a robot's battery.
type Power struct {
	Percent int  `json:"percent,omitempty"` // from 1 to 100; zero if not known
	Docked  bool `json:"docked,omitempty"`
}

// Other is a robot or a visitor, as last heard of.
type Other struct {
	Name     string       `json:"name"`
	Track    int          `json:"track,omitempty"`
	At       site.Point   `json:"at"`
	Velocity site.Point   `json:"velocity,omitzero"`
	Plan     []site.Point `json:"plan,omitempty"`
	Age      float64      `json:"age,omitempty"` // seconds since it was heard
}

// Command is a motion: metres a second forward, radians a second to the left.
type Command struct {
	Speed float64 `json:"speed"`
	Turn  float64 `json:"turn"`
}

// Activity is what a robot is doing, in a word.
type Activity string

// The activities. Robots report the first five; the context service adds the rest.
const (
	Idle     Activity = "idle"
	Driving  Activity = "driving"
	Waiting  Activity = "waiting"
	Escaping Activity = "escaping" // leaving a region that is, or is about to be, forbidden
	Stopped  Activity = "stopped"
	Dwelling Activity = "dwelling"
	Charging Activity = "charging"
	Absent   Activity = "absent" // never heard
	Silent   Activity = "silent"
	Retired  Activity = "retired"
)

// Decision is everything that leaves an agent in one tick.
type Decision struct {
	Command Command  `json:"command,omitzero"`
	Dock    bool     `json:"dock,omitempty"`  // the robot should be on its charger
	Level   string   `json:"level,omitempty"` // The localiser should change to this level.
	Doing   Activity `json:"doing"`
	Why     string   `json:"why,omitempty"`
	Limited string   `json:"limited,omitempty"` // what made the safety filter change the command
	Beliefs []Belief `json:"beliefs,omitempty"`
	Solve   Solve    `json:"solve,omitzero"`
	State   State    `json:"state"`
	Game    *Game    `json:"game,omitempty"` // every few ticks
	Report  *Report  `json:"report,omitempty"`
	Claim   *Claim   `json:"claim,omitempty"`
}

// Belief is how likely a move is, and how soon it would come.
type Belief struct {
	Move
	P       float64 `json:"p"`
	Seconds float64 `json:"seconds"`
	Binding bool    `json:"binding,omitempty"` // its avoid set constrains the plan
}

// Solve is how the contingency game's solver fared.
type Solve struct {
	Status     string `json:"status"`
	Iterations int    `json:"iterations"`
}

// Game is the solution of a contingency game, for display.
type Game struct {
	Step     float64     `json:"step"`  // seconds between the points of a path
	Trunk    int         `json:"trunk"` // steps that all branches share
	Branches []Branch    `json:"branches"`
	Avoid    []site.Area `json:"avoid,omitempty"` // now, or under an intent that binds
}

// Branch is the plan under one joint intent.
type Branch struct {
	Intent string       `json:"intent,omitempty"` // empty: everyone carries on
	Belief float64      `json:"belief"`
	Path   []site.Point `json:"path"`
	Others []Prediction `json:"others,omitempty"`
}

// Prediction is another player's path in a [Branch].
type Prediction struct {
	Name string       `json:"name"`
	Path []site.Point `json:"path"`
}
