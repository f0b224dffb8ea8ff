package sim_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim"
)

// Each file says what is awkward about it.
func TestAwkwardTraffic(t *testing.T) {
	files, err := filepath.Glob("testdata/traffic/*.yaml")
	if err != nil || len(files) == 0 {
		t.Fatal("no fleet files:", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			f := load(t, file)
			faulty := len(f.Simulation.Faults) > 0
			o := run(t, f, sim.Options{Seed: 1, Record: faulty})
			o.mustHold(t)
			if o.Closest != nil && o.Closest.Gap < 0 {
				t.Errorf("a visitor walked into a robot: %+v", *o.Closest)
			}
			if faulty {
				o.mustVerify(t)
			}
		})
	}
}

func TestOnlyAStrictRobotBeatsAVisitorOnTheBorder(t *testing.T) {
	f := load(t, "testdata/traffic/strict.yaml")
	f.Robots[0].Strict = false
	o := run(t, f, sim.Options{})
	if len(o.Broken) != 1 || !o.Broken[0].Over || o.Broken[0].Seconds > 2 {
		t.Errorf("got %+v, want one breach that the robot ends at once", o.Broken)
	}
}

func TestASwapWithNoRoomToPassRaisesAnAlarm(t *testing.T) {
	o := run(t, parse(t, `
version: 1
site: {size: [5, 0.6]}
regions: {east: {circle: [4.7, 0.3, 0.2]}}
robots: {a: {start: [1, 0.3]}, b: {start: [3, 0.3]}}
simulation: {duration: 70, orders: [{at: 0, robot: a, visit: east}]}
`), sim.Options{})
	if len(o.Collisions) > 0 || len(o.Alarms) != 1 || o.Alarms[0].Kind != events.AlarmStuck || !strings.Contains(o.Alarms[0].Text, "b would have to be taken out of the way") {
		t.Errorf("got collisions %+v and alarms %+v, want one alarm that names b", o.Collisions, o.Alarms)
	}
}

func TestADeadRobotKeepsOnlyItsPlace(t *testing.T) {
	f := load(t, "testdata/traffic/dead-robot.yaml")
	outage := f.Simulation.Faults[0]
	if b := run(t, f, sim.Options{}).Orders[1]; b.Stage != events.Done || b.Ended > outage.At+outage.For {
		t.Errorf("b's order is %s at %v s, want it done while a is dead", b.Stage, b.Ended)
	}
}

// By length alone the trips would take turns: east, west, east, west.
func TestRobotsThatGoTheSameWayTakeAPassageInConvoy(t *testing.T) {
	o := run(t, parse(t, `
version: 1
site: {size: [9, 3], walls: [[3, 0, 6, 1.2], [3, 1.8, 6, 3]]}
regions:
  e1: {circle: [8, 0.5, 0.2]}
  e2: {circle: [8.2, 2.5, 0.2]}
  w1: {circle: [0.9, 0.5, 0.2]}
  w2: {circle: [0.7, 2.5, 0.2]}
robots: {a: {start: [1.6, 1.1]}, b: {start: [7.4, 1.1, 3.14]}, c: {start: [1.6, 1.9]}, d: {start: [7.4, 1.9, 3.14]}}
simulation: {duration: 120, orders: [{robot: a, visit: e1}, {robot: b, visit: w1}, {robot: c, visit: e2}, {robot: d, visit: w2}]}
`), sim.Options{})
	o.mustHold(t)
	if a, b, c, d := o.Orders[0].Ended, o.Orders[1].Ended, o.Orders[2].Ended, o.Orders[3].Ended; max(a, c) > min(b, d) {
		t.Errorf("those going east arrive at %.0f and %.0f s, and those going west at %.0f and %.0f s", a, c, b, d)
	}
}
