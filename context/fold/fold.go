package fold

import (
	"fmt"
	"math"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/context/internal/traffic"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
)

// longestTick is the most seconds that one clock event can let pass. An outage, or a
// new service with another clock, thus makes no robot silent and ends no dwell.
const longestTick = 0.5

// Fold is the state of a fleet, as far as the log has been read. The zero value is
// the state before the first event. It is not safe for concurrent use.
type Fold struct {
	state state

	floor       *floor.Floor
	robots      []*robot            // in the configuration's order
	watchers    map[string][]*robot // by party: the robots whose rules name it
	traffic     []*traffic.Traffic  // by level
	atlas       atlas
	domainState int                // It is state.Facts, as a state of the domain.
	requests    map[uuid.UUID]bool // It is state.Requests, as a set.

	checkOrder func(events.Order) error
	references map[string]*order
	waysBack   map[wayBack]float64 // seconds
	endedStops int                 // It counts the stops of state.Ended.
	levels     fleet.Energy
	places     map[string]int // how many robots each charger and place to park holds
	parking    []string

	cause   events.Event
	derived []events.Event
}

// state is what a snapshot keeps. The rest of a Fold follows from it.
type state struct {
	Config   events.Event // the Configured event in force
	Seq      uint64
	Time     time.Time // It is that of the last clock event.
	Now      float64   // Clock events have let so many seconds pass. The fold's other times are on this scale.
	Stopped  bool
	Robots   map[string]*robot
	Visitors map[string][]string // the regions that hold one, by name
	Trackers map[string]trackers `json:",omitempty"` // by the visitor that they watch for
	Signals  map[string]bool
	Facts    []string // These facts of the PDDL domain hold.
	Skipped  int
	Skips    []events.Skip  `json:",omitempty"`
	Losses   []events.Alarm `json:",omitempty"`

	building

	Orders    []*order // open, oldest first
	Ended     []*order // the latest to end, last
	Numbered  int
	Requests  []uuid.UUID         // the latest orders' ids, oldest first
	AssignAt  float64             // The next round of dispatch is due then; zero is at once.
	ServedAt  float64             `json:",omitempty"` // Every waiting order last had a robot planned for it then.
	Alarms    []events.Alarm      `json:",omitempty"` // They are about orders and the building. Each robot has its own.
	Occasions map[string]occasion `json:",omitempty"` // by schedule
}

// Apply takes the next event of the log and returns those that follow from it. Events
// that this fold derived itself change nothing, and those that it cannot use are reported.
func (f *Fold) Apply(e events.Event) []events.Event {
	f.state.Seq = e.Seq
	if e.Derived() {
		if stored, ok := e.Data.(events.Progress); ok && stored.Stage.Final() {
			f.accept(stored)
		}
		return nil
	}
	f.cause, f.derived = e, nil
	if !writable(e.Time) {
		f.skip(e)
		return nil // whatever followed from it would bear its time
	}
	if !e.Permitted() || !f.apply(e) {
		f.skip(e)
	}
	f.settle()
	if _, ticked := e.Data.(events.Clock); ticked {
		f.tellErrands()
	}
	return f.derived
}

func (f *Fold) apply(e events.Event) bool {
	if _, ok := e.Data.(events.Configured); ok {
		return f.configure(e)
	}
	if f.floor == nil {
		return false
	}
	if overlong(e.Data) {
		if e.Source.Role == events.RoleOperator {
			f.reject("a name is longer than the limit of %d bytes, or all together than %d", longestText, mostText)
		}
		return false
	}
	switch data := e.Data.(type) {
	case events.Clock:
		f.tick(e.Time)
	case events.Sighted:
		return f.sighted(data)
	case events.DoorState:
		f.hearDoor(data)
	case events.LiftState:
		f.hearLift(data)
	case events.Fire:
		f.fire(e.Source, data)
	case events.Report:
		return f.report(e.Source.Name, data)
	case events.Claim:
		return f.claim(e.Source.Name, data)
	case events.Exchange:
	case events.Order:
		f.order(e.ID, data)
	case events.Confirm:
		f.confirm(data)
	case events.Charge:
		f.sendToCharge(data.Robot)
	case events.Acknowledge:
		f.acknowledge(data)
	case events.Cancel:
		f.cancel(data)
	case events.Stop:
		f.stop(data.Robot, true)
	case events.Resume:
		f.stop(data.Robot, false)
		f.acceptLosses()
	case events.Loss:
		f.lose(data)
	case events.Retire:
		f.retire(data.Robot)
	case events.Switch:
		f.operate(data)
	case events.Outcome:
		f.outcome(e.Source, data)
	default:
		return false
	}
	return true
}

func (f *Fold) emit(data events.Payload) {
	f.derived = append(f.derived, f.cause.Derive(len(f.derived), f.cause.Time, data))
}

// reject answers a request that makes no sense.
func (f *Fold) reject(format string, args ...any) {
	f.emit(events.Alarm{Kind: events.AlarmRejected, Text: fmt.Sprintf(format, args...)})
}

func (f *Fold) tick(at time.Time) {
	if !f.state.Time.IsZero() {
		passed := min(max(at.Sub(f.state.Time).Seconds(), 0), longestTick)
		f.state.Now = math.Round((f.state.Now+passed)*1000) / 1000
	}
	wentBack := at.Before(f.state.Time)
	f.state.Time = at
	for _, r := range f.robots {
		f.watchMobility(r)
		f.watchStop(r)
		f.watchProgress(r)
		f.watchLoad(r)
		f.watchWay(r)
	}
	f.placeScheduled(wentBack)
	f.watchTimes()
	f.dispatch()
	f.grantRoutes()
}

func (f *Fold) operate(s events.Switch) {
	if signal, _ := f.floor.Config.Signal(s.Signal); signal.By != fleet.Operator {
		f.reject("%q is not one of the operator's signals", s.Signal)
		return
	}
	f.setSignal(s.Signal, s.On, fleet.Operator)
}

func (f *Fold) setSignal(name string, on bool, by string) {
	if f.state.Signals[name] != on {
		f.state.Signals[name] = on
		f.emit(events.Signal{Signal: name, On: on, By: by})
		f.notify(by)
	}
}

// notify has the robots whose rules name a party look again.
func (f *Fold) notify(party string) {
	for _, r := range f.watchers[party] {
		r.Stale = true
	}
}
