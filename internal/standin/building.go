package standin

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/sim/world"
)

// BuildingPath is where the building's rosbridge is served. No robot can have this name.
const BuildingPath = "_building"

// buildingTopics are the types of Open-RMF's topics.
var buildingTopics = map[string]string{
	"/adapter_door_requests": "rmf_door_msgs/msg/DoorRequest",
	"/adapter_lift_requests": "rmf_lift_msgs/msg/LiftRequest",
	"/door_states":           "rmf_door_msgs/msg/DoorState",
	"/lift_states":           "rmf_lift_msgs/msg/LiftState",
	"/fire_alarm_trigger":    "std_msgs/msg/Bool",
}

var doorValues = map[events.DoorMode]int{events.DoorClosed: 0, events.DoorMoving: 1, events.DoorOpen: 2}

// BuildingTrouble is what is wrong with the building. The zero value is nothing.
type BuildingTrouble struct {
	Down bool // Its rosbridge drops its sockets and refuses new ones. The supervisors keep what they were asked.
	Fire bool // The fire alarm sounds, as it also does for a scenario's fire.
}

// building is the world's doors and lifts behind Open-RMF's supervisors. These answer nothing
// and let nothing expire.
type building struct {
	world   *world.World
	config  fleet.Config
	trouble BuildingTrouble
	clients map[*client]bool
	ticks   int

	holds    map[string]map[string]time.Time // For each door, it has when each requester last asked for it.
	sessions map[string]events.LiftRequest   // For each lift, it has the request that the supervisor obeys.
	said     map[string]string               // It has the last state of each, by topic and name.
	alarm    string                          // It is the last message on the alarm's topic, which keeps one.
}

func newBuilding(w *world.World, config fleet.Config) *building {
	return &building{
		world: w, config: config, clients: map[*client]bool{},
		holds: map[string]map[string]time.Time{}, sessions: map[string]events.LiftRequest{}, said: map[string]string{},
	}
}

// AfflictBuilding replaces what is wrong with the building.
func (s *Fleet) AfflictBuilding(t BuildingTrouble) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.building.trouble = t; t.Down {
		for client := range s.building.clients {
			client.drop()
		}
	}
}

// Facilities says how the doors and lifts really are.
func (s *Fleet) Facilities() (doors []events.DoorState, lifts []events.LiftState) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, d := range s.world.Doors {
		doors = append(doors, d.State())
	}
	for _, l := range s.world.Lifts {
		lifts = append(lifts, l.State())
	}
	return doors, lifts
}

func (b *building) sockets() (clients map[*client]bool, down bool) { return b.clients, b.trouble.Down }

func (b *building) handle(c *client, op operation) {
	switch rightType := op.Type != "" && op.Type == buildingTopics[op.Topic]; {
	case op.Op == "advertise" && rightType:
		c.advertised[op.Topic] = true
	case op.Op == "subscribe" && rightType:
		if c.subscriptions[op.Topic] = new(subscription); op.Topic == "/fire_alarm_trigger" && b.alarm != "" {
			c.offer(op.Topic, b.alarm, b.ticks)
		}
	case op.Op == "unsubscribe":
		delete(c.subscriptions, op.Topic)
	case op.Op != "publish" || !c.advertised[op.Topic]:
	case op.Topic == "/adapter_door_requests":
		b.superviseDoor(op.Msg)
	case op.Topic == "/adapter_lift_requests":
		b.superviseLift(op.Msg)
	}
}

type rosTime struct {
	Sec     int32
	Nanosec uint32
}

// superviseDoor holds a door open while any requester remains, and ignores a close that is older than that requester's open.
func (b *building) superviseDoor(text json.RawMessage) {
	var msg struct {
		Time      rosTime                `json:"request_time"`
		Requester string                 `json:"requester_id"`
		Door      string                 `json:"door_name"`
		Mode      struct{ Value uint32 } `json:"requested_mode"`
	}
	if !exactly(text, &msg) {
		return
	}
	for _, d := range b.world.Doors {
		if cmp.Or(d.Alias, d.Name) != msg.Door {
			continue
		}
		if b.holds[d.Name] == nil {
			b.holds[d.Name] = map[string]time.Time{}
		}
		switch holds, at := b.holds[d.Name], time.Unix(int64(msg.Time.Sec), int64(msg.Time.Nanosec)); {
		case at.Before(holds[msg.Requester]):
		case int(msg.Mode.Value) == doorValues[events.DoorOpen]:
			holds[msg.Requester] = at
		case int(msg.Mode.Value) == doorValues[events.DoorClosed]:
			delete(holds, msg.Requester)
		}
		d.Ask(events.DoorRequest{Door: d.Name, Open: len(b.holds[d.Name]) > 0})
	}
}

// superviseLift gives a lift to the first session until that ends, and drops the others' requests.
// The lift hears of a request only when it next reports.
func (b *building) superviseLift(text json.RawMessage) {
	var msg struct {
		Lift    string  `json:"lift_name"`
		Time    rosTime `json:"request_time"`
		Session string  `json:"session_id"`
		Type    uint8   `json:"request_type"`
		Floor   string  `json:"destination_floor"`
		Door    uint8   `json:"door_state"`
	}
	if !exactly(text, &msg) {
		return
	}
	for _, l := range b.world.Lifts {
		switch current := b.sessions[l.Name].Session; {
		case l.Name != msg.Lift || current != "" && current != msg.Session:
		case msg.Type == 0:
			delete(b.sessions, l.Name)
		case slices.Contains(l.Levels, msg.Floor):
			b.sessions[l.Name] = events.LiftRequest{Lift: l.Name, Session: msg.Session, Level: msg.Floor}
		}
	}
}

// report publishes each state when it changes and once a second, and the fire alarm only when it changes.
func (b *building) report(now time.Time, playing bool) {
	b.ticks++
	say := func(topic, kind, name, fields string) (said bool) {
		if said = b.ticks%second == 0 || b.said[topic+name] != fields; said {
			b.said[topic+name] = fields
			b.publish(topic, fmt.Sprintf(`{"%[1]s_time":{"sec":%[2]d,"nanosec":%[3]d},"%[1]s_name":%[4]s,%[5]s}`, kind, now.Unix(), now.Nanosecond(), quote(name), fields))
		}
		return said
	}
	for _, d := range b.world.Doors {
		say("/door_states", "door", cmp.Or(d.Alias, d.Name), fmt.Sprintf(`"current_mode":{"value":%d}`, doorValues[d.State().Mode]))
	}
	for _, l := range b.world.Lifts {
		if say("/lift_states", "lift", l.Name, b.liftFields(l)) {
			l.Ask(b.sessions[l.Name])
		}
	}
	fire := b.trouble.Fire || playing && b.world.Fire().On
	if alarm := fmt.Sprintf(`{"data":%t}`, fire); alarm != b.alarm && (fire || b.alarm != "") {
		b.alarm = alarm
		b.publish("/fire_alarm_trigger", alarm)
	}
}

func (b *building) liftFields(l *world.Lift) string {
	const up, down, humanMode, agvMode = 1, 2, 1, 2
	state := l.State()
	bound, motion, mode := cmp.Or(b.sessions[l.Name].Level, state.Level), 0, humanMode
	if state.Moving {
		if motion = up; b.config.LevelIndex(bound) < b.config.LevelIndex(state.Level) {
			motion = down
		}
	}
	if state.Session != "" {
		mode = agvMode
	}
	available, _ := json.Marshal(l.Levels) // Strings cannot fail.
	// rosbridge writes the list of modes, which is of bytes, in base 64.
	return fmt.Sprintf(`"available_floors":%s,"current_floor":%s,"destination_floor":%s,"door_state":%d,"motion_state":%d,"available_modes":"AQI=","current_mode":%d,"session_id":%s`,
		available, quote(state.Level), quote(bound), doorValues[state.Door], motion, mode, quote(state.Session))
}

func (b *building) publish(topic, msg string) {
	for c := range b.clients {
		c.offer(topic, msg, b.ticks)
	}
}
