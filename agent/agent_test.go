package agent_test

import (
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

// driving returns an agent at speed on a granted route, and a function for its next inputs.
func driving(t *testing.T) (*agent.Agent, func() events.Inputs) {
	file, err := fleetfile.Parse("test.yaml", []byte("version: 1\nsite: {size: [9, 2]}\nregions: {far: {circle: [8, 1, 0.3]}}\nrobots: {a: {start: [1, 1]}}"))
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
