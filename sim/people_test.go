package sim_test

import (
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/sim"
)

func (o outcome) mustBeUntouched(t *testing.T) {
	t.Helper()
	if o.mustHold(t); len(o.Touches) > 0 {
		t.Fatalf("touches: %+v", o.Touches)
	}
}

const headOn = `
version: 1
site: {size: [14, 1.7]}
regions: {end: {circle: [4.5, 0.85, 0.3]}}
visitors: {nurse: {radius: 0.25, speed: 1.5}}
robots: {bot: {start: [1.5, 0.85]}}
simulation:
  duration: 40
  orders: [{robot: bot, visit: end}]
  paths: [{visitor: nurse, points: [[0, 12, 0.7], [9.5, 0.5, 0.7]]}]
`

func TestTheGamePassesSomeoneWhomTrackingMeets(t *testing.T) {
	f := parse(t, headOn)
	game := run(t, f, sim.Options{Record: true})
	game.mustBeUntouched(t)
	game.mustVerify(t)

	f.Tuning.Controller = fleet.Track
	tracking := run(t, f, sim.Options{})
	if len(tracking.Touches) != 1 || tracking.Touches[0].Moving() != "nurse was moving" || tracking.Solves.Count > 0 {
		t.Errorf("tracking had touches %+v and %d solves", tracking.Touches, tracking.Solves.Count)
	}

	f.Simulation.Paths[0].Reacts = true
	run(t, f, sim.Options{}).mustBeUntouched(t)
}

// The way to the store at first leads away from it, and its door is out of sight.
const store = `
version: 1
site: {size: [12, 7], walls: [[0, 2.2, 10, 2.3], [0, 4.4, 1.5, 4.5], [2.5, 4.4, 12, 4.5], [4, 4.4, 4.1, 7]]}
regions:
  store: {rect: [0, 4.5, 4, 7]}
  shelf: {circle: [2.6, 5.6, 0.3]}
visitors: {porter: {radius: 0.25, speed: 1.3}}
robots:
  bot:
    start: [2.6, 5.6, 0]
    assume: ["G F !at(porter, store)"]
    guarantee: ["G !(at(self, store) & at(porter, store))"]
simulation:
  duration: 90
  orders: [{robot: bot, visit: shelf, dwell: 20}]
  paths:
    - {visitor: porter, points: [[0, 3, 1.1], [7, 11, 1.1], [9, 11, 3.3], [17, 2, 3.3], [19.5, 2, 6], [22, 2, 3.3], [27, 8, 3.3]]}
`

func TestARobotStaysUntilItsWayOutIsAboutToClose(t *testing.T) {
	o := run(t, parse(t, store), sim.Options{})
	o.mustBeUntouched(t)
	i := slices.IndexFunc(o.facts, func(e events.Event) bool {
		claim, ok := e.Data.(events.Claim)
		return ok && len(claim.Urgent) > 1
	})
	if i < 0 {
		t.Fatal("it left without telling traffic")
	}
	if left := o.facts[i].Time.Unix(); left < 3 {
		t.Errorf("it left at %d s, though the porter comes at 18 s", left)
	}
	claim := o.facts[i].Data.(events.Claim)
	if !slices.ContainsFunc(o.facts[i:], func(e events.Event) bool {
		grant, ok := e.Data.(events.Grant)
		return ok && grant.Claim == claim.Number && grant.Limit > 1 && grant.Path[len(grant.Path)-1] == claim.Urgent[len(claim.Urgent)-1]
	}) {
		t.Error("its way out was not granted")
	}
}

func TestARobotCutOffFromTheServiceStillGetsOut(t *testing.T) {
	f := parse(t, store)
	f.Simulation.Faults = []fleet.Fault{{At: 2, For: 20, Kill: fleet.Context}}
	run(t, f, sim.Options{}).mustBeUntouched(t)
}

func TestAnIdleRobotMakesWayForAFlight(t *testing.T) {
	o := run(t, parse(t, `
version: 1
site: {size: [7, 3], walls: [[3, 0, 4.5, 1.15], [3, 1.85, 4.5, 3]]}
regions: {oven: {rect: [4.5, 0, 7, 3]}}
signals: {hot: {by: operator}}
robots:
  in: {start: [5.2, 1.5, 3.14], assume: ["G F !hot"], guarantee: ["G (hot -> !at(self, oven))"]}
  idle: {start: [3.9, 1.5, 3.14]}
simulation: {duration: 20, signals: [{at: 1, set: hot}]}
`), sim.Options{})
	if len(o.Collisions) > 0 || len(o.Broken) != 1 || !o.Broken[0].Over || o.Broken[0].Seconds > 6 {
		t.Errorf("collisions %+v, broken %+v", o.Collisions, o.Broken)
	}
}

// A cart shows only late which of two gates it takes, and the robot must take the other.
func TestKeepingTwoWaysOpenBeatsCommitting(t *testing.T) {
	f := parse(t, `
version: 1
site: {size: [12, 8], walls: [[5, 0, 6.5, 1], [5, 2, 6.5, 6], [5, 7, 6.5, 8]]}
regions: {low: {rect: [5, 1, 6.5, 2]}, high: {rect: [5, 6, 6.5, 7]}, bay: {circle: [8, 4, 0.3]}}
visitors: {cart: {radius: 0.25, speed: 0.4}}
robots:
  bot:
    start: [0.6, 4]
    assume: ["G F !at(cart, low)", "G F !at(cart, high)"]
    guarantee: ["G !(at(self, low) & at(cart, low))", "G !(at(self, high) & at(cart, high))"]
simulation:
  duration: 60
  orders: [{robot: bot, visit: bay}]
  paths: [{visitor: cart, points: [[0, 11.5, 4], [10, 8.3, 4], [18, 7.2, 6.5], [27, 4.2, 6.5]]}]
`)
	took := map[string]float64{}
	for _, controller := range []string{fleet.Contingency, fleet.Track} {
		for _, y := range []float64{1.5, 6.5} {
			points := f.Simulation.Paths[0].Points
			f.Tuning.Controller, points[2].Y, points[3].Y = controller, y, y
			o := run(t, f, sim.Options{})
			o.mustBeUntouched(t)
			took[controller] += o.Orders[0].Ended
		}
	}
	if took[fleet.Contingency] >= took[fleet.Track] {
		t.Errorf("the two trips took %v s", took)
	}
}
