package dashboard

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// What a frame holds at most.
const (
	mostOrders = 200 // open ones, and as many that have ended
	mostNotes  = 30
	pastShown  = 30 * time.Second // of the chosen robot's beliefs
)

// How long a decision and its game stand for the robot's present mind. A robot shows a
// decision at least once a second, and a game four times a second while it solves one.
const (
	decisionLife = 2 * time.Second
	gameLife     = 600 * time.Millisecond
)

// Describe says which robot an event is about, if any, and what it says, in one line.
type Describe func(events.Event) (robot, text string)

// frame is the fleet at one moment. Times are Unix milliseconds, and lists are never null.
type frame struct {
	Time     int64                `json:"time"`
	Fleet    uuid.UUID            `json:"fleet,omitzero"`    // the id of the setting in force
	Problem  string               `json:"problem,omitempty"` // why a live frame is out of date
	Stopped  bool                 `json:"stopped"`
	Robots   []robot              `json:"robots"`
	Visitors []events.Sighting    `json:"visitors"`
	Orders   []events.OrderStatus `json:"orders"`
	Open     int                  `json:"open"` // orders, listed or not
	Signals  []string             `json:"signals"`
	Alarms   []events.Alarm       `json:"alarms"`
	Broken   []events.Breach      `json:"broken"`
	Notes    []note               `json:"notes"`
	Mind     *mind                `json:"mind,omitempty"` // of the chosen robot
	Replay   *position            `json:"replay,omitempty"`

	events.BuildingStatus
}

type robot struct {
	events.RobotStatus
	Speed float64 `json:"speed,omitempty"`
	Age   *int64  `json:"age,omitempty"` // milliseconds since its pose was heard
}

// note is a fact in words.
type note struct {
	Time  int64       `json:"time"`
	Seq   uint64      `json:"seq"`
	Type  events.Type `json:"type"`
	Robot string      `json:"robot,omitempty"`
	Text  string      `json:"text"`
}

// thought is the part of a decision that explains it.
type thought struct {
	Time    int64           `json:"time"`
	Beliefs []events.Belief `json:"beliefs,omitempty"`
	Limited string          `json:"limited,omitempty"`
	Solve   events.Solve    `json:"solve,omitzero"`
	Millis  float64         `json:"ms,omitempty"` // the time that it took, which no log keeps
	Game    *events.Game    `json:"game,omitempty"`
}

// mind is a robot's present thought, and the beliefs that led to it.
type mind struct {
	Robot string    `json:"robot"`
	Now   *thought  `json:"now,omitempty"`
	Past  []thought `json:"past"`
}

// newFrame lays out a status. Only the chosen robot keeps its transition, which is large.
func newFrame(at int64, status events.Status, chosen string) frame {
	f := frame{
		Time: at, Stopped: status.Stopped, Robots: make([]robot, len(status.Robots)), Visitors: []events.Sighting{}, Notes: []note{},
		Signals: list(status.Signals), Alarms: list(status.Alarms), Broken: list(status.Broken), BuildingStatus: status.BuildingStatus,
	}
	for i, r := range status.Robots {
		if r.Name != chosen {
			r.Transition = nil
		}
		f.Robots[i].RobotStatus = r
	}
	if f.Open = slices.IndexFunc(status.Orders, func(o events.OrderStatus) bool { return o.Stage.Final() }); f.Open < 0 {
		f.Open = len(status.Orders)
	}
	listed := min(f.Open, mostOrders)
	begun := slices.DeleteFunc(slices.Clone(status.Orders[listed:f.Open]), func(o events.OrderStatus) bool { return o.Stage == events.Queued && !o.Loaded })
	f.Orders = list(slices.Concat(status.Orders[:listed], begun, latest(status.Orders[f.Open:], mostOrders)))
	return f
}

func (r *robot) heard(pose site.Pose, speed float64, age int64) {
	r.Pose, r.Speed, r.Age = &pose, speed, &age
}

// newMind sums up a robot's thoughts, oldest first, as they stood at a time.
func newMind(name string, thoughts []thought, at int64) *mind {
	m := &mind{Robot: name, Past: []thought{}}
	var game *events.Game
	for _, t := range thoughts {
		age := time.Duration(at-t.Time) * time.Millisecond
		if age < 0 || age > pastShown {
			continue
		}
		m.Past = append(m.Past, thought{Time: t.Time, Beliefs: t.Beliefs})
		if t.Game != nil && age <= gameLife {
			game = t.Game
		}
		if age <= decisionLife {
			t.Game = game
			m.Now = &t
		}
	}
	return m
}

// note words a fact, unless it is of a kind that comes several times a second.
func (describe Describe) note(e events.Event, at int64) (note, bool) {
	switch e.Data.(type) {
	case events.Clock, events.Report, events.Claim, events.Grant, events.Transition, events.Sighted, events.DoorState, events.LiftState,
		events.DoorRequest, events.LiftRequest:
		return note{}, false
	}
	robot, text := describe(e)
	return note{Time: at, Seq: e.Seq, Type: e.Data.Type(), Robot: robot, Text: text}, text != ""
}

// list copies a slice into one that is never null as JSON.
func list[T any](items []T) []T { return append([]T{}, items...) }

func latest[T any](items []T, most int) []T { return items[max(0, len(items)-most):] }
