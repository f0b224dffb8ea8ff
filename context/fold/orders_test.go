package fold_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
)

func delivery(reference, from, to string) events.Order {
	return events.Order{Reference: reference, Stops: []events.OrderStop{
		{Visit: from, Do: events.TaskLoad, Confirm: true, Timeout: 20}, {Visit: to, Do: events.TaskUnload},
	}}
}

// loaded has b take a load aboard for order 1.
func loaded(t *testing.T) *rig {
	r := newRig(t, hall)
	r.ask(delivery("PO-1", "shelf", "desk"))
	r.pass(2)
	r.expect("b: order 1 to shelf has arrived; it awaits its load", "!to desk")
	r.ask(events.Confirm{Reference: "PO-1", Stop: 1})
	r.pass(0.5)
	r.expect("b: order 1 to desk is underway")
	return r
}

func TestALoadStaysWithItsRobot(t *testing.T) {
	r := loaded(t)
	r.fail("b", "emergency stop")
	r.pass(40)
	r.expect("the load of order 1 (PO-1) is on b at (7.0, 1.5) in shelf: it cannot move", "!a: order 1")
	r.fail("b", "")
	r.move("b", "desk")
	r.pass(1)
	if r.expect("b: order 1 to desk is done"); len(r.Status().Alarms) > 0 || r.Status().Robots[1].Load != 0 {
		t.Errorf("afterwards: %+v", r.Status())
	}
}

func TestARobotLeftWithALoadWaitsToBeEmptied(t *testing.T) {
	r := loaded(t)
	r.ask(events.Cancel{Reference: "PO-1"})
	r.ask(events.Stop{Robot: "a"})
	r.ask(visit("", 0, "porch"))
	r.ask(events.Acknowledge{})
	r.pass(63)
	r.expect("the load of order 1 (PO-1) is on b", "acknowledged", "order 2 cannot begin", "!is underway")
	r.ask(events.Acknowledge{Kind: events.AlarmLoad})
	r.pass(0.5)
	r.expect("b: order 2 to porch is underway", "cleared: order 2 cannot begin")
}

func TestAnOrderThatChangesRobotStartsAgain(t *testing.T) {
	r := newRig(t, hall)
	r.ask(visit("", 0, "shelf", "desk"))
	r.pass(1)
	r.expect("b: order 1 to desk is underway")
	r.ask(events.Retire{Robot: "b"})
	r.pass(0.5)
	r.expect("a: order 1 to shelf is underway")
}

func TestOrdersRunOutOfTime(t *testing.T) {
	r := newRig(t, hall)
	r.ask(delivery("", "shelf", "desk"))
	r.ask(events.Order{Robot: "a", Visit: []string{"desk"}, Deadline: 5, GiveUp: 10})
	r.pass(21)
	r.expect("order 2 is past its deadline", "order 2 was given up", "nobody confirmed its stop at shelf", "!the load of")
	if r.ask(events.Acknowledge{}); len(r.Status().Alarms) > 0 {
		t.Errorf("alarms remain: %v", r.Status().Alarms)
	}
}

func TestReferencesMakeRepeatsSafe(t *testing.T) {
	r := loaded(t)
	r.ask(delivery("PO-1", "shelf", "desk"))
	r.ask(delivery("PO-1", "shelf", "porch"))
	r.ask(events.Confirm{Order: 1, Stop: 1})
	r.ask(delivery("PO-2", "shlef", "desk"))
	r.ask(delivery("PO-2", "shelf", "desk"))
	r.expect("is order 1 already", "asks for something else", "needs no more", "order 2 to shlef is refused", "order 3 to shelf is queued")
}

func TestAnImpossibleStopRefusesTheOrderAtOnce(t *testing.T) {
	r := newRig(t, strings.Replace(hall, "[8, 2]}", "[8, 2], walls: [[3.9, 0, 4.1, 2]]}", 1))
	r.ask(visit("a", 0, "desk", "shelf"))
	r.ask(visit("", 0, "desk", "shelf"))
	r.expect("order 1 to desk is refused", "order 2 to desk is refused", "!queued")
}

func TestOrdersAreMatchedTogether(t *testing.T) {
	r := newRig(t, hall)
	r.ask(visit("", 100, "porch"))
	r.ask(visit("", 100, "shelf"))
	r.ask(visit("", 100, "desk"))
	r.pass(0.5)
	r.expect("a: order 1 to porch is underway", "b: order 2 to shelf is underway")
	// b is done after 100 s, and then has 3 m to drive at 0.3 m/s.
	if wait := r.Status().Orders[2].ETA.Sub(r.now); wait < 105*time.Second || wait > 120*time.Second {
		t.Errorf("the third is expected in %v", wait)
	}
}

func TestAHeldUpOrderPassesOnOnce(t *testing.T) {
	r := newRig(t, hall)
	r.ask(visit("", 0, "porch"))
	r.pass(25)
	r.expect("b: order 1 to porch is underway", "b is held up", "a: order 1 to porch is underway")
	r.pass(60)
	r.expect("a has made no headway on order 1", "!b: order 1")
}

func TestRobotsShareAChargerWithoutAlarm(t *testing.T) {
	r := newRig(t, strings.NewReplacer("[2, 0, 4, 2]}", "[2, 0, 4, 2], charger: true, exclusive: true}", "[4, 0, 6, 2]}", "[4, 0, 6, 2], parking: true}", "    dock: dock\n", "").Replace(hall))
	r.charge("a", 40)
	r.charge("b", 50)
	r.pass(1)
	r.expect("a: go to desk", "!b: go to desk")
	r.move("a", "desk")
	r.charge("a", 85)
	r.pass(12)
	r.expect("b: go to desk", "a: go to porch", "!battery")
}

func TestNoOrderIsBegunWithoutTheChargeForIt(t *testing.T) {
	r := newRig(t, hall)
	r.charge("a", 65)
	r.ask(visit("a", 4500, "porch")) // This takes half of the battery.
	r.pass(1)
	r.expect("a: go to dock", "!underway", "!battery")
	r.charge("a", 80)
	r.pass(0.5)
	r.expect("order 1 to porch is underway")
}

func TestAScheduledOrderIsPlacedOnce(t *testing.T) {
	// The rig's clock begins at 03:46:40 in Berlin.
	r := newRig(t, hall+`schedules: {round: {cron: "47 3 * * *", zone: Europe/Berlin, visit: desk}}`)
	r.pass(25)
	r.expect("order 1 to desk is queued")
	saved, err := json.Marshal(&r.Fold)
	if err == nil {
		err = json.Unmarshal(saved, &r.Fold)
	}
	if err != nil {
		t.Fatal(err)
	}
	r.now = r.now.Add(-15 * time.Second) // A standby's clock is behind.
	r.pass(20)
	if r.expect("!order 2"); r.Status().Orders[0].Reference != "round@2001-09-09T03:47" {
		t.Errorf("the order is %+v", r.Status().Orders[0])
	}
	r.now = r.now.Add(25 * time.Hour)
	r.pass(1)
	r.expect("were not placed", "!order 2")
}

func TestAnEndThatAnotherBuildLoggedStands(t *testing.T) {
	r := newRig(t, hall)
	r.ask(events.Stop{})
	r.ask(visit("a", 0, "desk"))
	order := r.log[len(r.log)-1]
	r.apply(order.Derive(9, r.now, events.Progress{Order: 1, Request: order.ID, Stage: events.Done, Robot: "a"}))
	r.ask(events.Resume{})
	r.pass(1)
	if r.expect("!underway", "!done"); r.Status().Orders[0].Stage != events.Done {
		t.Errorf("the order is %+v", r.Status().Orders[0])
	}
}

func TestAStopThatForbidsALaterOneIsRefusedBeforeTheRobotSetsOut(t *testing.T) {
	const never = "    guarantee: G (at(self, porch) -> G !at(self, dock))"
	for _, c := range []struct {
		rules, stops string
		refused      bool
	}{
		{never, "porch dock", true},
		{never, "shelf desk dock", true}, // The way to the shelf is through the porch.
		{never, "desk dock porch desk", false},
		{never + "\n    assume: G !alarm", "porch dock", true},
		{"    guarantee: G (at(self, porch) -> (!at(self, dock) W beep))", "porch dock", false},
		{"    guarantee: G (at(self, porch) & alarm -> G !at(self, dock))", "porch dock", false},
	} {
		r := newRig(t, hall+c.rules)
		r.ask(visit("a", 0, strings.Fields(c.stops)...))
		if o := r.Status().Orders[0]; (o.Stage == events.Refused) != c.refused || c.refused && !strings.Contains(o.Reason, "dock cannot follow") {
			t.Errorf("with%s, %s is %s: %s", c.rules, c.stops, o.Stage, o.Reason)
		}
	}
}
