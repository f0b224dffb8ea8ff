package dashboard

import (
	"maps"
	"slices"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
)

// fact is what a ledger needs of an event.
type fact struct {
	time   int64
	id     uuid.UUID
	source string
	data   events.Payload
}

// ledger is the fleet's status as the log tells it. Unlike the context fold it decides
// nothing, so it is quick, and shows what happened even if this build would have done otherwise.
type ledger struct {
	stopped bool
	robots  map[string]account
	asked   map[uuid.UUID]events.Order // orders that have no number yet
	open    map[int]events.OrderStatus
	ended   []events.OrderStatus
	signals map[string]bool
	alarms  []events.Alarm
	broken  []events.Breach
}

// account is one robot's part of a ledger. What it points to is never changed.
type account struct {
	report           *events.Report
	reportedAt       int64
	transition       *events.Transition
	grant            *events.Grant
	action           string // under way
	stopped, retired bool
}

const endedKept = 50

func newLedger() *ledger {
	return &ledger{robots: map[string]account{}, asked: map[uuid.UUID]events.Order{}, open: map[int]events.OrderStatus{}, signals: map[string]bool{}}
}

// ledgerOf starts a ledger in mid-log.
func ledgerOf(s events.Status, at int64) *ledger {
	l := newLedger()
	l.stopped, l.alarms, l.broken = s.Stopped, s.Alarms, s.Broken
	for _, r := range s.Robots {
		a := account{reportedAt: at, transition: r.Transition, grant: r.Grant, action: r.Action, stopped: r.Doing == events.Stopped && !s.Stopped, retired: r.Doing == events.Retired}
		if r.Pose != nil {
			a.report = &events.Report{Pose: *r.Pose, In: r.In, Power: r.Power, Doing: r.Doing, Why: r.Why}
		}
		l.robots[r.Name] = a
	}
	for _, o := range s.Orders {
		l.file(o)
	}
	for _, name := range s.Signals {
		l.signals[name] = true
	}
	return l
}

func (l *ledger) clone() *ledger {
	return &ledger{
		l.stopped, maps.Clone(l.robots), maps.Clone(l.asked), maps.Clone(l.open), slices.Clone(l.ended),
		maps.Clone(l.signals), slices.Clone(l.alarms), slices.Clone(l.broken),
	}
}

func (l *ledger) apply(f fact) {
	switch d := f.data.(type) {
	case events.Report:
		l.amend(f.source, func(a *account) { a.report, a.reportedAt = &d, f.time })
	case events.Transition:
		l.amend(d.Robot, func(a *account) { a.transition = &d })
	case events.Grant:
		l.amend(d.Robot, func(a *account) { a.grant = &d })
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
		l.asked[f.id] = d
	case events.Progress:
		asked, fresh := l.asked[d.Request]
		if !fresh {
			asked = l.open[d.Order].Asked
		}
		delete(l.asked, d.Request)
		l.file(events.OrderStatus{Progress: d, Asked: asked})
	case events.Signal:
		l.signals[d.Signal] = d.On
	case events.Alarm:
		l.alarms = slices.DeleteFunc(l.alarms, func(a events.Alarm) bool { return a.Robot == d.Robot && a.Kind == d.Kind })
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
	}
}

func (l *ledger) amend(robot string, change func(*account)) {
	a := l.robots[robot]
	change(&a)
	l.robots[robot] = a
}

func (l *ledger) stop(robot string, stop bool) {
	if robot != "" {
		l.amend(robot, func(a *account) { a.stopped, a.retired = stop, a.retired && stop })
		return
	}
	l.stopped = stop
}

func (l *ledger) file(o events.OrderStatus) {
	if o.Stage.Final() {
		delete(l.open, o.Order)
		l.ended = latest(append(l.ended, o), endedKept)
	} else {
		l.open[o.Order] = o
	}
}

// status describes the fleet with these robots.
func (l *ledger) status(robots []string) events.Status {
	s := events.Status{Stopped: l.stopped, Alarms: l.alarms, Broken: l.broken}
	serving := map[string]events.Progress{}
	for _, number := range slices.Sorted(maps.Keys(l.open)) {
		o := l.open[number]
		if s.Orders = append(s.Orders, o); o.Stage != events.Queued {
			serving[o.Robot] = o.Progress
		}
	}
	s.Orders = append(s.Orders, l.ended...)
	for _, name := range robots {
		s.Robots = append(s.Robots, l.robotStatus(name, serving[name]))
	}
	for _, name := range slices.Sorted(maps.Keys(l.signals)) {
		if l.signals[name] {
			s.Signals = append(s.Signals, name)
		}
	}
	return s
}

func (l *ledger) silent(robot string) bool {
	return slices.ContainsFunc(l.alarms, func(a events.Alarm) bool { return a.Robot == robot && a.Kind == events.AlarmSilent })
}

func (l *ledger) robotStatus(name string, order events.Progress) events.RobotStatus {
	a := l.robots[name]
	return status.Robot{
		Name: name, Report: a.report, Transition: a.transition, Grant: a.grant, Order: order, Action: a.action,
		Retired: a.retired, Silent: l.silent(name), Stopped: l.stopped || a.stopped,
	}.Status()
}
