package sim

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// justPlaced is the seconds before a run's end within which a recurring order need not be over.
const justPlaced = 900

// follow notes a recurring order's progress, and any stop that has begun to await people.
// Orders from outside the simulation are for their senders to confirm.
func (r *referee) follow(p events.Progress) {
	_, own := r.orders[p.Request]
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
