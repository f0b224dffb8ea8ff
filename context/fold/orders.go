package fold

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
)

// Limits on the orders that the fold holds.
const (
	mostOpen      = 10_000
	endedListed   = 50     // A status lists so many that have ended.
	endedKept     = 10_000 // So many are remembered, with their references,
	stopsKept     = 50_000 // unless they have more stops than this between them.
	requestsKnown = 10_000 // A repeat of one of the latest so many events is ignored.
)

// order is some stops for a robot to make. One without a number is an errand: the fold's own
// order to charge or to park, of which the log tells by an [events.Errand].
type order struct {
	events.OrderStatus
	stops []events.OrderStop // Asked.Itinerary()

	SentAt  float64 `json:",omitempty"`
	Void    bool    `json:",omitempty"` // It was refused at once, so its reference is still free.
	Late    bool    `json:",omitempty"`
	Carried bool    `json:",omitempty"` // A load is surely aboard: its stop is over.
	Barred  bars    `json:",omitempty"` // These robots have failed at it.

	Next int `json:"Stop"` // It indexes the present stop.
	visit
}

func newOrder(asked events.Order) *order {
	o := &order{OrderStatus: events.OrderStatus{Asked: asked}, stops: asked.Itinerary()}
	o.Robot, o.Reference = asked.Robot, asked.Reference
	o.turnTo(0)
	return o
}

// bars holds, by name, the time until which something is not to be tried again.
type bars map[string]float64

func (b *bars) add(name string, now float64) {
	const seconds = 180
	fresh := bars{name: now + seconds}
	for other, until := range *b {
		if other != name && until > now {
			fresh[other] = until
		}
	}
	*b = fresh
}

func (b bars) has(name string, now float64) bool { return len(b) > 0 && b[name] > now }

func (f *Fold) index(o *order) {
	if o.Reference != "" && !o.Void {
		f.references[o.Reference] = o
	}
}

// restoreOrders works out what a snapshot leaves out of its orders.
func (f *Fold) restoreOrders() {
	f.checkOrder, f.references = f.floor.Config.OrderCheck(), map[string]*order{}
	for _, o := range slices.Concat(f.state.Ended, f.state.Orders) {
		o.stops = o.Asked.Itinerary()
		if f.index(o); o.Stage.Final() {
			f.endedStops += len(o.stops)
		}
	}
	for _, r := range f.robots {
		if r.Errand != nil {
			r.Errand.stops = r.Errand.Asked.Itinerary()
		}
	}
}

// reviewOrders ends the orders and errands for which a new configuration leaves no way.
func (f *Fold) reviewOrders() {
	for _, r := range f.robots {
		if r.Errand != nil && !slices.Contains(r.chargers, r.Errand.Region) && !slices.Contains(f.parking, r.Errand.Region) {
			f.release(r.Errand)
		}
	}
	for _, o := range slices.Clone(f.state.Orders) {
		orphan := o.Robot != "" && f.state.Robots[o.Robot] == nil
		switch reason := f.fault(o.Asked); {
		case reason != "":
			f.fail(o, events.Refused, reason)
		case orphan && o.Loaded:
			f.fail(o, events.Cancelled, "its robot has left the fleet")
		case orphan:
			f.requeue(o, "its robot has left the fleet")
		case o.Stage == events.Queued:
			if reason := f.impossible(o, 0); reason != "" {
				f.fail(o, events.Refused, reason)
			}
		}
	}
}

// timeIn is the time some seconds after the last clock event, or zero if it cannot be told.
func (f *Fold) timeIn(seconds float64) time.Time { return status.After(f.state.Time, seconds) }

func (f *Fold) search(number int) (index int, found bool) {
	return slices.BinarySearchFunc(f.state.Orders, number, func(o *order, n int) int { return cmp.Compare(o.Order, n) })
}

// find returns an open order, or nil.
func (f *Fold) find(number int) *order {
	if i, found := f.search(number); found {
		return f.state.Orders[i]
	}
	return nil
}

// requested returns the open order that a request names by number or reference, or rejects the request.
func (f *Fold) requested(number int, reference string) *order {
	known := f.references[reference]
	switch {
	case reference != "" && (known == nil || number != 0 && number != known.Order):
		f.reject("there is no such order with the reference %q", reference)
		return nil
	case reference != "":
		number = known.Order
	}
	o := f.find(number)
	if o == nil {
		f.reject("order %d is not open", number)
	}
	return o
}

// job is the order or errand that a robot is on, or nil.
func (f *Fold) job(r *robot) *order {
	if r.Order == 0 {
		return r.Errand
	}
	return f.find(r.Order)
}

func (f *Fold) advance(o *order, stage events.Stage, reason string) {
	if o.Stage, o.Reason = stage, reason; o.Order != 0 {
		f.emit(o.Progress)
	}
}

// end closes an order or an errand. Its robot is free for the next at the following clock event.
func (f *Fold) end(o *order, stage events.Stage, reason string) {
	if f.release(o); o.Order == 0 {
		return
	}
	f.settleLoad(o)
	o.Awaiting, o.ETA, o.Ended, o.Barred = "", time.Time{}, f.timeIn(0), nil
	f.advance(o, stage, reason)
	if o.Late {
		f.clearAlarm(events.Alarm{Kind: events.AlarmLate, Order: o.Order})
	}
	if i, open := f.search(o.Order); open {
		f.state.Orders = slices.Delete(f.state.Orders, i, i+1)
	}
	f.state.Ended, f.endedStops = append(f.state.Ended, o), f.endedStops+len(o.stops)
	for len(f.state.Ended) > endedKept || f.endedStops > stopsKept {
		oldest := f.state.Ended[0]
		if f.references[oldest.Reference] == oldest {
			delete(f.references, oldest.Reference)
		}
		f.state.Ended, f.endedStops = f.state.Ended[1:], f.endedStops-len(oldest.stops)
	}
}

// accept takes the log's word that an order has ended. That is news only after an upgrade, when
// the build that wrote the log decided otherwise than this one would have.
func (f *Fold) accept(stored events.Progress) {
	if o := f.find(stored.Order); o != nil && o.Request == stored.Request {
		f.release(o)
		if r := f.state.Robots[o.Robot]; r != nil && r.Load == o.Order && !stored.Loaded {
			f.unload(r)
		}
		o.Progress = stored
		f.end(o, stored.Stage, stored.Reason)
		f.derived = nil
		return
	}
	for _, o := range slices.Backward(f.state.Ended) {
		if o.Request == stored.Request {
			o.Progress = stored
			return
		}
	}
}

// fail ends an order that had been accepted, though nobody asked for that.
func (f *Fold) fail(o *order, stage events.Stage, reason string) {
	f.end(o, stage, reason)
	if r := f.state.Robots[o.Robot]; o.Order == 0 {
		r.Barred.add(o.Region, f.state.Now)
		return
	}
	f.raiseAlarm(events.Alarm{Kind: events.AlarmFailed, Order: o.Order, Text: fmt.Sprintf("%s was given up: %s", o.title(), reason)})
}

// requeue takes an order from its robot. One that is bound to that robot, by name or by its load,
// will go on from the stop that it had reached. Any other starts again.
func (f *Fold) requeue(o *order, reason string) {
	f.release(o)
	if !o.Loaded && o.Asked.Robot == "" {
		o.Robot, o.Next = "", 0
	}
	o.turnTo(o.Next)
	f.advance(o, events.Queued, reason)
}

func (f *Fold) release(o *order) {
	r := f.state.Robots[o.Robot]
	if r == nil || f.job(r) != o {
		return
	}
	r.Order, r.Errand, r.IdleFrom, r.Stale, f.state.AssignAt = 0, nil, f.state.Now, true, 0
}

func (f *Fold) cancel(c events.Cancel) {
	if c.Order != 0 || c.Reference != "" || c.Robot == "" {
		if o := f.requested(c.Order, c.Reference); o != nil {
			f.end(o, events.Cancelled, "")
		}
	} else if f.named(c.Robot) != nil {
		for _, o := range slices.Clone(f.state.Orders) {
			if o.Robot == c.Robot {
				f.end(o, events.Cancelled, "")
			}
		}
	}
}

// watchTimes gives up the orders whose time is out, and raises an alarm for those that are late.
func (f *Fold) watchTimes() {
	const mostAtOnce = 100 // The rest follow at the next clock event.
	var expired []*order
	for _, o := range f.state.Orders {
		switch age := f.state.Now - o.SentAt; {
		case o.Asked.GiveUp > 0 && age >= o.Asked.GiveUp && !o.Loaded && len(expired) < mostAtOnce:
			expired = append(expired, o)
		case o.Asked.Deadline > 0 && age > o.Asked.Deadline && !o.Late && len(f.state.Alarms) < mostAlarms/2:
			state := string(o.Stage)
			if o.Late = true; o.Stage == events.Arrived {
				state = "in " + o.Region
			}
			f.raiseAlarm(events.Alarm{Kind: events.AlarmLate, Order: o.Order, Text: fmt.Sprintf("%s is past its deadline, and still %s", o.title(), state)})
		}
	}
	for _, o := range expired {
		f.fail(o, events.Cancelled, fmt.Sprintf("it was not done within %g s", o.Asked.GiveUp))
	}
}

func (o *order) title() string {
	switch {
	case o.Order == 0:
		return "its way to " + o.Region
	case o.Reference != "":
		return fmt.Sprintf("order %d (%s)", o.Order, o.Reference)
	}
	return fmt.Sprintf("order %d", o.Order)
}

func (f *Fold) priority(r *robot) int {
	if o := f.find(r.Order); o != nil {
		return o.Asked.Priority
	}
	return 0
}
