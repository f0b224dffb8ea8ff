package fold

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// gamesAtOnce is for how many robots one event may solve the games of an order's stops. If all
// of those refuse it and others remain, the order is taken, and they are asked in their turn.
const gamesAtOnce = 8

// eligible reports whether an order's terms allow a robot.
func (o *order) eligible(r *robot) bool {
	return (o.Robot == "" || o.Robot == r.name) && (o.Asked.Model == "" || o.Asked.Model == r.model)
}

// impossible says why no robot could ever serve a waiting order, if that is so.
func (f *Fold) impossible(o *order, games int) string {
	robots := f.robots
	if named := f.state.Robots[o.Robot]; named != nil {
		robots = []*robot{named}
	}
	var refusal error
	for _, r := range robots {
		if !o.eligible(r) || r.Retired && o.Robot == "" {
			continue
		}
		err := f.beyondReach(r, o)
		if err == nil && games > 0 && !r.adrift() {
			games--
			if err = f.canServe(r, o); r.Order != 0 && errors.Is(err, game.ErrPreventable) {
				err = nil // Things may stand otherwise when its turn comes.
			}
		}
		if err == nil {
			return ""
		}
		refusal = cmp.Or(refusal, err)
	}
	switch {
	case refusal == nil:
		return "" // It waits for a robot to be resumed.
	case o.Robot == "":
		return "no robot can serve it: " + refusal.Error()
	}
	return refusal.Error()
}

// beyondReach says why a robot has no way through an order's stops, or no battery for them.
func (f *Fold) beyondReach(r *robot, o *order) error {
	stops, from := o.stops[o.Next:], r.travel().Locate(r.level(), r.start)
	if r.Report != nil {
		from = r.place()
	}
	t := f.trip(r, from, stops)
	switch {
	case !t.possible() && r.adrift():
		return nil // It may yet be put down anywhere.
	case !t.possible():
		return cmp.Or(f.canServe(r, o), game.ErrUnreachable)
	}
	if t.need <= 100 {
		return nil
	}
	_, charger := r.nearestCharger(from)
	if need := min(t.need, f.trip(r, charger, stops).need); need > 100 {
		return fmt.Errorf("it would take %.0f%% of %s's battery, with the reserve and the way back; split it, or add a stop with do: charge", need, r.name)
	}
	return nil
}

// canServe asks the robot's rules about an order's remaining stops.
func (f *Fold) canServe(r *robot, o *order) error {
	var regions []string
	for _, stop := range o.stops[o.Next:] {
		regions = append(regions, stop.Visit)
	}
	return r.player.CanServeInTurn(regions, f.view(r))
}

// takes reports whether a robot may be planned for an order. One that is left with the load of
// an order that has ended goes only where it is sent by name, and takes on no other load.
func (f *Fold) takes(r *robot, o *order) bool {
	if !o.eligible(r) || o.Barred.has(r.name, f.state.Now) {
		return false
	}
	return r.Load == 0 || f.find(r.Load) != nil ||
		o.Robot == r.name && !slices.ContainsFunc(o.stops, func(s events.OrderStop) bool { return s.Do == events.TaskLoad })
}

// start gives a robot an order if its rules allow. If not, the order is refused or left for others.
func (f *Fold) start(o *order, r *robot) {
	err := f.canServe(r, o)
	if err == nil {
		f.begin(o, r)
		return
	}
	f.state.AssignAt = 0
	if o.Robot != "" {
		f.fail(o, events.Refused, err.Error())
		return
	}
	o.Barred.add(r.name, f.state.Now)
	if reason := f.impossible(o, gamesAtOnce); reason != "" {
		f.fail(o, events.Refused, reason)
	}
}

// beginAtOnce starts a new order that names a free robot, if there is nothing to weigh it against.
func (f *Fold) beginAtOnce(o *order) {
	r := f.state.Robots[o.Robot]
	if r == nil || r.Order != 0 || r.Flat || f.immobile(r) || o.Asked.Deadline > 0 || !f.takes(r, o) {
		return
	}
	if slices.ContainsFunc(f.state.Orders, func(rival *order) bool { return rival != o && rival.Stage == events.Queued && rival.eligible(r) }) {
		return
	}
	if bid, ok := f.offer(f.forecast(r), o); ok && !bid.charges {
		f.start(o, r)
	}
}

// order takes an order in, or refuses it.
func (f *Fold) order(id uuid.UUID, asked events.Order) {
	if f.repeated(id, asked) {
		return
	}
	f.state.Numbered++
	o := newOrder(asked)
	o.Order, o.Request, o.SentAt, o.Sent = f.state.Numbered, id, f.state.Now, f.timeIn(0)
	reason := f.fault(asked)
	if len(f.state.Orders) >= mostOpen {
		reason = fmt.Sprintf("%d orders are open already, which is the limit", mostOpen)
	}
	if reason == "" {
		reason = f.impossible(o, gamesAtOnce)
	}
	if o.Void = reason != ""; o.Void {
		f.end(o, events.Refused, reason)
		return
	}
	if asked.Deadline > 0 {
		o.Due = f.timeIn(asked.Deadline)
	}
	f.state.Orders, f.state.AssignAt = append(f.state.Orders, o), 0
	f.index(o)
	f.advance(o, events.Queued, "")
	f.beginAtOnce(o)
}

// repeated reports whether an order has come before, as the same event or under the same reference.
func (f *Fold) repeated(id uuid.UUID, asked events.Order) bool {
	if f.requests[id] {
		return true
	}
	f.requests[id], f.state.Requests = true, append(f.state.Requests, id)
	if len(f.state.Requests) > requestsKnown {
		delete(f.requests, f.state.Requests[0])
		f.state.Requests = f.state.Requests[1:]
	}
	first := f.references[asked.Reference]
	switch {
	case first == nil:
		return false
	case first.Asked.Equal(asked):
		f.emit(events.Notice{Order: first.Order, Text: fmt.Sprintf("%s is order %d already, which is %s", asked.Reference, first.Order, first.Stage)})
	default:
		f.reject("%s is the reference of order %d, which asks for something else; choose another", asked.Reference, first.Order)
	}
	return true
}

// fault says what is wrong with an order, if anything.
func (f *Fold) fault(asked events.Order) string {
	if f.floor.Config.Site.Road != nil {
		return "cars take no orders"
	}
	if err := f.checkOrder(asked); err != nil {
		return inWords(err)
	}
	return ""
}

// inWords gives an error of the fleet's checks without its key, which the problem names anyway.
func inWords(err error) string {
	if fault, ok := errors.AsType[*fleet.Error](err); ok {
		return fault.Problem + "; " + fault.Mend
	}
	return err.Error()
}
