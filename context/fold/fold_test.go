package fold_test

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

func visit(robot string, dwell float64, regions ...string) events.Order {
	return events.Order{Robot: robot, Visit: regions, Dwell: dwell}
}

func TestAnInterruptedStayStartsAgain(t *testing.T) {
	r := newRig(t, hall)
	r.ask(visit("a", 2, "desk", "dock"))
	r.expect("order 1 to desk is underway", "a: go to desk")
	r.move("a", "desk")
	r.pass(2)
	r.move("a", "porch")
	r.move("a", "desk")
	r.pass(2)
	r.expect("has arrived", "interrupted", "has arrived", "!to dock")
	r.pass(0.5)
	r.move("a", "dock")
	r.pass(2.5)
	r.expect("order 1 to dock is underway", "order 1 to dock is done")
}

func TestOrdersGoByPriorityAndCanBeCancelled(t *testing.T) {
	r := newRig(t, hall)
	r.ask(visit("a", 0, "desk"))
	r.ask(visit("a", 0, "porch"))
	r.ask(events.Order{Robot: "a", Visit: []string{"shelf"}, Priority: 1})
	r.ask(events.Cancel{Order: 1})
	r.pass(0.5)
	r.expect("order 1 to desk is cancelled", "order 3 to shelf is underway", "!order 2 to porch is underway")
	r.ask(events.Cancel{Robot: "a"})
	r.ask(events.Cancel{Order: 3})
	r.expect("order 2 to porch is cancelled", "order 3 to shelf is cancelled", "a: stay", "order 3 is not open")
}

func TestAnOrderForAnyRobotPassesOn(t *testing.T) {
	for name, lose := range map[string]func(*rig){
		"retired": func(r *rig) { r.ask(events.Retire{Robot: "b"}) },
		"silent":  func(r *rig) { delete(r.reports, "b"); r.pass(30) },
		"stopped": func(r *rig) { r.ask(events.Stop{Robot: "b"}); r.pass(30) },
		"faulty":  func(r *rig) { r.fail("b", "emergency stop"); r.pass(30) },
		"flat":    func(r *rig) { r.charge("b", 50); r.charge("b", 5) },
		"removed": func(r *rig) { r.configure(strings.Replace(hall, "  b: {start: [7, 1]}\n", "", 1)) },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, hall)
			r.ask(visit("", 0, "porch"))
			r.pass(0.5)
			r.expect("b: order 1 to porch is underway")
			lose(r)
			r.pass(1)
			r.expect("is queued", "a: order 1 to porch is underway")
		})
	}
}

func TestStopAndResume(t *testing.T) {
	r := newRig(t, hall)
	for _, step := range []struct {
		request events.Payload
		a, b    bool
	}{
		{events.Stop{Robot: "a"}, true, false}, {events.Stop{}, true, true}, {events.Resume{Robot: "a"}, true, true},
		{events.Retire{Robot: "b"}, true, true}, {events.Resume{}, false, true}, {events.Resume{Robot: "b"}, false, false},
		{events.Stop{Robot: "b"}, false, true}, {events.Stop{}, true, true}, {events.Resume{}, false, true},
	} {
		if r.ask(step.request); r.Brief("a").Stopped != step.a || r.Brief("b").Stopped != step.b {
			t.Fatalf("after %#v: a %t, b %t", step.request, r.Brief("a").Stopped, r.Brief("b").Stopped)
		}
	}
	r.expect("a: it stays stopped while the fleet is", "b: it stays stopped, as it was stopped by name")
}

func TestAFlatRobotChargesAndGoesBackToWork(t *testing.T) {
	r := newRig(t, hall)
	r.ask(visit("a", 0, "porch"))
	r.move("a", "desk")
	r.charge("a", 10)
	r.pass(0.5)
	r.expect("is queued", "battery is at 10%", "a: go to dock")
	if r.move("a", "dock"); !r.Brief("a").Charge {
		t.Error("it is not told to charge")
	}
	r.charge("a", 50)
	r.pass(2)
	r.expect("cleared", "!underway")
	r.charge("a", 90)
	r.pass(0.5)
	r.expect("order 1 to porch is underway")
}

func TestRulesComeBeforeOrdersAndTheDock(t *testing.T) {
	r := newRig(t, hall+"    guarantee: G (at(self, desk) -> G !at(self, dock))")
	r.move("a", "desk")
	r.ask(visit("a", 0, "dock"))
	r.charge("a", 10)
	r.pass(1)
	r.expect("refused; the robot's rules do not let it get there", "cannot be sure to reach dock", "!go to dock", "!has no plan")
}

func TestNewRulesApplyToWhatIsUnderWay(t *testing.T) {
	r := newRig(t, hall+"    guarantee: G beep")
	r.ask(visit("a", 0, "porch"))
	r.expect("a has beep on", "underway")
	r.configure(hall + "    guarantee: G !at(self, porch)")
	r.expect("a has beep off", "order 1 to porch is refused", "a: stay, avoid porch")
	r.configure(hall + "    guarantee: G (alarm -> " + strings.Repeat("X ", 30) + "beep)")
	r.ask(visit("a", 0, "porch"))
	r.expect("the new configuration cannot be used", "order 2 to porch is refused")
}

func TestBreachesAreLoggedWithWhoseTheyAre(t *testing.T) {
	r := newRig(t, hall+"    assume: ['G !alarm', 'G at(b, shelf)']\n    guarantee: G !(at(self, dock) & at(cat, dock))")
	r.expect("!broken") // b is taken to be at its start until it is heard
	r.ask(events.Switch{Signal: "alarm", On: true})
	r.apply(events.New(events.Service, r.now, events.Sighted{Visitor: "cat", In: []string{"dock"}}))
	r.pass(2)
	r.expect(`assumption "G !alarm" is broken by operator`, "avoid dock", `at(cat, dock))" is broken by cat`)
	r.move("a", "desk")
	r.expect("kept again after 2.0 s")
}

func TestActions(t *testing.T) {
	const pick = "pick(parcel, shelf)"
	r := newRig(t, hall+chores)
	r.ask(events.Outcome{Action: pick})
	r.expect("waits until open(door) is done", "a is not doing "+pick)
	r.as("a", events.Outcome{Action: "open(door)"})
	r.ask(events.Outcome{Action: "opne(door)"})
	r.ask(events.Outcome{Action: "Open( door )"})
	r.ask(events.Outcome{Action: "open(door)"})
	r.expect("a cannot speak for", `did you mean "open(door)"`, "now ajar(door)", "not possible now")
	for _, region := range []string{"desk", "porch", "shelf"} {
		r.move("a", region)
	}
	r.ask(visit("a", 0, "dock"))
	r.expect(pick+" is underway", "!cancelled")
	r.ask(events.Cancel{Order: 1})
	r.ask(events.Outcome{Action: pick})
	r.expect("say which outcome " + pick + " had: with !lies(parcel, shelf) and holding(parcel), or with")
	r.ask(events.Switch{Signal: "alarm", On: true})
	r.expect(pick+" is cancelled", "!broken")
	r.as("a", events.Outcome{Action: pick, With: []string{"holding(parcel)"}})
	r.expect("now holding(parcel)", "go to desk")
	r.configure(hall + chores + "tuning: {horizon: 20}")
	r.ask(events.Stop{})
	r.move("a", "porch")
	r.move("a", "desk")
	r.expect("!is underway")
	r.ask(events.Resume{})
	r.ask(events.Outcome{Action: "put(parcel, desk)"})
	r.expect("put(parcel, desk) is underway", "now goal")
}

func TestRepeatedAndMalformedFactsChangeNothing(t *testing.T) {
	r := newRig(t, hall)
	order := events.New(operator, r.now, visit("a", 0, "desk"))
	r.apply(order)
	r.expect("order 1")
	r.apply(order)
	r.as("a", visit("a", 0, "desk"))
	r.as("ghost", events.Report{})
	r.as("a", events.Report{Boot: 1, Pose: site.Pose{X: 1e300}})
	r.as("a", events.Report{Boot: 2})
	r.as("a", events.Claim{Boot: 2})
	r.ask(events.Report{})
	r.ask(events.Unknown{Name: "novel"})
	r.expect("robot.a is skipped: the role robot may not", `no robot "ghost"`, "pose is out of range", `type "novel"`, "!order 2")
	r.as("ghost", events.Report{})
	if r.expect("!:"); r.Status().Skipped != 6 || len(r.Status().Skips) != 5 {
		t.Errorf("%d are counted as skipped: %v", r.Status().Skipped, r.Status().Skips)
	}
	r.ask(events.Configured{Fleet: json.RawMessage(`{}`)})
	r.ask(events.Switch{Signal: "beep", On: true})
	r.ask(visit("a", -1, "desk"))
	r.ask(visit("a", 0))
	r.ask(visit("cat", 0, "desk"))
	r.ask(events.Outcome{Action: "sing"})
	r.expect("cannot be used", "not one of the operator's", "dwell is -1 s", "nowhere to go", `"cat" is a visitor`, "has no actions")
}

func (r *rig) doAnything(random *rand.Rand, configs []string) {
	pick := func(names ...string) string { return names[random.IntN(len(names))] }
	robot, region, heads := pick("a", "a", "b"), pick("dock", "desk", "porch", "shelf"), random.IntN(2) == 0
	plan := events.Plan{}
	if now := r.Brief(robot).Transition; now != nil {
		plan = now.Plan
	}
	deeds := []func(){
		func() { r.pass(0.5) }, func() { r.pass(1) },
		func() { r.move(robot, region) }, func() { r.move(robot, region) },
		func() {
			r.as(robot, events.Claim{Boot: 1, Number: int64(len(r.log)), Pose: r.reports[robot].Pose, Plan: plan})
		},
		func() { r.ask(visit(pick(robot, ""), 1, region, "desk")) },
		func() { r.ask(delivery(pick("", "x", "y"), region, "desk")) },
		func() {
			r.ask([]events.Payload{events.Confirm{Reference: pick("x", "y")}, events.Acknowledge{Kind: events.AlarmLoad}, events.Charge{Robot: robot}}[random.IntN(3)])
		},
		func() { r.ask(events.Cancel{Order: random.IntN(6)}) },
		func() { r.ask(events.Switch{Signal: "alarm", On: heads}) },
		func() {
			r.apply(events.New(events.Service, r.now, events.Sighted{Visitor: "cat", In: []string{region}}))
		},
		func() {
			r.ask([]events.Payload{events.Stop{Robot: robot}, events.Retire{Robot: robot}}[random.IntN(2)])
		},
		func() { r.ask(events.Resume{Robot: robot}) }, func() { r.ask(events.Resume{Robot: robot}) },
		func() { r.charge(robot, []int{5, 90, 90}[random.IntN(3)]) },
		func() { r.apply(r.log[random.IntN(len(r.log))]) },
		func() { r.configure(pick(configs[0], configs[0], configs[0], configs[1])) },
		func() {
			r.ask(events.Outcome{Action: pick("open(door)", r.Status().Robots[0].Action), With: []string{pick("", "!") + "holding(parcel)"}})
		},
	}
	deeds[random.IntN(len(deeds))]()
}

func TestAFoldRestoredAtAnyPointDerivesTheSame(t *testing.T) {
	patrol := hall + `    assume: ["G (beep -> F !at(cat, porch))"]
    guarantee: ["G F at(self, dock)", "G (alarm -> F at(self, shelf))", "G !(at(self, porch) & at(cat, porch))", "G !(at(self, desk) & at(b, desk))"]`
	spell := func(v any) string {
		data, err := json.Marshal(v)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	for seed, configs := range [][]string{{patrol, hall}, {hall + chores, patrol}, {patrol, hall + chores}} {
		r, random := newRig(t, configs[0]), rand.New(rand.NewPCG(uint64(seed), 0))
		for range 150 {
			r.doAnything(random, configs)
		}
		var steady, restored fold.Fold
		for i, e := range r.log {
			if got, want := spell(restored.Apply(e)), spell(steady.Apply(e)); got != want {
				t.Fatalf("seed %d, event %d: derived\n%s\nwant\n%s", seed, i, got, want)
			}
			if err := json.Unmarshal([]byte(spell(&restored)), &restored); err != nil {
				t.Fatal(err)
			}
			if got, want := spell(restored.Status()), spell(steady.Status()); got != want {
				t.Fatalf("seed %d, event %d: status\n%s\nwant\n%s", seed, i, got, want)
			}
		}
	}
}

func TestAPatrolThatIsHeldUpRaisesAnAlarm(t *testing.T) {
	r := newRig(t, hall+`    guarantee: ["G F at(self, desk)", "G F at(self, dock)"]`)
	report := r.reports["a"]
	report.Doing, report.Why = events.Waiting, "for a grant"
	r.reports["a"] = report
	r.pass(61)
	r.expect("a has made no headway on its way to desk for 60 s", "!b has made")
	r.move("a", "desk")
	r.pass(1)
	r.expect("cleared")
}

func TestARestartedAgentIsNoFault(t *testing.T) {
	r := newRig(t, hall)
	report := r.reports["a"]
	report.Boot++
	r.reports["a"] = report
	r.as("a", events.Claim{Boot: report.Boot, Number: 1, Pose: report.Pose})
	if r.pass(1); r.Brief("a").Boot == report.Boot {
		t.Error("it takes the name while the first agent may still be alive")
	}
	if r.pass(1); r.Brief("a").Boot != report.Boot || r.Status().Skipped > 0 {
		t.Errorf("boot %d speaks for the robot, and %d events count as skipped", r.Brief("a").Boot, r.Status().Skipped)
	}
}
