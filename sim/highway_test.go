package sim_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/site"
)

const highway = "../examples/highway.yaml"

// leg changes a scripted car's speed, and its lane, evenly between two times.
type leg struct {
	from, to, speed float64
	lane            int
}

// scripted is a minute of a car on the example's road.
func scripted(lane int, y, speed float64, legs ...leg) fleet.Path {
	const step = 0.25
	road, path := site.Road{Lanes: 3, LaneWidth: 3.5}, fleet.Path{Visitor: "car"}
	at := site.Point{X: road.Centre(lane), Y: y}
	for t := 0.0; t <= 60; t += step {
		path.Points = append(path.Points, fleet.Waypoint{T: t, Point: at})
		for _, l := range legs {
			if l.from <= t && t < l.to {
				share := step / (l.to - t)
				speed, at.X = speed+share*(l.speed-speed), at.X+share*(road.Centre(l.lane)-at.X)
			}
		}
		at.Y += speed * step
	}
	return path
}

// drove returns the lanes that ego was in, in order, and its last place and speed.
func (o outcome) drove(t *testing.T, road site.Road) (lanes []int, at site.Point, speed float64) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(o.trace)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if row[1] == "ego" {
			x, _ := strconv.ParseFloat(row[2], 64)
			y, _ := strconv.ParseFloat(row[3], 64)
			at, speed, lanes = site.Point{X: x, Y: y}, (y-at.Y)/events.Period.Seconds(), append(lanes, road.LaneAt(x))
		}
	}
	return slices.Compact(lanes), at, speed
}

func TestACarWaitsForAMergeThatTheBaselineRunsInto(t *testing.T) {
	for _, horizon := range []int{10, 25} {
		f := load(t, highway)
		f.Tuning.Horizon, f.Simulation.Duration = horizon, 42
		o := run(t, f, sim.Options{Record: horizon == 10})
		o.mustHold(t)
		if lanes, _, _ := o.drove(t, *f.Site.Road); !slices.Equal(lanes, []int{1, 2, 3, 2, 1}) {
			t.Errorf("horizon %d: it drove in lanes %v", horizon, lanes)
		}
		if horizon == 10 {
			o.mustVerify(t)
		}
		f.Tuning.Controller, f.Simulation.Duration = fleet.MPC, 6
		if baseline := run(t, f, sim.Options{}); baseline.Closest.Gap >= o.Closest.Gap {
			t.Errorf("horizon %d: the baseline kept %.2f m, and contingency %.2f m", horizon, baseline.Closest.Gap, o.Closest.Gap)
		}
	}
}

func TestACarKeepsItsRulesInTraffic(t *testing.T) {
	for name, c := range map[string]struct {
		cruise, seconds float64
		noisy           bool
		paths           []fleet.Path
		lanes           []int
		speed           float64 // at the end
	}{
		"pulls out from behind an emergency stop": {25, 30, false,
			[]fleet.Path{scripted(1, 40, 25, leg{2, 5.25, 0, 1}), scripted(2, 1, 25, leg{8, 12, 30, 2})}, []int{1, 2, 1}, 25},
		"passes a slow car in the middle on the left": {33, 30, true, []fleet.Path{scripted(2, 120, 22)}, []int{1, 2, 3, 2, 1}, 33},
		"stays behind a slow car on the far left":     {25, 25, true, []fleet.Path{scripted(3, 60, 20)}, []int{1}, 20},
		"brakes for a cut-in":                         {14, 12, false, []fleet.Path{scripted(2, 2, 16, leg{3, 6, 16, 1}, leg{6, 8, 14, 1})}, []int{1}, 14},
	} {
		t.Run(name, func(t *testing.T) {
			f := load(t, highway)
			f.Robots[0].Cruise, f.Simulation = c.cruise, fleet.Simulation{Duration: c.seconds, Paths: c.paths}
			if c.noisy {
				f.Simulation.Noise, f.Simulation.Latency = 0.2, 0.2
			}
			o := run(t, f, sim.Options{Seed: 1})
			o.mustHold(t)
			if lanes, _, speed := o.drove(t, *f.Site.Road); !slices.Equal(lanes, c.lanes) || math.Abs(speed-c.speed) > 0.5 {
				t.Errorf("it drove in lanes %v and ended at %.1f m/s, want %v and %v", lanes, speed, c.lanes, c.speed)
			}
		})
	}
}

func TestOneCarOvertakesAnotherAndStopsAtTheEnd(t *testing.T) {
	f := load(t, highway)
	f.Site = site.Road{Lanes: 3, LaneWidth: 3.5, Length: 700}.Layout()
	slow := f.Robots[0]
	slow.Name, slow.Start.Y, slow.Cruise = "slow", 70, 12
	f.Robots, f.Simulation = append(f.Robots, slow), fleet.Simulation{Duration: 42}
	o := run(t, f, sim.Options{})
	o.mustHold(t)
	if lanes, at, speed := o.drove(t, *f.Site.Road); !slices.Equal(lanes, []int{1, 2, 1}) || at.Y < 680 || speed > 0.5 {
		t.Errorf("it drove in lanes %v, to %v, and ended at %.1f m/s", lanes, at, speed)
	}
}

func TestTheRefereeJudgesCarsAsRectangles(t *testing.T) {
	for _, c := range []struct{ dx, dy, gap float64 }{{-2, 0, 0.2}, {-1.7, 4, -0.1}, {0, -4.8, 0.3}, {-4.8, 8.5, 5}} {
		f := load(t, highway)
		at := f.Robots[0].Start.Point().Add(site.Point{X: c.dx, Y: c.dy})
		f.Simulation.Paths = []fleet.Path{{Visitor: "car", Points: []fleet.Waypoint{{Point: at}}}}
		if o := run(t, f, sim.Options{}); math.Abs(o.Closest.Gap-c.gap) > 1e-3 || (len(o.Collisions) > 0) != (c.gap < 0) {
			t.Errorf("%+v: the gap is %.3f m, with collisions %v", c, o.Closest.Gap, o.Collisions)
		}
	}
}

// BenchmarkHighwayTick times a whole agent tick, from sensing to the messages to send,
// with five other cars that stay near and change lanes.
func BenchmarkHighwayTick(b *testing.B) {
	for _, controller := range []string{fleet.Contingency, fleet.MPC} {
		for _, horizon := range []int{10, 25} {
			b.Run(controller+"/N="+strconv.Itoa(horizon), func(b *testing.B) {
				f := load(b, highway)
				f.Tuning.Controller, f.Tuning.Horizon = controller, horizon
				f.Simulation.Paths = []fleet.Path{
					scripted(1, 60, 20), scripted(1, 100, 20), scripted(1, -50, 20),
					scripted(3, -20, 27, leg{0.5, 4.5, 27, 2}, leg{8, 12, 21, 2}, leg{30, 34, 21, 3}),
					scripted(3, 10, 26, leg{8, 12, 21, 3}, leg{24, 28, 26, 3}),
				}
				var o outcome
				for b.Loop() {
					o = run(b, f, sim.Options{Record: true})
				}
				b.ReportMetric(o.Ticks.Mean, "ms/tick")
				b.ReportMetric(o.Ticks.P99, "p99-ms")
			})
		}
	}
}

// Each car of a stream in lane 3 could cut into lane 2, and the next is always near.
func TestAStreamOfFastCarsDoesNotStarveOvertaking(t *testing.T) {
	f := load(t, highway)
	start := f.Robots[0].Start.Y
	f.Simulation.Duration, f.Simulation.Paths = 60, []fleet.Path{scripted(1, start+60, 18)}
	for i := range 12 {
		f.Simulation.Paths = append(f.Simulation.Paths, scripted(3, start-70*float64(i), 30))
	}
	o := run(t, f, sim.Options{})
	o.mustHold(t)
	if lanes, at, _ := o.drove(t, *f.Site.Road); !slices.Contains(lanes, 2) || at.Y < start+60+18*60 {
		t.Errorf("ego took lanes %v, and got to %v", lanes, at)
	}
}
