package fold_test

import (
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
)

// In this hall b stands in the exclusive shelf, and has never claimed it.
var exclusiveShelf = strings.Replace(hall, "[6, 0, 8, 2]}", "[6, 0, 8, 2], exclusive: true}", 1)

func TestARobotThatCannotMoveGetsNoOrderAndKeepsItsZone(t *testing.T) {
	for name, halt := range map[string]func(*rig){
		"stopped": func(r *rig) { r.ask(events.Stop{Robot: "b"}) },
		"faulty":  func(r *rig) { r.fail("b", "emergency stop") },
		"retired": func(r *rig) { r.ask(events.Retire{Robot: "b"}) },
		"silent":  func(r *rig) { delete(r.reports, "b"); r.pass(3) },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, exclusiveShelf)
			halt(r)
			r.ask(visit("b", 0, "porch"))
			r.ask(visit("", 0, "shelf"))
			r.pass(1)
			r.configure(strings.Replace(exclusiveShelf, "regions:", "regions:\n  extra: {circle: [1, 1.5, 0.3]}", 1))
			r.claim("a")
			r.pass(1)
			r.expect("a: order 2 to shelf is underway", "b has its goal", "!order 1 to porch is underway", "!making way")
		})
	}
}

func TestRetiringARobotThatWasCarriedOffFreesItsFloor(t *testing.T) {
	r := newRig(t, exclusiveShelf)
	r.ask(events.Retire{Robot: "b"})
	delete(r.reports, "b")
	r.ask(visit("a", 0, "shelf"))
	r.claim("a")
	r.pass(4)
	r.expect("keeps the floor", "b has its goal", "b is not heard")
	r.ask(events.Retire{Robot: "b"})
	if r.pass(1); !r.Brief("a").Grant.Arrives {
		t.Errorf("a is granted %+v", r.Brief("a").Grant)
	}
}

func TestOnlyALastingFaultIsAnAlarm(t *testing.T) {
	r := newRig(t, hall)
	r.fail("a", "odometry comes late")
	r.pass(1)
	r.fail("a", "")
	r.pass(1)
	r.fail("a", "emergency stop")
	r.pass(3)
	r.fail("a", "")
	r.pass(1)
	r.expect("!odometry", "a cannot move: emergency stop", "cleared")
}

func TestAClaimThatEndsASilenceIsAnswered(t *testing.T) {
	r := newRig(t, hall)
	r.ask(visit("a", 0, "porch"))
	report := r.reports["a"]
	delete(r.reports, "a")
	r.pass(4)
	report.Pose.X += 0.8
	r.reports["a"] = report
	r.claim("a")
	if r.pass(1); r.Brief("a").Grant == nil || !r.Brief("a").Grant.Arrives {
		t.Errorf("a is granted %+v", r.Brief("a").Grant)
	}
}

func TestNoOrderIsRefusedForThePoseOfAFaultyRobot(t *testing.T) {
	r := newRig(t, hall)
	report := r.reports["a"]
	report.Pose.Y, report.In, report.Fault = -1, nil, "it cannot tell where it is"
	r.reports["a"] = report
	r.pass(0.5)
	r.ask(visit("a", 0, "desk"))
	r.move("a", "dock")
	r.fail("a", "")
	r.pass(1)
	r.expect("!refused", "a: order 1 to desk is underway")
}

func TestASilentRobotThatIsResumedHasItsAlarmAgain(t *testing.T) {
	r := newRig(t, hall)
	delete(r.reports, "b")
	r.pass(4)
	r.ask(events.Retire{Robot: "b"})
	r.expect("b is not heard", "cleared")
	r.ask(events.Resume{Robot: "b"})
	r.pass(0.5)
	r.expect("b is not heard")
}
