package events

import "time"

// RoleFacility is whatever works a building's doors and lifts, and hears its fire alarm. It
// publishes their states, and no facts.
const RoleFacility Role = "facility"

// OfflineAfter is how long a [DoorState] or a [LiftState] counts for. Send each when it changes,
// and at least once a second.
const OfflineAfter = 3 * time.Second

// AllFacilityStates is every subject on which facilities speak.
const AllFacilityStates = "hedge.facility.*.*"

// FacilitySubject carries a facility's [DoorState], [LiftState] or [Fire]; "*" is any of them.
func FacilitySubject(kind Type, facility string) string {
	return "hedge.facility." + string(kind) + "." + facility
}

// RequestSubject carries each [DoorRequest] or [LiftRequest] to a facility; "*" is either. They
// are sent when they change and repeated every second. A facility keeps to the last that it heard.
func RequestSubject(kind Type, facility string) string {
	return "hedge.request." + string(kind) + "." + facility
}

// DoorMode is how a door stands.
type DoorMode string

// The modes of a door. Robots drive through an open one only.
const (
	DoorClosed  DoorMode = "closed"
	DoorMoving  DoorMode = "moving"
	DoorOpen    DoorMode = "open"
	DoorOffline DoorMode = "offline" // It is out of service, or has not been heard.
)

// DoorState is what a facility says of a door. The context service logs each change.
type DoorState struct {
	Door string   `json:"door"`
	Mode DoorMode `json:"mode"`
}

// DoorRequest asks for a door to be held open or, without Open, lets it close.
type DoorRequest struct {
	Door string `json:"door"`
	Open bool   `json:"open,omitempty"`
}

// LiftState is what a facility says of a lift. The context service logs each change.
type LiftState struct {
	Lift    string   `json:"lift"`
	Level   string   `json:"level,omitempty"` // The cabin is here, or was here last.
	Door    DoorMode `json:"door"`
	Moving  bool     `json:"moving,omitempty"`
	Session string   `json:"session,omitempty"` // It is that of the request which the lift obeys, or another's.
	Offline bool     `json:"offline,omitempty"` // It takes no requests, or has not been heard.
}

// LiftRequest asks for a lift to go to a level and hold its doors open there, for nobody else.
// It replaces the last: without a session, or with another, it ends the one that the fleet had.
type LiftRequest struct {
	Lift    string `json:"lift"`
	Session string `json:"session,omitempty"` // It is new for each ride.
	Level   string `json:"level,omitempty"`
}

// Fire starts or ends a fire alarm. A facility sends it when it changes and may repeat it, and an
// operator logs it. An alarm lasts until whoever raised it, or an operator, ends it.
type Fire struct {
	On     bool     `json:"on"`
	Levels []string `json:"levels,omitempty"` // None means all.
	By     string   `json:"by,omitempty"`     // The context service puts the facility's name here.
}

// RideStage is how far a robot has come with a lift.
type RideStage string

// The stages of a ride.
const (
	RideQueued   RideStage = "queued"   // The robot goes to wait near the lift, for its turn.
	RideCalling  RideStage = "calling"  // The lift is the robot's, and is on its way.
	RideBoarding RideStage = "boarding" // The cabin stands open for it.
	RideRiding   RideStage = "riding"   // It stands still in the cabin.
	RideArrived  RideStage = "arrived"  // It is on the new level, and must localise there.
	RideLeaving  RideStage = "leaving"  // It drives out.
	RideOver     RideStage = "over"     // It has left the lift, or given it up.
)

// Ride says that a robot's ride in a lift has reached a stage.
type Ride struct {
	Robot string    `json:"robot"`
	Lift  string    `json:"lift"`
	From  string    `json:"from"`
	To    string    `json:"to"`
	Stage RideStage `json:"stage"`
}

// Aboard reports whether the robot must stand still in the cabin. A nil ride is none.
func (r *Ride) Aboard() bool { return r != nil && (r.Stage == RideRiding || r.Stage == RideArrived) }

// Jam says that a door or a lift has not answered in time or, with Over, is counted on again.
type Jam struct {
	Door string `json:"door,omitempty"`
	Lift string `json:"lift,omitempty"`
	Over bool   `json:"over,omitempty"`
}

// BuildingStatus is the doors', lifts' and fire alarms' part of a [Status].
type BuildingStatus struct {
	Doors []DoorStatus `json:"doors,omitempty"`
	Lifts []LiftStatus `json:"lifts,omitempty"`
	Fires []Fire       `json:"fires,omitempty"`
}

// DoorStatus is one door's part of a [Status].
type DoorStatus struct {
	DoorState
	Held   bool `json:"held,omitempty"`   // The fleet asks for it to be open.
	Jammed bool `json:"jammed,omitempty"` // It has not opened in time, and routes go round it.
}

// LiftStatus is one lift's part of a [Status].
type LiftStatus struct {
	LiftState
	Robot  string   `json:"robot,omitempty"` // It has the lift.
	Queue  []string `json:"queue,omitempty"` // These robots wait for it, the next first.
	Jammed bool     `json:"jammed,omitempty"`
}

// Type implements [Payload].
func (DoorState) Type() Type { return "door" }

// Type implements [Payload].
func (LiftState) Type() Type { return "lift" }

// Type implements [Payload].
func (Fire) Type() Type { return "fire" }

// Type implements [Payload].
func (DoorRequest) Type() Type { return "hold" }

// Type implements [Payload].
func (LiftRequest) Type() Type { return "call" }

// Type implements [Payload].
func (Jam) Type() Type { return "jam" }

// Type implements [Payload].
func (Ride) Type() Type { return "ride" }
