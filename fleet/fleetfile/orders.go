package fleetfile

import (
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input/tree"
)

// orderKeys are those that a simulation's order and a schedule share.
func orderKeys(o *fleet.Order) []field {
	return []field{
		optional("robot", text(&o.Robot), "who serves it; without this, hedge picks a robot"),
		optional("model", text(&o.Model), "the model of robot that must serve it"),
		optional("visit", oneOrList(&o.Visit, text), "a region, or a list of stops"),
		optional("stops", list(&o.Stops, stop), "its stops written out, in place of visit"),
		optional("dwell", number(&o.Dwell), "unbroken seconds to spend at each stop"),
		optional("priority", integer(&o.Priority), "higher is more urgent"),
		optional("deadline", positive(&o.Deadline), "the seconds from when it is sent until it should be done"),
		optional("give_up", positive(&o.GiveUp), "the seconds after which it is cancelled, unless its load is aboard"),
	}
}

func order(o *fleet.Order) form {
	return object("an order", append(orderKeys(o),
		optional("at", number(&o.At), "when it is sent, in seconds"),
		optional("reference", text(&o.Reference), "the sender's name for it"),
	)...).exactlyOne("visit", "stops")
}

func stop(s *events.OrderStop) form {
	return object("a stop",
		required("visit", text(&s.Visit), "its region"),
		optional("do", text((*string)(&s.Do)), "load, unload or charge"),
		optional("dwell", number(&s.Dwell), "unbroken seconds to spend there"),
		optional("confirm", boolean(&s.Confirm), "wait there for a confirmation"),
		optional("timeout", positive(&s.Timeout), "the seconds for which to wait for it"),
	)
}

func schedule(s *fleet.Schedule, name string) form {
	s.Name = name
	var o fleet.Order
	return object("a schedule", append(orderKeys(&o),
		required("cron", text(&s.Cron), `when it is placed, such as "30 6 * * mon-fri"`),
		optional("zone", text(&s.Zone), "the time zone of those times, such as Europe/Berlin; UTC by default"),
	)...).exactlyOne("visit", "stops").then(func(*tree.Node) error {
		s.Order = o.Request()
		return nil
	})
}

func battery(b *fleet.Battery) form {
	return object("a battery",
		required("endurance", number(&b.Endurance), "the seconds from full to empty"),
		required("charging", number(&b.Charging), "the seconds from empty to full"),
		optional("cutoff", number(&b.Cutoff), "the per cent at which the robot dies"),
	)
}

func energy(e *fleet.Energy) form {
	*e = fleet.Config{}.ChargeLevels()
	return object("the levels of charge",
		optional("reserve", number(&e.Reserve), "the per cent above its cutoff with which a robot plans to reach a charger"),
		optional("top_up", number(&e.TopUp), "the per cent below which an idle robot takes a free charger"),
		optional("charged", number(&e.Charged), "the per cent from which a robot that had to charge works again"),
		optional("full", number(&e.Full), "the per cent at which it stops charging"),
	)
}
