package status

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
)

// Fact is what a [Ledger] needs of an event.
type Fact struct {
	Time   int64     // Unix milliseconds
	Date   time.Time // from a [Dater]; without it orders have no times
	ID     uuid.UUID
	Source string
	Data   events.Payload
}

// Ledger is the fleet's status as the log tells it. Unlike the context fold it decides
// nothing, so it is quick, and shows what happened even if this build would have done otherwise.
// For the same reason it forecasts nothing: its orders have no ETA.
type Ledger struct {
	stopped bool
	robots  map[string]account
	asked   map[uuid.UUID]events.Order // orders that have no number yet
	open    map[int]events.OrderStatus
	ended   []events.OrderStatus
	signals map[string]bool
	alarms  []events.Alarm
	broken  []events.Breach

	building events.BuildingStatus
}

// account is one robot's part of a ledger. What it points to is never changed.
type account struct {
	report           *events.Report
	reportedAt       int64
	transition       *events.Transition
	grant            *events.Grant
	ride             *events.Ride
	errand           *events.Errand
	action           string // under way
	load             int    // the order whose load it carries
	stopped, retired bool
}

const endedKept = 50

// NewLedger starts a ledger at the beginning of a log.
func NewLedger() *Ledger {
	return &Ledger{robots: map[string]account{}, asked: map[uuid.UUID]events.Order{}, open: map[int]events.OrderStatus{}, signals: map[string]bool{}}
}

// LedgerOf starts a ledger in mid-log.
func LedgerOf(s events.Status, at int64) *Ledger {
	l := NewLedger()
	l.stopped, l.alarms, l.broken = s.Stopped, s.Alarms, s.Broken
	l.building = s.BuildingStatus
	for _, r := range s.Robots {
		a := account{reportedAt: at, transition: r.Transition, grant: r.Grant, ride: r.Ride, errand: r.Errand, action: r.Action, load: r.Load, stopped: r.Doing == events.Stopped && !s.Stopped, retired: r.Doing == events.Retired}
		if r.Pose != nil {
			a.report = &events.Report{Pose: *r.Pose, Level: r.Level, In: r.In, Power: r.Power, Doing: r.Doing, Why: r.Why}
		}
		l.robots[r.Name] = a
	}
	for _, o := range s.Orders {
		o.ETA = time.Time{}
		l.file(o)
	}
	for _, name := range s.Signals {
		l.signals[name] = true
	}
	return l
}

// Clone returns a ledger that shares nothing changeable with l.
func (l *Ledger) Clone() *Ledger {
	return &Ledger{
		l.stopped, maps.Clone(l.robots), maps.Clone(l.asked), maps.Clone(l.open), slices.Clone(l.ended),
		maps.Clone(l.signals), slices.Clone(l.alarms), slices.Clone(l.broken), l.building,
	}
}

// Apply takes in the next fact.
func (l *Ledger) Apply(f Fact) {
	switch d := f.Data.(type) {
	case events.Report:
		l.amend(f.Source, func(a *account) { a.report, a.reportedAt = &d, f.Time })
	case events.Transition:
		l.amend(d.Robot, func(a *account) { a.transition = &d })
	case events.Grant:
		l.amend(d.Robot, func(a *account) { a.grant = &d })
	case events.Errand:
		l.amend(d.Robot, func(a *account) {
			if a.errand = &d; d.Over() {
				a.errand = nil
			}
		})
	case events.Action:
		l.amend(d.By, func(a *account) {
			if d.Stage == events.Underway {
				a.action = d.Action
			} else if a.action == d.Action { // the outcome of one that was called off ends no other
				a.action = ""
			}
		})
	case events.Retire:
		l.amend(d.Robot, func(a *account) {
			if a.retired = true; l.silent(d.Robot) {
				a.grant = nil
			}
		})
	case events.Stop:
		l.stop(d.Robot, true)
	case events.Resume:
		l.stop(d.Robot, false)
	case events.Order:
		l.asked[f.ID] = d
	case events.Progress:
		l.advance(d, f.Date.UTC())
		if d.Loaded {
			l.amend(d.Robot, func(a *account) { a.load = d.Order })
		} else if l.robots[d.Robot].load == d.Order {
			l.amend(d.Robot, func(a *account) { a.load = 0 })
		}
	case events.Signal:
		l.signals[d.Signal] = d.On
	case events.Alarm:
		l.alarms = slices.DeleteFunc(l.alarms, d.Same)
		if _, open := l.open[d.Order]; d.Kind == events.AlarmLoad && d.Cleared && !open {
			l.amend(d.Robot, func(a *account) { a.load = 0 })
		}
		if !d.Cleared && d.Kind != events.AlarmRejected {
			l.alarms = append(l.alarms, d)
		}
	case events.Breach:
		l.broken = slices.DeleteFunc(l.broken, func(b events.Breach) bool {
			return b.Robot == d.Robot && b.Rule == d.Rule && b.Assumption == d.Assumption
		})
		if !d.Over {
			l.broken = append(l.broken, d)
		}
	default:
		l.applyBuilding(d)
	}
}

func (l *Ledger) amend(robot string, change func(*account)) {
	a := l.robots[robot]
	change(&a)
	l.robots[robot] = a
}

func (l *Ledger) stop(robot string, stop bool) {
	if robot != "" {
		l.amend(robot, func(a *account) { a.stopped, a.retired = stop, a.retired && stop })
		return
	}
	l.stopped = stop
}

func (l *Ledger) advance(p events.Progress, now time.Time) {
	o, known := l.open[p.Order]
	if !known {
		o.Asked, o.Sent = l.asked[p.Request], now
		if o.Asked.Deadline > 0 && !p.Stage.Final() {
			o.Due = After(now, o.Asked.Deadline)
		}
	}
	if o.Progress = p; p.Stage.Final() {
		o.Ended = now
	}
	delete(l.asked, p.Request)
	l.file(o)
}

func (l *Ledger) file(o events.OrderStatus) {
	if o.Stage.Final() {
		delete(l.open, o.Order)
		l.ended = append(l.ended[max(0, len(l.ended)+1-endedKept):], o)
	} else {
		l.open[o.Order] = o
	}
}

// Status describes the fleet with these robots.
func (l *Ledger) Status(robots []string) events.Status {
	s := events.Status{Stopped: l.stopped, Alarms: slices.Clone(l.alarms), Broken: slices.Clone(l.broken), BuildingStatus: l.building}
	place := func(robot string) int { return slices.Index(robots, robot) }
	slices.SortStableFunc(s.Broken, func(a, b events.Breach) int { return cmp.Compare(place(a.Robot), place(b.Robot)) })
	rank := func(a events.Alarm) int { // The fleet's alarms come first, then each robot's, then the orders'.
		if a.Order != 0 {
			return len(robots)
		}
		return place(a.Robot)
	}
	slices.SortStableFunc(s.Alarms, func(a, b events.Alarm) int { return cmp.Compare(rank(a), rank(b)) })
	serving := map[string]events.Progress{}
	for _, number := range slices.Sorted(maps.Keys(l.open)) {
		o := l.open[number]
		if s.Orders = append(s.Orders, o); o.Stage != events.Queued {
			serving[o.Robot] = o.Progress
		}
	}
	s.Orders = append(s.Orders, l.ended...)
	for _, name := range robots {
		s.Robots = append(s.Robots, l.Robot(name, serving[name]))
	}
	for _, name := range slices.Sorted(maps.Keys(l.signals)) {
		if l.signals[name] {
			s.Signals = append(s.Signals, name)
		}
	}
	return s
}

func (l *Ledger) silent(robot string) bool {
	return slices.ContainsFunc(l.alarms, func(a events.Alarm) bool { return a.Robot == robot && a.Kind == events.AlarmSilent })
}

// Robot describes one robot, which is serving that order if it is not zero.
func (l *Ledger) Robot(name string, order events.Progress) events.RobotStatus {
	a := l.robots[name]
	return Robot{
		Name: name, Report: a.report, Transition: a.transition, Grant: a.grant, Ride: a.ride, Errand: a.errand, Order: order, Action: a.action, Load: a.load,
		Retired: a.retired, Silent: l.silent(name), Stopped: l.stopped || a.stopped,
	}.Status()
}

// Report returns a robot's last report and its time, or nil.
func (l *Ledger) Report(robot string) (report *events.Report, at int64) {
	return l.robots[robot].report, l.robots[robot].reportedAt
}

// Stopped reports whether the operator has stopped a robot, or the whole fleet.
func (l *Ledger) Stopped(robot string) bool { return l.stopped || l.robots[robot].stopped }

// Order returns an order that is open or has lately ended.
func (l *Ledger) Order(number int) events.OrderStatus {
	if i := slices.IndexFunc(l.ended, func(o events.OrderStatus) bool { return o.Order == number }); i >= 0 {
		return l.ended[i]
	}
	return l.open[number]
}

// Len counts the robots and the open orders.
func (l *Ledger) Len() int { return len(l.robots) + len(l.open) }
