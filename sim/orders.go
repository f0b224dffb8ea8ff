package sim

import (
	"slices"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
)

// justPlaced is the seconds before a run's end within which a recurring order need not be over.
const justPlaced = 900

// turnAway ends an order of the script's that got an answer and no number, as it repeats a reference.
func (r *referee) turnAway(request uuid.UUID, why string) {
	if i, scripted := r.orders[request]; scripted && r.outcome.Orders[i].Stage == "" {
		r.outcome.Orders[i].Stage, r.outcome.Orders[i].Reason = events.Refused, why
		r.open--
	}
}

// follow notes an order's progress, and any stop that has begun to await people.
// Orders from outside the simulation are for their senders to confirm.
func (r *referee) follow(p events.Progress) {
	i, own := r.orders[p.Request]
	if own {
		if r.outcome.Orders[i].Progress = p; p.Stage.Final() {
			r.outcome.Orders[i].Ended = max(r.world.Time(), events.Period.Seconds()) // Zero would say that it is open.
			r.open--
		}
	}
	for i := range slices.Backward(r.recurring) {
		if o := &r.recurring[i]; o.Request == p.Request {
			if o.Progress = p; p.Stage.Final() {
				o.Ended = r.world.Time()
			}
			own = true
			break
		}
	}
	if p.Awaiting == "" {
		delete(r.awaited, p.Order)
	} else if own && !r.awaited[p.Order] {
		r.awaited[p.Order], r.confirms = true, append(r.confirms, events.Confirm{Order: p.Order, Stop: p.Stop})
	}
}

func (r *referee) takeConfirms() []events.Confirm {
	confirms := r.confirms
	r.confirms = nil
	return confirms
}

func (r *referee) judgedRecurring() []Order {
	return slices.DeleteFunc(slices.Clone(r.recurring), func(o Order) bool { return !o.Stage.Final() && r.world.Time()-o.At < justPlaced })
}

// expect notes the orders among some facts that the script is about to append.
func (r *referee) expect(facts []events.Event) {
	for _, e := range facts {
		if asked, ok := e.Data.(events.Order); ok {
			r.orders[e.ID] = len(r.outcome.Orders)
			r.outcome.Orders = append(r.outcome.Orders, Order{Asked: asked, At: r.world.Time()})
			r.open++
		}
	}
}

func (r *referee) settled() bool { return r.open == 0 }
