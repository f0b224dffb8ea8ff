package agent_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

// newAgent returns the agent of robot a, in a hall with the agents of some YAML.
func newAgent(t *testing.T, agents string) *agent.Agent {
	file, err := fleetfile.Parse("test.yaml", []byte("version: 1\nsite: {size: [9, 2]}\nregions: {far: {circle: [8, 1, 0.3]}}\n"+agents))
	if err != nil {
		t.Fatal(err)
	}
	f, err := floor.New(file.Config)
	if err != nil {
		t.Fatal(err)
	}
	a, err := agent.New(f, "a", 1)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// driving returns an agent at speed on a granted route, and a function for its next inputs.
func driving(t *testing.T) (*agent.Agent, func() events.Inputs) {
	a := newAgent(t, "robots: {a: {start: [1, 1]}}")
	start, goal := site.Point{X: 1, Y: 1}, events.Goal{Area: site.Area{In: []string{"far"}}, At: site.Point{X: 8, Y: 1}}
	brief, now := events.Brief{Boot: 1, Transition: &events.Transition{Plan: events.Plan{Goal: &goal}}}, int64(0)
	next := func() events.Inputs {
		now += events.Period.Milliseconds()
		return events.Inputs{Time: now, Pose: site.Pose{X: 1, Y: 1}, Scan: &events.Scan{Ranges: make([]int, 180)}, Briefed: true, Brief: new(brief)}
	}
	claim := a.Tick(next()).Claim
	if claim == nil {
		t.Fatal("it claims no route")
	}
	if d := a.Tick(next()); d.Command != (events.Command{}) {
		t.Fatalf("it drives without a grant: %+v", d)
	}
	brief.Grant = &events.Grant{Claim: claim.Number, Path: []site.Point{start, goal.At}, Limit: 1.4, Arrives: true}
	var d events.Decision
	for range 10 {
		d = a.Tick(next())
	}
	if d.Command.Speed < 0.25 {
		t.Fatalf("it does not drive on its grant: %+v", d)
	}
	return a, next
}

func TestOnDoubtARobotStops(t *testing.T) {
	for _, c := range []struct {
		why   string
		ticks int // within which it must
		spoil func(*events.Inputs)
	}{
		{"bumper", 1, func(in *events.Inputs) { in.Fault = "bumper" }},
		{"operator", 1, func(in *events.Inputs) { in.Brief.Stopped = true }},
		{"another agent", 1, func(in *events.Inputs) { in.Brief.Boot = 2 }},
		{"no plan", 1, func(in *events.Inputs) { in.Brief.Transition = nil }},
		{"lidar", 13, func(in *events.Inputs) { in.Scan = nil }},
		{"context service", 21, func(in *events.Inputs) { in.Briefed, in.Brief = false, nil }},
	} {
		a, next := driving(t)
		var d events.Decision
		for range c.ticks {
			in := next()
			c.spoil(&in)
			d = a.Tick(in)
		}
		if d.Command != (events.Command{}) || d.Doing != events.Stopped || !strings.Contains(d.Why, c.why) {
			t.Errorf("%s: it is %s (%s) with %+v", c.why, d.Doing, d.Why, d.Command)
		}
		if d = a.Tick(next()); d.Command.Speed == 0 {
			t.Errorf("%s: it does not go on afterwards: %s", c.why, d.Why)
		}
	}
}

func TestAnAbsurdGrantIsNotFollowed(t *testing.T) {
	for name, spoil := range map[string]func(*events.Grant){
		"limit": func(g *events.Grant) { g.Limit = 1e300 },
		"from":  func(g *events.Grant) { g.From, g.Limit = 1e308, 1e308 },
		"path":  func(g *events.Grant) { g.Path = []site.Point{{X: 1, Y: 1}, {X: 1e308, Y: -1e308}} },
	} {
		a, next := driving(t)
		for range 40 {
			in := next()
			in.Brief.Grant = new(*in.Brief.Grant)
			spoil(in.Brief.Grant)
			if d := storable(t, a, in); d.Report != nil && d.Report.Along > 1.4 {
				t.Fatalf("%s: it reports %+v", name, d.Report)
			}
		}
	}
}

func TestBeliefsAndMemoryStayFinite(t *testing.T) {
	far := site.Area{In: []string{"far"}}
	for name, c := range map[string]struct {
		strict bool
		dwell  float64
		goal   site.Area
	}{
		"an endless stay":                {dwell: 1e308, goal: far},
		"a goal that the site lacks":     {goal: site.Area{In: []string{"nowhere"}}},
		"a visitor who has no top speed": {strict: true, goal: far},
	} {
		t.Run(name, func(t *testing.T) {
			a := newAgent(t, fmt.Sprintf("visitors: {cat: {radius: 0.1, speed: 0}}\nrobots: {a: {start: [1, 1], strict: %t}}", c.strict))
			transition := events.Transition{
				Dwell: c.dwell, Plan: events.Plan{Goal: &events.Goal{Area: c.goal, At: site.Point{X: 8, Y: 1}}},
				Intents: []events.Intent{{Moves: []events.Move{{Agent: "cat", Region: "far", Enters: true}}, Plan: events.Plan{Avoid: []site.Area{far}}}},
			}
			d := storable(t, a, events.Inputs{
				Time: 5000, Pose: site.Pose{X: 1, Y: 1}, Briefed: true, Brief: &events.Brief{Boot: 1, Transition: &transition},
				Others: []events.Other{{Name: "cat", At: site.Point{X: 8, Y: 1}}},
			})
			if len(d.Beliefs) != 1 || !d.Beliefs[0].Binding {
				t.Errorf("it believes %+v", d.Beliefs)
			}
		})
	}
}

// storable runs a tick, and checks that the log could keep its decision and the memory after it.
func storable(t *testing.T, a *agent.Agent, in events.Inputs) events.Decision {
	t.Helper()
	d := a.Tick(in)
	if _, err := json.Marshal(d); err != nil {
		t.Fatalf("the decision: %v", err)
	}
	if _, err := a.Checkpoint(); err != nil {
		t.Fatalf("the checkpoint: %v", err)
	}
	return d
}

func TestANewConfigurationLeavesARobotItsSpeed(t *testing.T) {
	earlier, next := driving(t)
	speed := earlier.Tick(next()).Command.Speed
	a := newAgent(t, "robots: {a: {start: [1, 1]}, b: {start: [5, 1]}}")
	a.Inherit(earlier)
	in := next()
	in.Scan = nil
	if d := a.Tick(in); d.Claim == nil || d.Claim.Pose.X <= 1 || d.Command.Speed <= 0 || d.Command.Speed >= speed {
		t.Errorf("from %g m/s it should brake, and claim from where it will stop: %+v, %+v", speed, d, d.Claim)
	}
}
