package fold

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/assignment"
)

const (
	dispatchAgain = 2   // Seconds pass between rounds while nothing changes.
	pressingFrom  = 900 // A deadline counts before age once it leaves under these seconds to spare.
	mostStarts    = 16  // One round begins so many orders, as each costs games. The next clock event goes on.
	mostPlanned   = 400 // So many orders are weighed against busy robots too. Later ones go to any that is free.
)

// Seconds without progress after which an order may pass to another robot.
const (
	handOverAfter        = 20
	handOverHalfwayAfter = 60 // The other must start again, so this takes more.
)

// round is one plan of all waiting orders over all robots that can move. Only its first steps are
// taken; the rest gives estimated arrivals, and is made anew in the next round.
type round struct {
	*Fold
	forecasts []*forecast
	byName    map[string]*forecast
	idle      []forecast // These are the free robots, as they were before anything was planned.
	pools     map[poolKey]*pool
	heads     []head
	planned   int
	unserved  []*order
	queued    float64 // It is the seconds of work for each robot that lie beyond what is planned.
}

// head is an order that a free robot would begin now.
type head struct {
	*order
	by *robot
}

type poolKey struct{ model, region string }

// pool holds the robots of a model that can reach a region.
type pool struct {
	all, free []*forecast
	backlog   float64 // It is the seconds until the average one has done what is planned.
}

// dispatch sends robots to charge, to their next orders and to park.
func (f *Fold) dispatch() {
	if f.state.Now < f.state.AssignAt || f.floor.Config.Site.Road != nil {
		return
	}
	f.state.AssignAt = f.state.Now + dispatchAgain
	f.shareChargers()
	d := round{Fold: f, byName: map[string]*forecast{}, pools: map[poolKey]*pool{}}
	if len(f.state.Orders) > 0 {
		queue := d.prepare()
		for _, o := range queue {
			d.plan(o)
		}
		d.match()
		d.handOver()
	}
	f.watchUnserved(d.unserved)
	f.park()
}

// prepare forecasts the robots, and returns the waiting orders in their turn.
func (d *round) prepare() []*order {
	for _, r := range d.robots {
		if o := d.find(r.Order); d.immobile(r) && o != nil {
			o.ETA = time.Time{}
		} else if !d.immobile(r) {
			c := d.forecast(r)
			d.forecasts, d.byName[r.name] = append(d.forecasts, c), c
		}
	}
	type turn struct {
		*order
		priority int
		due      float64
	}
	turns := make([]turn, 0, len(d.state.Orders))
	for _, o := range d.state.Orders {
		if o.Stage != events.Queued {
			continue
		}
		t := turn{o, o.Asked.Priority, d.pressingDue(o)}
		if o.Loaded {
			t.priority = math.MaxInt
		}
		if c := d.byName[o.Robot]; c != nil {
			c.own++
		}
		turns = append(turns, t)
	}
	for _, c := range d.forecasts {
		if c.free {
			d.idle = append(d.idle, *c)
		}
	}
	slices.SortFunc(turns, func(a, b turn) int {
		return cmp.Or(cmp.Compare(b.priority, a.priority), cmp.Compare(a.due, b.due), cmp.Compare(a.Order, b.Order))
	})
	queue := make([]*order, len(turns))
	for i, t := range turns {
		queue[i] = t.order
	}
	return queue
}

// pressingDue is the seconds until an order's deadline, or +Inf if it has none that presses yet.
func (f *Fold) pressingDue(o *order) float64 {
	if o.Asked.Deadline == 0 {
		return math.Inf(1)
	}
	due, stays := o.SentAt+o.Asked.Deadline-f.state.Now, 0.0
	for _, stop := range o.stops {
		stays += stop.Dwell
	}
	if due-stays > pressingFrom {
		return math.Inf(1)
	}
	return due
}

func (d *round) pool(o *order) *pool {
	key := poolKey{o.Asked.Model, o.Region}
	if d.pools[key] == nil {
		p := &pool{}
		for _, c := range d.forecasts {
			if seconds, _ := c.travel().Drive(c.at, o.Region); o.eligible(c.robot) && !math.IsInf(seconds, 1) {
				p.all = append(p.all, c)
			}
		}
		p.free, d.pools[key] = slices.Clone(p.all), p
	}
	return d.pools[key]
}

// plan adds an order to the work of the robot that suits it best.
func (d *round) plan(o *order) {
	var candidates []*forecast
	var shared *pool
	if c := d.byName[o.Robot]; c != nil {
		c.own--
		candidates = []*forecast{c}
	} else if o.Robot == "" {
		shared = d.pool(o)
		if candidates = shared.all; d.planned >= mostPlanned {
			shared.free = slices.DeleteFunc(shared.free, func(c *forecast) bool { return !c.free || len(d.heads) >= mostStarts })
			candidates = shared.free
		}
	}
	c, bid := d.best(o, candidates)
	switch {
	case c != nil:
		if shared != nil {
			d.planned++
		}
		d.take(o, c, bid)
	case shared != nil && len(candidates) < len(shared.all):
		d.queueUp(o, shared)
	default:
		o.ETA, d.unserved = time.Time{}, append(d.unserved, o)
	}
}

func (d *round) best(o *order, candidates []*forecast) (best *forecast, bid offer) {
	least := math.Inf(1)
	for _, c := range candidates {
		if c.seconds >= least {
			continue
		}
		if seconds, _ := c.travel().Drive(c.at, o.Region); c.seconds+seconds >= least || !d.takes(c.robot, o) {
			continue
		}
		if theirs, ok := d.offer(c, o); ok && d.cost(o, theirs) < least {
			best, bid, least = c, theirs, d.cost(o, theirs)
		}
	}
	return best, bid
}

// cost is the seconds that an offer takes from the fleet's customers: until the last stop, by
// holding up an order that only this robot may serve, and tenfold past a deadline.
func (d *round) cost(o *order, bid offer) float64 {
	const lateness = 10
	cost := bid.from.seconds + bid.last
	if o.Robot == "" && bid.from.own > 0 {
		cost += bid.done
	}
	if d.state.Now < bid.from.HinderedUntil {
		cost += stuckAfter
	}
	if o.Asked.Deadline > 0 {
		cost += lateness * max(0, d.state.Now+bid.from.seconds+bid.done-o.SentAt-o.Asked.Deadline)
	}
	return cost
}

func (d *round) take(o *order, c *forecast, bid offer) {
	switch {
	case !c.free || d.find(c.Load) != nil && c.Load != o.Order:
	case bid.charges:
		c.Flat, c.Needs, d.state.AssignAt = true, bid.from.percent, 0
	case len(d.heads) < mostStarts:
		d.heads = append(d.heads, head{o, c.robot})
	default:
		d.state.AssignAt = 0
	}
	o.ETA = d.timeIn(math.Round(bid.from.seconds + bid.last))
	*c = bid.from
	c.spend(bid.trip, 0)
	c.free = false
}

// queueUp estimates an order far down the queue, as if its pool shared all the work evenly.
func (d *round) queueUp(o *order, p *pool) {
	if p.backlog == 0 {
		for _, c := range p.all {
			p.backlog += c.seconds / float64(len(p.all))
		}
	}
	c := p.all[o.Order%len(p.all)]
	t := d.trip(c.robot, c.at, o.stops)
	if !t.possible() {
		o.ETA = time.Time{}
		return
	}
	o.ETA = d.timeIn(math.Round(p.backlog + d.queued + t.last))
	d.queued += t.done / float64(len(d.forecasts))
}

// match begins the heads. Those that any robot may serve were planned one by one, so they are first
// shared out again among the free robots, for the least cost of all together.
func (d *round) match() {
	const urgency = 4 // A second counts this many times for an order above the lowest priority.
	var shared []head
	lowest := math.MaxInt
	for _, h := range d.heads {
		if h.Robot != "" {
			d.start(h.order, h.by)
		} else {
			shared, lowest = append(shared, h), min(lowest, h.Asked.Priority)
		}
	}
	d.dropBusy()
	costs := make([][]float64, len(shared))
	for i, h := range shared {
		costs[i] = slices.Repeat([]float64{math.Inf(1)}, len(d.idle))
		for j := range d.idle {
			if c := &d.idle[j]; d.takes(c.robot, h.order) && d.find(c.Load) == nil {
				if bid, ok := d.offer(c, h.order); ok && !bid.charges {
					if costs[i][j] = d.cost(h.order, bid); h.Asked.Priority > lowest {
						costs[i][j] *= urgency
					}
				}
			}
		}
	}
	for i, j := range assignment.Cheapest(costs) {
		if j != assignment.None {
			bid, _ := d.offer(&d.idle[j], shared[i].order)
			shared[i].ETA = d.timeIn(math.Round(bid.last))
			d.start(shared[i].order, d.idle[j].robot)
		}
	}
}

func (d *round) dropBusy() {
	d.idle = slices.DeleteFunc(d.idle, func(c forecast) bool { return c.Order != 0 || c.Flat })
}

// handOver passes one order whose robot is held up to a robot that is still free.
func (d *round) handOver() {
	d.dropBusy()
	for _, c := range d.forecasts {
		o := d.find(c.Order)
		if len(d.idle) == 0 || o == nil || !d.hindered(c.robot, o) {
			continue
		}
		afresh := newOrder(o.Asked)
		afresh.Barred, afresh.SentAt = o.Barred, o.SentAt
		var candidates []*forecast
		for i := range d.idle {
			candidates = append(candidates, &d.idle[i])
		}
		if other, bid := d.best(afresh, candidates); other != nil && !bid.charges && other.Load == 0 && d.canServe(other.robot, afresh) == nil {
			o.Barred.add(c.name, d.state.Now)
			c.HinderedUntil = d.state.Now + stuckAfter
			d.requeue(o, c.name+" is held up: "+cmp.Or(d.robotStatus(c.robot).Why, "it makes no headway"))
			d.begin(o, other.robot)
			return
		}
	}
}

// hindered reports whether another robot might do better. None would where the stop itself is taken.
func (f *Fold) hindered(r *robot, o *order) bool {
	patience := float64(handOverAfter)
	if o.Next > 0 {
		patience = handOverHalfwayAfter
	}
	if r.Grant != nil && f.state.Robots[r.Grant.On] != nil {
		if ahead := f.state.Robots[r.Grant.On]; slices.Contains(ahead.regions(), o.Region) {
			return false
		} else if !f.immobile(ahead) {
			patience = handOverHalfwayAfter
		}
	}
	return o.Asked.Robot == "" && !o.Loaded && o.Stage == events.Underway && r.Action == "" && f.state.Now-r.ProgressAt >= patience
}

// watchUnserved keeps one alarm up while there are orders that no robot at work could serve.
func (f *Fold) watchUnserved(unserved []*order) {
	alarm := events.Alarm{Kind: events.AlarmWaiting}
	if len(unserved) == 0 || f.state.Stopped {
		f.state.ServedAt = f.state.Now
		f.clearAlarm(alarm)
		return
	}
	if f.state.Now-f.state.ServedAt < stuckAfter || slices.ContainsFunc(f.state.Alarms, alarm.Same) {
		return
	}
	o, why := unserved[0], "no robot that can move has the way, the rules and the charge for it"
	if r := f.state.Robots[o.Robot]; r != nil && f.immobile(r) {
		why = r.name + " " + f.immobility(r)
	} else if r != nil && !f.takes(r, o) {
		why = r.name + " still carries another load"
	}
	if alarm.Text = fmt.Sprintf("%s cannot begin: %s", o.title(), why); len(unserved) > 1 {
		alarm.Text += fmt.Sprintf("; %d more wait likewise", len(unserved)-1)
	}
	f.raiseAlarm(alarm)
}
