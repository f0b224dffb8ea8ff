package rmfadapter

import (
	"time"

	"github.com/hedgefleet/hedge/events"
)

// topic is one of Open-RMF's, with the type of its messages.
type topic struct{ name, kind string }

var (
	doorRequests = topic{"adapter_door_requests", "rmf_door_msgs/msg/DoorRequest"}
	liftRequests = topic{"adapter_lift_requests", "rmf_lift_msgs/msg/LiftRequest"}
	doorStates   = topic{"door_states", "rmf_door_msgs/msg/DoorState"}
	liftStates   = topic{"lift_states", "rmf_lift_msgs/msg/LiftState"}
	fireAlarm    = topic{"fire_alarm_trigger", "std_msgs/msg/Bool"}
	emergency    = topic{"emergency_signal", "rmf_fleet_msgs/msg/EmergencySignal"}
)

// How a door or a cabin's door stands.
const (
	closed = 0
	moving = 1
	open   = 2
)

// A lift's motions, its modes, and the types of request to it.
const (
	goingUp, goingDown                   = 1, 2
	fireMode, offlineMode, emergencyMode = 3, 4, 5
	endSession, agvMode                  = 0, 1
)

func modeOf(value int) events.DoorMode {
	switch value {
	case closed:
		return events.DoorClosed
	case moving:
		return events.DoorMoving
	case open:
		return events.DoorOpen
	}
	return events.DoorOffline
}

type stamp struct {
	Sec     int64 `json:"sec"`
	Nanosec int   `json:"nanosec"`
}

func stampOf(t time.Time) stamp { return stamp{t.Unix(), t.Nanosecond()} }

type doorMode struct {
	Value int `json:"value"`
}

type doorRequest struct {
	Time      stamp    `json:"request_time"`
	Requester string   `json:"requester_id"`
	Door      string   `json:"door_name"`
	Mode      doorMode `json:"requested_mode"`
}

type doorState struct {
	Door string   `json:"door_name"`
	Mode doorMode `json:"current_mode"`
}

type liftRequest struct {
	Lift    string `json:"lift_name"`
	Time    stamp  `json:"request_time"`
	Session string `json:"session_id"`
	Type    int    `json:"request_type"`
	Floor   string `json:"destination_floor"`
	Door    int    `json:"door_state"`
}

type liftState struct {
	Lift    string   `json:"lift_name"`
	Floors  []string `json:"available_floors"`
	Floor   string   `json:"current_floor"`
	Door    int      `json:"door_state"`
	Motion  int      `json:"motion_state"`
	Mode    int      `json:"current_mode"`
	Session string   `json:"session_id"`
}

type emergencySignal struct {
	Fleets []string `json:"fleet_names"` // None means all.
	On     bool     `json:"is_emergency"`
}
