package fleet_test

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// stored is a Config as logs hold it. It must decode for ever.
const stored = `{"site":{"size":[6,4],"regions":[{"name":"bay","rect":[0,0,2,2],"exclusive":true}]},` +
	`"visitors":[{"name":"guest","radius":0.3,"speed":1}],` +
	`"signals":[{"name":"ask","by":"r1","from":["bay"]}],` +
	`"robots":[{"name":"r1","model":"turtlebot4","start":[1,1,0.5],"assume":[{"text":"G F !at(guest, bay)","line":7}],` +
	`"guarantee":[{"text":"G F ask"}],"strict":true,"dock":"bay"},{"name":"r2","model":"turtlebot4","start":[4,1,0]}],` +
	`"tuning":{"controller":"mpc","horizon":20,"threshold":0.25}}`

func config(t *testing.T) fleet.Config {
	t.Helper()
	c, err := fleet.Decode([]byte(stored))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTheStoredFormIsStable(t *testing.T) {
	if data, err := json.Marshal(config(t)); err != nil || string(data) != stored {
		t.Errorf("got %s, %v", data, err)
	}
	later, err := fleet.Decode([]byte(`{"roads":[],` + stored[1:]))
	if err != nil || !reflect.DeepEqual(later, config(t)) {
		t.Errorf("an unknown field gives %v, %v", later, err)
	}
	for _, bad := range []string{"", "null", "{}", stored[:40], strings.Replace(stored, `"size":[6,4],`, "", 1)} {
		if _, err := fleet.Decode([]byte(bad)); err == nil {
			t.Errorf("decoded %q", bad)
		}
	}
}

func TestLookup(t *testing.T) {
	c := config(t)
	r, isRobot := c.Robot("r2")
	v, isVisitor := c.Visitor("guest")
	s, isSignal := c.Signal("ask")
	if !isRobot || !isVisitor || !isSignal || r.Start.X != 4 || v.Radius != 0.3 || s.By != "r1" {
		t.Errorf("found %v, %v and %v", r, v, s)
	}
	if r, ok := c.Robot("guest"); ok {
		t.Errorf("found %v", r)
	}
}

// The faults that a fleet file can hold are tested in package fleetfile.
func TestFaultsThatOnlyProgramsMake(t *testing.T) {
	for want, spoil := range map[string]func(*fleet.Fleet){
		"robots":                func(f *fleet.Fleet) { f.Robots = nil },
		"robots.r1":             func(f *fleet.Fleet) { f.Robots[0], f.Robots[1] = f.Robots[1], f.Robots[0] },
		"signals.ask":           func(f *fleet.Fleet) { f.Signals = append(f.Signals, f.Signals[0]) },
		"robots.r2.model":       func(f *fleet.Fleet) { f.Robots[1].Model = "" },
		"robots.r2.start":       func(f *fleet.Fleet) { f.Robots[1].Start.X = math.NaN() },
		"robots.r2.start.2":     func(f *fleet.Fleet) { f.Robots[1].Start.Yaw = math.Inf(1) },
		"robots.r2.assume":      func(f *fleet.Fleet) { f.Robots[1].Assume = make([]fleet.Rule, 1001) },
		"robots.r2.guarantee.0": func(f *fleet.Fleet) { f.Robots[1].Guarantee = make([]fleet.Rule, 1) },
		"regions.bay":           func(f *fleet.Fleet) { f.Site.Regions[0].Rect = nil },
		"site":                  func(f *fleet.Fleet) { f.Site.Size, f.Site.Grid = nil, &site.Grid{Width: 9, Height: 9, Resolution: 1} },
		"tuning.threshold":      func(f *fleet.Fleet) { f.Tuning.Threshold = math.NaN() },
		"tuning.horizon":        func(f *fleet.Fleet) { f.Tuning.Horizon = math.MaxInt },
		"simulation.faults.0":   func(f *fleet.Fleet) { f.Simulation.Faults = []fleet.Fault{{For: 1}} },
	} {
		f := &fleet.Fleet{Config: config(t), Simulation: fleet.Simulation{Duration: 1}}
		spoil(f)
		err := f.Validate()
		if fault, ok := errors.AsType[*fleet.Error](err); !ok || strings.Join(fault.Key, ".") != want {
			t.Errorf("got %v, want a fault at %s", err, want)
		}
	}
}

// A wall covers a region, but for a strip of the given width on one side.
func TestARegionNeedsOnlyAStripOfFloor(t *testing.T) {
	c := config(t)
	rapid.Check(t, func(t *rapid.T) {
		x, y := rapid.Float64Range(1, 2).Draw(t, "x"), rapid.Float64Range(2, 3).Draw(t, "y")
		strip := rapid.SampledFrom([]float64{-0.2, 0, 0.03, 0.2}).Draw(t, "strip")
		wall := site.Rect{Min: site.Point{X: x, Y: y}, Max: site.Point{X: x + 3, Y: y + 0.5}}
		region := wall
		region.Max.X += strip
		c.Site.Walls, c.Site.Regions[0].Rect = []site.Rect{wall}, &region
		if err := c.Validate(); (err == nil) != (strip > 0) {
			t.Fatalf("got %v", err)
		}
	})
}

func TestValidName(t *testing.T) {
	for name, want := range map[string]bool{
		"r1": true, "7": true, "fork-lift_2": true, strings.Repeat("r", 32): true, strings.Repeat("r", 33): false,
		"": false, "R1": false, "-r": false, "a.b": false, "a b": false, "*": false, ">": false, "r1\n": false, "é": false,
		"self": false, "operator": false, "context": false, "broker": false,
	} {
		if fleet.ValidName(name) != want {
			t.Errorf("ValidName(%q) is not %v", name, want)
		}
	}
}

func TestPath(t *testing.T) {
	var path fleet.Path
	const text = `{"visitor":"guest","points":[[1,0,0],[3,4,0],[7,4,-2]]}`
	if err := json.Unmarshal([]byte(text), &path); err != nil {
		t.Fatal(err)
	}
	if data, err := json.Marshal(path); err != nil || string(data) != text {
		t.Errorf("got %s, %v", data, err)
	}
	for _, c := range []struct {
		points        int
		t             float64
		pos, velocity site.Point
		present       bool
	}{
		{points: 0, t: 1},
		{points: 1, t: 1, present: true},
		{points: 3, t: 0.99},
		{3, 1, site.Point{}, site.Point{X: 2}, true},
		{3, 2.5, site.Point{X: 3}, site.Point{X: 2}, true},
		{3, 3, site.Point{X: 4}, site.Point{Y: -0.5}, true},
		{3, 7, site.Point{X: 4, Y: -2}, site.Point{Y: -0.5}, true},
		{points: 3, t: 7.01},
		{points: 3, t: math.NaN()},
	} {
		pos, velocity, present := fleet.Path{Points: path.Points[:c.points]}.At(c.t)
		if pos != c.pos || velocity != c.velocity || present != c.present {
			t.Errorf("got %v, %v, %v for %+v", pos, velocity, present, c)
		}
	}
}
