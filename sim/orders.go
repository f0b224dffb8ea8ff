package sim

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// justPlaced is the seconds before a run's end within which a recurring order need not be over.
const justPlaced = 900

// follow notes a recurring order's progress, and any stop that has begun to await people.
func (r *referee) follow(p events.Progress) {
	if p.Awaiting == "" {
		delete(r.awaited, p.Order)
	} else if _, known := r.awaited[p.Order]; !known {
		r.awaited[p.Order], r.confirms = p, append(r.confirms, events.Confirm{Order: p.Order, Stop: p.Stop})
	}
	for i := range slices.Backward(r.recurring) {
		if o := &r.recurring[i]; o.Request == p.Request {
			if o.Progress = p; p.Stage.Final() {
				o.Ended = r.world.Time()
			}
			return
		}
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
