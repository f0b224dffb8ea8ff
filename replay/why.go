package replay

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// Bounds on what an inquiry keeps.
const (
	mostRecent    = 8192    // inputs that may yet turn out to be a cause
	mostOrders    = 100_000 // that are open
	mostLinks     = 12      // transitions in a chain of causes
	mostExchanges = 6       // VDA 5050 messages
	mostOpen      = 1000    // breaches and alarms
)

// Explanation is what a robot did at a moment, and why. It is read from the log, not
// computed again, so any build can give it.
type Explanation struct {
	Robot   string    `json:"robot"`
	Time    time.Time `json:"time"`
	Seconds float64   `json:"seconds"` // since the log began

	Tick       *events.Tick       `json:"tick,omitempty"` // nil if the log has none within a second before
	Game       *events.Game       `json:"game,omitempty"` // the latest that was logged in that second
	Report     *events.Report     `json:"report,omitempty"`
	Transition *events.Transition `json:"transition,omitempty"`
	Grant      *events.Grant      `json:"grant,omitempty"`
	Guarantees []string           `json:"guarantees,omitempty"`
	Broken     []events.Breach    `json:"broken,omitempty"`
	Alarms     []events.Alarm     `json:"alarms,omitempty"`
	Waits      []Wait             `json:"waits,omitempty"`   // for the first, which waits for the second, ...
	Causes     []Link             `json:"causes"`            // the latest first, back to the order
	Skipped    int                `json:"skipped,omitempty"` // links left out of the middle of a long chain
	Damage     []string           `json:"damage,omitempty"`

	Exchanges []Link `json:"exchanges,omitempty"` // the last messages to and from a VDA 5050 vehicle, oldest first
}

// Wait is a robot that another waits for.
type Wait struct {
	Robot  string         `json:"robot"`
	Report *events.Report `json:"report,omitempty"`
}

// Link is a fact in a chain of causes.
type Link struct {
	Seconds float64       `json:"seconds"`
	Event   events.Event  `json:"event"`
	Cause   *events.Event `json:"cause,omitempty"` // the input that it was derived from
}

// inquiry gathers an explanation as the log goes by.
type inquiry struct {
	Explanation
	course
	recent      []events.Event // a ring
	inputs      int
	orders      map[uuid.UUID]events.Event
	reports     map[string]*events.Report
	grants      map[string]*events.Grant
	latest      map[topic]Link // the robot's claim and grant, and whatever holds it still
	order       []Link         // the request of its order, and that order's progress
	transitions []Link         // since it took that order
}

// topic is a type of fact and the robot that it names, or "" for the fleet.
type topic struct {
	kind  events.Type
	robot string
}

// Why explains what a robot did at a moment.
func Why(log Log, robot string, at Moment) (Explanation, error) {
	q := inquiry{
		Explanation: Explanation{Robot: robot}, recent: make([]events.Event, mostRecent), orders: map[uuid.UUID]events.Event{},
		reports: map[string]*events.Report{}, grants: map[string]*events.Grant{}, latest: map[topic]Link{},
	}
	var robots roster
	var first, last time.Time
	for e, err := range q.follow(log) {
		if err == nil && first.IsZero() {
			first, q.Time = e.Time, at.in(q.began).UTC()
			q.Damage = noteDamage(q.Damage, guard(q.open))
		}
		if err == nil {
			robots.read(e)
			if e.Time.After(last) {
				last = e.Time
			}
			err = q.read(e)
		}
		if fatal(err) {
			return Explanation{}, err
		}
		q.Damage = noteDamage(q.Damage, err)
		// Only the context service's clock tells how far the log has come: another writer's may be wrong.
		if q.Tick != nil && err == nil && isClock(e) && e.Time.Sub(q.Time) > longestBatch {
			break
		}
	}
	if q.Time.Before(first) || q.Time.After(last) {
		return Explanation{}, fmt.Errorf("the log runs from %.2f s to %.2f s; name a time between them", q.seconds(first), q.seconds(last))
	}
	q.conclude()
	return q.Explanation, robots.check(robot)
}

// open takes what it can from a snapshot. The causes of that are not in the log.
func (q *inquiry) open() error {
	var f fold.Fold
	if err := restore(&f, q.opening); err != nil || f.Floor() == nil {
		return err
	}
	q.configure(f.Floor().Config)
	status := f.Status()
	for _, r := range status.Robots {
		if q.grants[r.Name] = r.Grant; r.Name == q.Robot {
			q.Transition = r.Transition
		}
	}
	q.Broken = slices.DeleteFunc(status.Broken, func(b events.Breach) bool { return b.Robot != q.Robot })
	q.Alarms = slices.DeleteFunc(status.Alarms, func(a events.Alarm) bool { return a.Robot != q.Robot })
	return nil
}

func (q *inquiry) configure(config fleet.Config) {
	robot, _ := config.Robot(q.Robot)
	q.Guarantees = nil
	for _, rule := range robot.Guarantee {
		q.Guarantees = append(q.Guarantees, rule.Text)
	}
}

func (q *inquiry) read(e events.Event) error {
	if is[events.Ticks](e) {
		if e.Source.Name != q.Robot || e.Time.Before(q.Time.Add(-time.Second)) || e.Time.After(q.Time.Add(longestBatch)) {
			return nil
		}
	} else if e.Time.After(q.Time) {
		return nil
	}
	e, err := e.Decoded()
	if batch, ok := e.Data.(events.Ticks); ok {
		q.ticks(batch)
	} else if err == nil && e.Permitted() {
		q.fact(e)
	}
	return err
}

func (q *inquiry) ticks(batch events.Ticks) {
	for _, tick := range batch.Ticks {
		if age := q.Time.Sub(timeOf(tick)); age >= 0 && age <= time.Second {
			q.Tick = &tick
			if q.Game = cmp.Or(tick.Decided.Game, q.Game); tick.Decided.Solve.Status == "" {
				q.Game = nil
			}
		}
	}
}

func (q *inquiry) fact(e events.Event) {
	if !e.Derived() {
		q.recent[q.inputs%mostRecent] = e
		q.inputs++
	}
	switch data := e.Data.(type) {
	case events.Configured:
		if config, err := fleet.Decode(data.Fleet); err == nil {
			q.configure(config)
		}
	case events.Order:
		keep(q.orders, e.ID, e, mostOrders)
	case events.Progress:
		q.progress(e, data)
	case events.Report:
		keep(q.reports, e.Source.Name, &data, mostRobots)
	case events.Grant:
		keep(q.grants, data.Robot, &data, mostRobots)
	}
	q.own(e)
}

// own reads the facts that matter only if they are about the robot.
func (q *inquiry) own(e events.Event) {
	robot := subject(e)
	if robot != q.Robot && (robot != "" || !is[events.Stop](e) && !is[events.Loss](e) && !is[events.Resume](e)) {
		return
	}
	switch data := e.Data.(type) {
	case events.Transition:
		if q.Transition = &data; len(q.transitions) == mostLinks {
			q.transitions, q.Skipped = slices.Delete(q.transitions, 1, 2), q.Skipped+1
		}
		q.transitions = append(q.transitions, q.link(e))
	case events.Claim, events.Grant, events.Stop, events.Retire, events.Loss:
		q.latest[topic{e.Data.Type(), robot}] = q.link(e)
	case events.Exchange:
		q.Exchanges = append(q.Exchanges[max(0, len(q.Exchanges)+1-mostExchanges):], q.link(e))
	case events.Resume:
		// The fleet's resumption frees no robot that was held by name, and one robot's does not lift the fleet's stop.
		for _, hold := range []events.Payload{events.Stop{}, events.Retire{}, events.Loss{}} {
			delete(q.latest, topic{hold.Type(), robot})
		}
	case events.Breach:
		q.Broken = slices.DeleteFunc(q.Broken, func(b events.Breach) bool { return b.Rule == data.Rule })
		if !data.Over && len(q.Broken) < mostOpen {
			q.Broken = append(q.Broken, data)
		}
	case events.Alarm:
		q.Alarms = slices.DeleteFunc(q.Alarms, data.Same)
		if !data.Cleared && len(q.Alarms) < mostOpen {
			q.Alarms = append(q.Alarms, data)
		}
	}
}

func (q *inquiry) progress(e events.Event, p events.Progress) {
	request, known := q.orders[p.Request]
	if p.Stage.Final() {
		delete(q.orders, p.Request)
	}
	var current events.Progress
	if len(q.order) > 0 {
		current, _ = q.order[len(q.order)-1].Event.Data.(events.Progress)
	}
	switch {
	case p.Request == current.Request && len(q.order) > 0:
		if len(q.order) == mostLinks {
			q.order, q.Skipped = slices.Delete(q.order, 2, 3), q.Skipped+1
		}
	case p.Robot == q.Robot && (p.Stage == events.Underway || p.Stage == events.Arrived):
		if q.order, q.transitions, q.Skipped = nil, nil, 0; known {
			q.order = []Link{q.link(request)}
		}
	default:
		return
	}
	q.order = append(q.order, q.link(e))
}

func (q *inquiry) link(e events.Event) Link {
	link := Link{Seconds: q.seconds(e.Time), Event: e}
	for i := q.inputs - 1; e.Derived() && i >= max(0, q.inputs-mostRecent); i-- {
		if cause := q.recent[i%mostRecent]; cause.ID == e.Cause {
			link.Cause = &cause
			break
		}
	}
	return link
}

func (q *inquiry) conclude() {
	q.Seconds, q.Report, q.Grant = q.seconds(q.Time), q.reports[q.Robot], q.grants[q.Robot]
	q.Causes = slices.AppendSeq(append(append([]Link{}, q.order...), q.transitions...), maps.Values(q.latest))
	slices.SortFunc(q.Causes, func(a, b Link) int { return cmp.Compare(b.Event.Seq, a.Event.Seq) })
	met := map[string]bool{}
	for grant := q.Grant; grant != nil && grant.On != "" && !met[grant.On]; grant = q.grants[grant.On] {
		met[grant.On] = true
		q.Waits = append(q.Waits, Wait{grant.On, q.reports[grant.On]})
	}
}

// keep stores a value, unless its key would take the map beyond a size.
func keep[K comparable, V any](m map[K]V, key K, value V, most int) {
	if _, known := m[key]; known || len(m) < most {
		m[key] = value
	}
}
