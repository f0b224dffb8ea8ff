package sim_test

import (
	"cmp"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim/internal/shiftgen"
	"github.com/hedgefleet/hedge/sim/world"
)

// ledger keeps its own account of orders and loads, from the log and from where robots truly are.
type ledger struct {
	fail      func(kind, format string, args ...any)
	entries   []*entry              // in the order of the log
	loads     map[string]*entry     // by the robot that carries it
	stranded  map[int]bool          // A load alarm is up for these orders.
	cancelled map[string]bool       // by reference
	lastIn    map[[2]string]float64 // It is when each robot was last truly in each region.
}

func newLedger(fail func(kind, format string, args ...any)) *ledger {
	return &ledger{fail: fail, loads: map[string]*entry{}, stranded: map[int]bool{}, cancelled: map[string]bool{}, lastIn: map[[2]string]float64{}}
}

// newsTakes is the most seconds by which the log may trail a robot that has left its stop: a report
// vouches for 1.5 s, and takes up to 0.3 s to come.
const newsTakes = 2

// entry is one order, however often it was sent.
type entry struct {
	events.Progress
	asked     events.Order
	stops     []events.OrderStop
	request   uuid.UUID
	recurring bool

	reached int     // Its present robot has truly stayed at so many of its stops, in turn.
	awayAt  float64 // It is when that robot was last outside the next of them.
}

func (e *entry) active() bool { return e.Stage == events.Underway || e.Stage == events.Arrived }

func (l *ledger) find(match func(*entry) bool) *entry {
	if i := slices.IndexFunc(l.entries, match); i >= 0 {
		return l.entries[i]
	}
	return nil
}

func (l *ledger) read(fact events.Event, w *world.World) {
	switch data := fact.Data.(type) {
	case events.Order:
		if l.find(func(e *entry) bool { return e.asked.Reference == data.Reference }) == nil {
			l.entries = append(l.entries, &entry{asked: data, stops: data.Itinerary(), request: fact.ID, recurring: fact.Derived()})
		} else if fact.Derived() {
			l.fail("order doubled", "the schedule placed %s again", data.Reference)
		}
	case events.Cancel:
		l.cancelled[data.Reference] = true
	case events.Acknowledge:
		if e := l.loads[data.Robot]; e != nil && e.Stage.Final() {
			delete(l.loads, data.Robot)
		}
	case events.Alarm:
		if data.Kind == events.AlarmLoad {
			l.stranded[data.Order] = !data.Cleared
		}
	case events.Progress:
		if e := l.find(func(e *entry) bool { return e.request == data.Request }); e == nil || e.Stage.Final() {
			l.fail("order doubled", "%+v is of an order that was placed before, or has ended", data)
		} else {
			l.advance(e, data, fact.Time.Sub(shiftgen.Start).Seconds(), w)
		}
	}
}

// advance takes in progress that follows from an event of some time.
func (l *ledger) advance(e *entry, p events.Progress, at float64, w *world.World) {
	if p.Robot != e.Robot {
		if e.reached, e.awayAt = 0, w.Time(); e.Loaded {
			l.fail("load lost", "%s passed from %s, which has its load, to %q", p.Reference, e.Robot, p.Robot)
		}
	}
	if e.Loaded && !p.Loaded {
		if !p.Stage.Final() || p.Stage != events.Done && e.Awaiting != string(events.TaskLoad) {
			l.fail("load lost", "the load of %s left %s, though it is %s", p.Reference, e.Robot, p.Stage)
		}
		delete(l.loads, e.Robot)
	}
	was := e.Stage
	if e.Progress = p; p.Loaded {
		if other := l.loads[p.Robot]; other != nil && other != e {
			l.fail("load doubled", "%s has the loads of both %s and %s", p.Robot, other.Reference, p.Reference)
		}
		l.loads[p.Robot] = e
	}
	l.watch(w)
	switch busy := l.find(func(o *entry) bool { return o != e && o.active() && o.Robot == p.Robot }); {
	case e.active() && busy != nil:
		l.fail("order doubled", "%s serves both %s and %s", p.Robot, busy.Reference, p.Reference)
	case e.active() && e.asked.Robot != "" && e.asked.Robot != p.Robot:
		l.fail("wrong robot", "%s serves %s, which is for %s", p.Robot, p.Reference, e.asked.Robot)
	case p.Stage == events.Done && e.reached < len(e.stops):
		l.fail("order lost", "%s is done, but %s never stayed at its stop %d", p.Reference, p.Robot, e.reached+1)
	case (p.Stage == events.Done || p.Stage == events.Arrived && was != events.Arrived) && at-l.lastIn[[2]string{p.Robot, p.Region}] > newsTakes:
		l.fail("false arrival", "%s is %s, but %s is not in %s", p.Reference, p.Stage, p.Robot, p.Region)
	case p.Stage == events.Refused, p.Stage == events.Cancelled && !l.cancelled[p.Reference] && e.asked.GiveUp == 0:
		l.fail("order dropped", "%s was %s: %s", p.Reference, p.Stage, p.Reason)
	case p.Stage.Final() && p.Loaded && !l.stranded[p.Order]:
		l.fail("load lost", "%s ended with its load on %s, and no alarm says so", p.Reference, p.Robot)
	}
}

// watch notes the stops that robots are truly at.
func (l *ledger) watch(w *world.World) {
	const (
		slack  = 0.5  // A dwell may be so many seconds short, as the service measures it by reports and clock events.
		border = 0.04 // A robot that has been in a region counts as there until it is 3 cm outside.
	)
	for _, r := range w.Robots {
		for _, region := range w.Level(r.Level).Regions() {
			if region.Distance(r.Pose.Point()) <= border {
				l.lastIn[[2]string{r.Name, region.Name}] = w.Time()
			}
		}
	}
	for _, e := range l.entries {
		if e.reached == len(e.stops) {
			continue
		}
		switch last, ever := l.lastIn[[2]string{e.Robot, e.stops[e.reached].Visit}]; {
		case !ever || last < w.Time():
			e.awayAt = w.Time()
		case w.Time()-e.awayAt >= e.stops[e.reached].Dwell-slack:
			e.reached, e.awayAt = e.reached+1, w.Time()
		}
	}
}

// compare holds the service's account against the ledger's, so that what a restart forgets shows.
func (l *ledger) compare(status events.Status) {
	for _, e := range l.entries {
		i := slices.IndexFunc(status.Orders, func(o events.OrderStatus) bool { return o.Request == e.request })
		if i < 0 || status.Orders[i].Stage != e.Stage || status.Orders[i].Loaded != e.Loaded {
			l.fail("order lost", "the log has %s as %+v, and the service does not", e.asked.Reference, e.Progress)
		}
	}
	if len(status.Orders) > len(l.entries) {
		l.fail("order doubled", "the service has %d orders, and %d were placed", len(status.Orders), len(l.entries))
	}
	for _, r := range status.Robots {
		if e := l.loads[r.Name]; e == nil && r.Load != 0 || e != nil && e.Order != r.Load {
			l.fail("load lost", "the service has the load of order %d on %s, and the log has %+v", r.Load, r.Name, e)
		}
	}
}

func TestLedgerFindsFalseAccounts(t *testing.T) {
	w, err := world.New(parse(t, `
version: 1
site: {size: [6, 3]}
regions: {store: {circle: [1, 1, 0.4]}, ward: {circle: [5, 1, 0.4]}}
robots: {a: {start: [1, 1]}, b: {start: [3, 2]}}`))
	if err != nil {
		t.Fatal(err)
	}
	first, second := uuid.New(), uuid.New()
	loaded := events.Progress{Request: first, Stage: events.Arrived, Robot: "a", Loaded: true}
	for name, c := range map[string]struct {
		next events.Progress
		want string
	}{
		"it goes on":              {events.Progress{Request: first, Stage: events.Underway, Robot: "a", Loaded: true}, ""},
		"another robot has it":    {events.Progress{Request: first, Stage: events.Underway, Robot: "b", Loaded: true}, "load lost"},
		"its load vanishes":       {events.Progress{Request: first, Stage: events.Queued, Robot: "a"}, "load lost"},
		"it is done far away":     {events.Progress{Request: first, Stage: events.Done, Robot: "a"}, "order lost"},
		"it arrives far away":     {events.Progress{Request: second, Stage: events.Arrived, Robot: "b", Region: "ward"}, "false arrival"},
		"it is refused late":      {events.Progress{Request: first, Stage: events.Refused, Robot: "a", Loaded: true}, "order dropped"},
		"a second load is put on": {events.Progress{Request: second, Stage: events.Arrived, Robot: "a", Loaded: true}, "load doubled"},
		"an order from nowhere":   {events.Progress{Request: uuid.New(), Stage: events.Queued}, "order doubled"},
	} {
		var got string
		l := newLedger(func(kind, _ string, _ ...any) { got = cmp.Or(got, kind) })
		for _, id := range []uuid.UUID{first, second} {
			l.read(events.Event{ID: id, Data: events.Order{Reference: id.String(), Visit: []string{"store", "ward"}}}, w)
		}
		l.read(events.Event{Data: loaded}, w)
		if l.read(events.Event{Time: shiftgen.Start.Add(time.Minute), Data: c.next}, w); got != c.want {
			t.Errorf("%s: the ledger finds %q, not %q", name, got, c.want)
		}
	}
}
