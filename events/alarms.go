package events

// AlarmKind is what an alarm is about.
type AlarmKind string

// The kinds of alarm.
const (
	AlarmSilent   AlarmKind = "silent"   // A robot has not been heard.
	AlarmStuck    AlarmKind = "stuck"    // A robot with work to do has long made no progress.
	AlarmLost     AlarmKind = "lost"     // A robot's rules cannot be kept from where it is.
	AlarmBattery  AlarmKind = "battery"  // A robot's battery is low.
	AlarmFault    AlarmKind = "fault"    // A robot says that it cannot be driven.
	AlarmWarning  AlarmKind = "warning"  // A robot has trouble that does not keep it from driving.
	AlarmDeaf     AlarmKind = "deaf"     // A robot does not hear a neighbour whom the context service knows to be near.
	AlarmTracker  AlarmKind = "tracker"  // A tracker that said it was alive has fallen silent.
	AlarmRejected AlarmKind = "rejected" // A request made no sense. There is nothing to clear.
	AlarmLoss     AlarmKind = "loss"     // The log has had a [Loss], and the fleet has not been resumed since.

	AlarmLoad    AlarmKind = "load"    // A load is on a robot that cannot deliver it.
	AlarmLate    AlarmKind = "late"    // An open order is past its deadline.
	AlarmFailed  AlarmKind = "failed"  // An order that had been accepted was given up.
	AlarmWaiting AlarmKind = "waiting" // Orders wait, and no robot that could serve them is at work.

	AlarmDoor AlarmKind = "door" // A door that a robot needs does not open.
	AlarmLift AlarmKind = "lift" // A lift that a robot needs does not come, or does not arrive.
	AlarmFire AlarmKind = "fire" // A [Fire] alarm is on.
)

// Alarm asks for a person's attention or, with Cleared, no longer does.
type Alarm struct {
	Kind    AlarmKind `json:"kind"`
	Robot   string    `json:"robot,omitempty"`
	Text    string    `json:"text"`
	Cleared bool      `json:"cleared,omitempty"`

	Order        int  `json:"order,omitempty"`        // The alarm is about this order.
	Acknowledged bool `json:"acknowledged,omitempty"` // An operator has seen the alarm.
}

// Same reports whether two alarms are about the same thing, so that the later replaces the earlier.
func (a Alarm) Same(b Alarm) bool {
	return a.Kind == b.Kind && a.Robot == b.Robot && a.Order == b.Order
}

// Acknowledge says that an operator has seen the alarms that match all of its fields that are set.
// An alarm about what is over is thereby cleared; for [AlarmLoad] it says that the load was taken off.
type Acknowledge struct {
	Kind  AlarmKind `json:"kind,omitempty"`
	Robot string    `json:"robot,omitempty"`
	Order int       `json:"order,omitempty"`
}

// Type implements [Payload].
func (Alarm) Type() Type { return "alarm" }

// Type implements [Payload].
func (Acknowledge) Type() Type { return "acknowledge" }
