package sense

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// watch drives for some seconds, and calls back after each scan has gone into the surroundings.
func (r *rig) watch(around *Surroundings, c events.Command, seconds float64, each func()) {
	for until := r.Time() + seconds; r.Time() < until; r.Step() {
		if r.tick(c); r.Ticks%3 == 0 {
			pose, doubt := r.Best()
			around.Update(r.chart, View{Scan: r.scan(), Pose: pose, Doubt: doubt, HeadingDoubt: r.HeadingDoubt(), Complete: events.ScanRange, Now: int64(50*r.Ticks + 1)})
			each()
		}
	}
}

func TestObstaclesAreLearntAtTheirSizeAndForgottenOnceSeenGone(t *testing.T) {
	crate := box(3, 1.5, 3.4, 2.5)
	r := newRig(t, office, site.Pose{X: 2, Y: 2}, fleet.Simulation{Faults: []fleet.Fault{{For: 2, Block: &crate}}}, 0)
	var around Surroundings
	r.watch(&around, events.Command{}, 1.9, func() {})
	low, high := math.Inf(1), math.Inf(-1)
	for i, o := range around.Obstacles {
		if !o.Confirmed() || math.Abs(crate.Distance(o.At)) > 0.01 {
			t.Errorf("%+v is not on the crate", o)
		}
		low, high, around.Obstacles[i].Claimed = min(low, o.At.Y), max(high, o.At.Y), true
	}
	if high-low < 1-2*spacing {
		t.Errorf("a crate of 1 m spans %g to %g", low, high)
	}
	behind := r.scan()
	for i := range behind.Ranges {
		behind.Ranges[i] = -1
	}
	for now := range int64(20) {
		around.Update(r.chart, View{Scan: behind, Pose: r.robot.Pose, Now: 600_000 + now})
	}
	if around.Vanished {
		t.Error("it forgot what its lidar does not cover")
	}
	if r.watch(&around, events.Command{}, 1.5, func() {}); len(around.Obstacles) > 0 || !around.Vanished {
		t.Errorf("got %+v after the crate has gone", around.Obstacles)
	}
}

func TestSurroundingsSurviveACheckpoint(t *testing.T) {
	r := newRig(t, office, site.Pose{X: 3, Y: 1.2}, fleet.Simulation{Drift: nav2, Obstacles: []site.Rect{box(2.5, 2.2, 3.5, 3), box(0.5, 1, 0.9, 3)}}, 1)
	var around, restored Surroundings
	r.watch(&around, circling, 30, func() {})
	around.Obstacles[3].Claimed = true
	text, err := json.Marshal(around)
	if err == nil {
		err = json.Unmarshal(text, &restored)
	}
	if err != nil || !slices.Equal(restored.Obstacles, around.Obstacles) {
		t.Fatalf("got %v, %v", restored.Obstacles, err)
	}
	if packed, _ := around.Obstacles.MarshalText(); len(packed) > 14*len(around.Obstacles) {
		t.Errorf("%d obstacles take %d bytes", len(around.Obstacles), len(packed))
	}
	if restored.Obstacles.UnmarshalText([]byte("AAAA")) == nil {
		t.Error("half an obstacle was accepted")
	}
}

func TestALegThatHidesBetweenBeamsIsNotForgotten(t *testing.T) {
	r := newRig(t, office, site.Pose{X: 2, Y: 2}, fleet.Simulation{Obstacles: []site.Rect{box(1.48, 1.99, 1.5, 2.01)}}, 0)
	var around Surroundings
	r.watch(&around, events.Command{}, 1, func() {})
	r.watch(&around, events.Command{Speed: 0.3, Turn: 0.02}, 7, func() {})
	if !slices.ContainsFunc(around.Obstacles, Obstacle.Confirmed) {
		t.Error("it is forgotten")
	}
}

func TestWalkersAreTrackedAndFurnitureIsNot(t *testing.T) {
	furniture := []site.Rect{box(2.7, 2.4, 3.2, 2.9), box(4.8, 3, 4.85, 3.05), box(0.5, 1, 0.9, 3)}
	for seed := range uint64(5) {
		var around Surroundings
		newRig(t, office, site.Pose{X: 3, Y: 1.2}, fleet.Simulation{Drift: nav2, Obstacles: furniture}, seed).watch(&around, circling, 60, func() {
			if i := slices.IndexFunc(around.Movers.Tracks, func(m Mover) bool { return m.Travelled }); i >= 0 {
				t.Fatalf("seed %d: furniture moves: %+v", seed, around.Movers.Tracks[i])
			}
		})
	}
	for _, speed := range []float64{0.4, 1.2, 2.2} {
		walk := fleet.Path{Visitor: "guest", Points: []fleet.Waypoint{{T: 2, Point: site.Point{X: 0.5, Y: 2.5}}, {T: 2 + 4.5/speed, Point: site.Point{X: 5, Y: 2.5}}}}
		r := newRig(t, office, site.Pose{X: 2, Y: 1.2}, fleet.Simulation{Drift: nav2, Paths: []fleet.Path{walk}}, 1)
		var around Surroundings
		r.watch(&around, events.Command{Speed: 0.2}, 1.9+4.5/speed, func() {
			if r.Time() < 3.2 {
				return
			}
			tracks, truth := around.Movers.Tracks, r.Visitors[0]
			if len(tracks) != 1 || !tracks[0].Travelled || tracks[0].At.Dist(truth.At) > 0.08 || tracks[0].Velocity.Dist(truth.Velocity) > 0.2 {
				t.Fatalf("at %g s it sees %+v, for %+v", r.Time(), tracks, truth)
			}
		})
		if slices.ContainsFunc(around.Obstacles, Obstacle.Confirmed) {
			t.Errorf("at %g m/s a walker leaves obstacles behind", speed)
		}
	}
}

func TestWhoStands(t *testing.T) {
	for name, c := range map[string]struct {
		x      func(t float64) float64
		stands bool
	}{
		"still":   {func(float64) float64 { return 0 }, true},
		"swaying": {func(t float64) float64 { return 0.12 * math.Sin(3*t) }, true},
		"ambling": {func(t float64) float64 { return 0.18 * t }, false},
		"pacing":  {math.Sin, false},
	} {
		var around Surroundings
		for now := int64(0); now < 20_000; now += 50 {
			s := float64(now) / 1000
			p := Person{Name: "guest", At: site.Point{X: c.x(s)}, Velocity: site.Point{X: (c.x(s+0.01) - c.x(s)) / 0.01}, Radius: 0.25}
			if around.Watch([]Person{p}, site.Point{}, 5, 0.05, now); now > swayFor && around.Stands("guest", 0) != c.stands {
				t.Fatalf("%s: at %g s, standing is %t", name, s, !c.stands)
			}
		}
		if around.Watch(nil, site.Point{X: 20}, 5, 0.05, 600_000); around.Stands("guest", 0) != c.stands {
			t.Errorf("%s: out of hearing, standing is %t", name, !c.stands)
		}
		if around.Watch(nil, site.Point{X: 3}, 5, 0.05, 600_050); len(around.Spots) > 0 {
			t.Errorf("%s: remembered though known to have gone", name)
		}
	}
}
