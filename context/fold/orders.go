package fold

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
)

// Limits on orders.
const (
	mostOpen       = 10_000
	endedListed    = 50
	requestsKnown  = 10_000 // a repeat of one of the latest so many orders is ignored
	heardForDwell  = 1.5    // seconds; a stay ends only while the robot vouches for it
	stayNotStarted = -1
)

type order struct {
	events.OrderStatus
	Stop     int     // index into Asked.Visit
	StayFrom float64 // the first clock event after it arrived
}

func (f *Fold) order(id uuid.UUID, asked events.Order) {
	if f.requests[id] {
		return
	}
	f.requests[id], f.state.Requests = true, append(f.state.Requests, id)
	if len(f.state.Requests) > requestsKnown {
		delete(f.requests, f.state.Requests[0])
		f.state.Requests = f.state.Requests[1:]
	}
	f.state.Numbered++
	o := &order{OrderStatus: events.OrderStatus{Progress: events.Progress{Order: f.state.Numbered, Request: id, Robot: asked.Robot}, Asked: asked}}
	if len(asked.Visit) > 0 {
		o.Region = asked.Visit[0]
	}
	reason := f.fault(asked)
	if len(f.state.Orders) >= mostOpen {
		reason = fmt.Sprintf("%d orders are open already, which is the limit", mostOpen)
	}
	if reason != "" {
		f.end(o, events.Refused, reason)
		return
	}
	f.state.Orders, f.state.AssignAt = append(f.state.Orders, o), 0
	f.advance(o, events.Queued, "")
	if r := f.state.Robots[asked.Robot]; r != nil {
		f.startNext(r)
	}
}

// fault says what is wrong with an order, if anything.
func (f *Fold) fault(asked events.Order) string {
	if f.floor.Config.Site.Road != nil {
		return "cars take no orders"
	}
	switch {
	case asked.Robot != "" && f.state.Robots[asked.Robot] == nil:
		return f.noRobot(asked.Robot)
	case len(asked.Visit) == 0 || len(asked.Visit) > events.MostStops:
		return fmt.Sprintf("an order must visit from 1 to %d regions", events.MostStops)
	case asked.Dwell < 0 || asked.Dwell > events.LongestDwell:
		return fmt.Sprintf("dwell must be from 0 to %d seconds", events.LongestDwell)
	case asked.Priority < -events.MostPriority || asked.Priority > events.MostPriority:
		return fmt.Sprintf("priority must be from -%d to %[1]d", events.MostPriority)
	}
	for _, name := range asked.Visit {
		if _, known := f.floor.Site.Region(name); !known {
			var names []string
			for _, region := range f.floor.Site.Regions() {
				names = append(names, region.Name)
			}
			return fmt.Sprintf("there is no region %q; %s", name, input.Suggest(name, names))
		}
	}
	return ""
}

func (f *Fold) noRobot(name string) string {
	var names []string
	for _, r := range f.robots {
		names = append(names, r.name)
	}
	return fmt.Sprintf("there is no robot %q; %s", name, input.Suggest(name, names))
}

// find returns an open order, or nil.
func (f *Fold) find(number int) *order {
	if i, found := slices.BinarySearchFunc(f.state.Orders, number, func(o *order, n int) int { return cmp.Compare(o.Order, n) }); found {
		return f.state.Orders[i]
	}
	return nil
}

func (f *Fold) advance(o *order, stage events.Stage, reason string) {
	o.Stage, o.Reason = stage, reason
	f.emit(o.Progress)
}

// end closes an order. Its robot is free for the next at the following clock event or report.
func (f *Fold) end(o *order, stage events.Stage, reason string) {
	f.release(o)
	f.advance(o, stage, reason)
	f.state.Orders = slices.DeleteFunc(f.state.Orders, func(open *order) bool { return open == o })
	f.state.Ended = append(f.state.Ended[max(0, len(f.state.Ended)+1-endedListed):], o.OrderStatus)
}

// requeue takes an order from its robot. It will go on from the stop that it had reached.
func (f *Fold) requeue(o *order, reason string) {
	f.release(o)
	o.Robot = o.Asked.Robot
	f.advance(o, events.Queued, reason)
}

func (f *Fold) release(o *order) {
	if r := f.state.Robots[o.Robot]; r != nil && r.Order == o.Order {
		r.Order, r.Stale, f.state.AssignAt = 0, true, 0
	}
}

func (f *Fold) cancel(c events.Cancel) {
	switch o := f.find(c.Order); {
	case o != nil:
		f.end(o, events.Cancelled, "")
	case c.Order != 0 || c.Robot == "":
		f.reject("order %d is not open", c.Order)
	case f.named(c.Robot) != nil:
		for _, o := range slices.Clone(f.state.Orders) {
			if o.Robot == c.Robot {
				f.end(o, events.Cancelled, "")
			}
		}
	}
}

// queue lists the orders that wait for a robot, or with "" for any, in their turn.
func (f *Fold) queue(robot string) []*order {
	var queue []*order
	for _, o := range f.state.Orders {
		if o.Stage == events.Queued && o.Robot == robot {
			queue = append(queue, o)
		}
	}
	slices.SortStableFunc(queue, func(a, b *order) int { return cmp.Compare(b.Asked.Priority, a.Asked.Priority) })
	return queue
}

// startNext gives a free robot the first of its own orders that it can serve.
func (f *Fold) startNext(r *robot) {
	if r.Order != 0 || !f.available(r) {
		return
	}
	for _, o := range f.queue(r.name) {
		if f.start(o, r); r.Order != 0 {
			return
		}
	}
}

// start sends a robot to an order's present stop, or refuses the order.
func (f *Fold) start(o *order, r *robot) {
	o.Robot, o.Region = r.name, o.Asked.Visit[o.Stop]
	if err := r.player.CanServe(o.Region, f.view(r)); err != nil {
		f.end(o, events.Refused, err.Error())
		return
	}
	r.Order, r.Stale = o.Order, true
	f.advance(o, events.Underway, "")
	f.watchArrival(r, false)
}

// watchArrival starts or ends a stay. missed means that the robot may have been away unseen.
func (f *Fold) watchArrival(r *robot, missed bool) {
	o := f.find(r.Order)
	if o == nil {
		return
	}
	region, _ := r.space.Site.Region(o.Region)
	switch there := slices.Contains(r.Report.In, o.Region) && region.FacedBy(r.Report.Pose.Yaw); {
	case there && o.Stage != events.Arrived:
		o.StayFrom = stayNotStarted
		f.advance(o, events.Arrived, "")
	case there && missed:
		o.StayFrom = stayNotStarted
	case !there && o.Stage == events.Arrived:
		f.advance(o, events.Underway, "its stay was interrupted")
	}
}

func (f *Fold) watchDwell(r *robot) {
	o := f.find(r.Order)
	if o == nil || o.Stage != events.Arrived {
		return
	}
	if o.StayFrom == stayNotStarted {
		o.StayFrom = f.state.Now
	}
	const rounding = 1e-6
	if f.state.Now-o.StayFrom+rounding < o.Asked.Dwell || f.state.Now-r.HeardAt > heardForDwell {
		return
	}
	if o.Stop+1 < len(o.Asked.Visit) {
		o.Stop++
		f.start(o, r)
	} else {
		f.end(o, events.Done, "")
	}
	f.startNext(r)
}
