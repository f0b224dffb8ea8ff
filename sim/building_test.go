package sim_test

import (
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/sim"
)

// narrowLanding has one lane to the lift on each level.
const narrowLanding = `version: 1
site:
  levels:
    low: &floor {size: [5.4, 3], walls: [[3, 0, 4.2, 1.15], [3, 1.85, 4.2, 3], [4.2, 0, 5.4, 0.9], [4.2, 2.1, 5.4, 3]]}
    high: *floor
lifts: {main: {rect: [4.2, 0.9, 5.4, 2.1], levels: [low, high], seconds: 6}}
regions:
  up: {level: high, circle: [1, 0.6, 0.3]}
  down: {level: low, circle: [1, 2.4, 0.3]}
`

// said lists the facts of one type that pass a test.
func said[P events.Payload](o outcome, test func(P) bool) (all []P) {
	for _, e := range o.facts {
		if p, ok := e.Data.(P); ok && test(p) {
			all = append(all, p)
		}
	}
	return all
}

func alarms(o outcome, kinds ...events.AlarmKind) []events.Alarm {
	return said(o, func(a events.Alarm) bool { return slices.Contains(kinds, a.Kind) })
}

func TestTheExampleDeliversByLiftOnRoughSenses(t *testing.T) {
	t.Parallel()
	f := load(t, "../examples/lift.yaml")
	f.Simulation.Drift, f.Simulation.Lag, f.Simulation.Latency = fleet.Drift{Position: 0.08, Heading: 0.05}, 0.1, 0.1
	o := run(t, f, sim.Options{Seed: 1})
	o.mustHold(t)
	if len(o.Alarms) > 0 {
		t.Errorf("alarms: %+v", o.Alarms)
	}
	asked := said(o, func(r events.DoorRequest) bool { return r.Door == "pharmacy" })
	if len(asked) == 0 || asked[len(asked)-1].Open {
		t.Errorf("the door is told %+v", asked)
	}
}

// https://github.com/open-rmf/rmf_ros2/pull/369
func TestNobodyShutsARiderIn(t *testing.T) {
	t.Parallel()
	o := run(t, parse(t, narrowLanding+`robots:
  a: {start: [2.5, 1.5]}
  b: {level: high, start: [3.6, 1.5]}
  idle: {level: high, start: [2.9, 1.5]}
simulation:
  duration: 150
  orders: [{robot: a, visit: up}, {at: 8, robot: b, visit: down}]
  faults: [{at: 9, kill: context, for: 2}, {at: 12, kill: a, for: 1}, {at: 14, kill: broker, for: 1}, {at: 15, cut: a, for: 8}]
`), sim.Options{Record: true})
	o.mustHold(t)
	o.mustVerify(t)
}

// https://github.com/osrf/rmf_core/pull/295
func TestAFullCabinIsLetGoAndCalledAgain(t *testing.T) {
	t.Parallel()
	o := run(t, parse(t, narrowLanding+`robots: {a: {start: [2.5, 1.5]}}
simulation:
  duration: 150
  orders: [{robot: a, visit: up}]
  faults: [{at: 0, block: [4.4, 1, 5.3, 2], for: 40}]
`), sim.Options{})
	o.mustHold(t)
	if ended := said(o, func(r events.LiftRequest) bool { return r.Session == "" }); len(ended) != 2 {
		t.Errorf("the lift is let go %d times", len(ended))
	}
}

func TestOnFireRobotsLeaveLiftsAndDoorwaysAndLaterGoOn(t *testing.T) {
	t.Parallel()
	f := parse(t, `version: 1
site:
  levels:
    low: &floor {size: [6, 3], walls: [[2, 0, 2.1, 1], [2, 2, 2.1, 3], [4.8, 0, 6, 0.9], [4.8, 2.1, 6, 3]]}
    high: *floor
doors: {fire: {line: [2.05, 1, 2.05, 2], seconds: 1}}
lifts: {main: {rect: [4.8, 0.9, 6, 2.1], levels: [low, high], seconds: 6}}
regions:
  up: {level: high, circle: [0.6, 0.6, 0.3]}
  far: {circle: [4, 2.5, 0.3]}
robots: {a: {start: [4.3, 1.5]}, b: {start: [0.3, 1.5]}}
simulation:
  duration: 80
  orders: [{robot: a, visit: up}, {robot: b, visit: far}]
  faults: [{at: 6.6, fire: true, for: 30}]
`)
	s := start(t, f, sim.Options{})
	w := s.World()
	until := func(done func() bool) {
		for !done() {
			step(t, s)
		}
	}
	inLift, inDoor := func() float64 { return w.Lifts[0].Cabin.Distance(w.Robots[0].Pose.Point()) }, func() float64 { return w.Doors[0].Distance(w.Robots[1].Pose.Point()) }
	if until(func() bool { return w.Fire().On }); inLift() > 0 || inDoor() > 0.17 {
		t.Fatalf("the alarm finds them %.2f m from the lift and %.2f m from the door", inLift(), inDoor())
	}
	until(func() bool { return w.Time() > 35 })
	if inLift() < 0.7 || inDoor() < 0.7 || w.Robots[0].Moving.Speed+w.Robots[1].Moving.Speed > 0 || w.Doors[0].State().Mode != events.DoorClosed || w.Lifts[0].State().Session != "" {
		t.Errorf("they are %.2f m from the lift and %.2f m from the door, with %+v and %+v", inLift(), inDoor(), w.Lifts[0].State(), w.Doors[0].State())
	}
	if slices.ContainsFunc(s.Result().Orders, func(o sim.Order) bool { return o.Stage.Final() }) {
		t.Error("an order has ended during the alarm")
	}
	until(s.Over)
	outcome{Result: s.Result()}.mustHold(t)
}

func TestAJammedDoorIsDrivenRound(t *testing.T) {
	t.Parallel()
	o := run(t, parse(t, `version: 1
site: {size: [5, 3], walls: [[3, 0, 3.1, 0.2], [3, 1, 3.1, 2], [3, 2.8, 3.1, 3]]}
doors: {near: {line: [3.05, 0.2, 3.05, 1]}, far: {line: [3.05, 2, 3.05, 2.8]}}
regions: {goal: {circle: [4.3, 0.6, 0.3]}}
robots: {a: {start: [0.8, 0.6]}}
simulation: {duration: 45, orders: [{visit: goal}], faults: [{at: 0, jam: near, for: 100}]}
`), sim.Options{})
	if o.mustHold(t); len(alarms(o, events.AlarmDoor)) != 1 {
		t.Errorf("alarms: %+v", o.Alarms)
	}
}

func TestAPlaceToWaitThatIsTakenIsGivenUp(t *testing.T) {
	t.Parallel()
	o := run(t, parse(t, `version: 1
site: {levels: {low: {size: [9, 2.4]}, high: {size: [9, 2.4]}}}
lifts: {main: {rect: [7.8, 0, 9, 1.2], levels: [low, high], seconds: 1}}
regions: {up: {level: high, circle: [6.5, 0.6, 0.3]}}
robots: {a: {start: [2, 0.6]}}
simulation: {duration: 70, orders: [{visit: up}], obstacles: [[6.5, 0, 7, 1.2]]}
`), sim.Options{})
	o.mustHold(t)
}

func TestARiderWhoseLocaliserIsWrongKeepsItsOwnPose(t *testing.T) {
	for _, m := range follow(t, narrowLanding+`robots: {a: {start: [2.5, 1.5]}}
simulation: {duration: 60, orders: [{visit: up}], faults: [{at: 2, mislocate: a, for: 40}]}
`, 1) {
		if m.miss() > 0.05 {
			t.Fatalf("at %g s it is off by %.2f m", m.t, m.miss())
		}
	}
}

func TestARiderLeavesTheLiftOnALandingWithNoRoomToWait(t *testing.T) {
	run(t, parse(t, `version: 1
site: {levels: {low: {size: [4.2, 2.4]}, high: {size: [4.2, 2.4]}}}
lifts: {main: {rect: [3, 0, 4.2, 1.2], levels: [low, high], seconds: 1}}
regions:
  ward: {level: high, rect: [0, 0, 4.2, 2.4], capacity: 2}
  bed: {level: high, circle: [2.5, 0.6, 0.2]}
robots: {a: {start: [2, 0.6]}}
simulation: {duration: 40, orders: [{visit: bed}]}
`), sim.Options{}).mustHold(t)
}
