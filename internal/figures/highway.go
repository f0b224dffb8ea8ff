package figures

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

var highway = experiment{name: "highway", file: examples.Highway, vary: varyHighway, arrived: overtook}

// The other cars, in the order of their paths.
const slowCar, fastCar = 0, 1

// opening is the seconds in which the fast car merges and passes.
const opening = 8

// Evasion is a run of the highway experiment.
type Evasion struct {
	Outcome
	Horizon int     `json:"horizon"`
	Swerve  float64 `json:"swerve"`  // metres that ego pulled out before the fast car was past
	Slowest float64 `json:"slowest"` // m/s, in the first seconds
}

// overtook reports whether ego is back in the right lane, ahead of every other car.
func overtook(f *fleet.Fleet, now frame) bool {
	return f.Site.Road.LaneAt(now.pose.X) == 1 && leads(f, now)
}

func leads(f *fleet.Fleet, now frame) bool {
	length := f.Body(fleet.Car).Length
	return len(now.visitors) > 0 && !slices.ContainsFunc(now.visitors, func(v world.Visitor) bool { return v.At.Y > now.pose.Y-length })
}

func fastCarIsPast(f *fleet.Fleet, now frame) bool {
	return now.visitors[fastCar].At.Y > now.pose.Y+f.Body(fleet.Car).Length
}

// varyHighway moves each other car along the road and changes its speed, and when and how
// briskly it changes lane. Those draws are centred on the file. One time in five the merge
// comes later still, when ego may be on its way into lane 2.
func varyHighway(f *fleet.Fleet, random *rand.Rand) string {
	const duration, step = 90, 0.25 // seconds
	f.Robots[0].Cruise += between(random, -1, 1)
	f.Simulation.Duration = duration
	scenario, earliest, latest := "highway", -0.5, 0.5
	if random.IntN(5) == 0 {
		scenario, earliest, latest = "highway, late merge", 0.5, 2
	}
	for i, path := range f.Simulation.Paths {
		ahead, faster := between(random, -15, 15), between(random, -2, 2)
		later, brisker := between(random, earliest, latest), between(random, 0.75, 1.25)
		var points []fleet.Waypoint
		for t := 0.0; t <= duration; t += step {
			at := site.Point{X: extend(path, max(0, (t-later)*brisker)).X, Y: extend(path, t).Y + ahead + faster*t}
			points = append(points, fleet.Waypoint{T: t, Point: at})
		}
		f.Simulation.Paths[i].Points = points
	}
	return scenario
}

// extend follows a path, and beyond its end carries on.
func extend(path fleet.Path, t float64) site.Point {
	known := min(t, path.Points[len(path.Points)-1].T)
	at, velocity, _ := path.At(known)
	return at.Add(velocity.Scale(t - known))
}

// compareHorizons draws the opening under each controller, at a short and a long horizon.
func compareHorizons(ctx context.Context, save Save) ([]Evasion, error) {
	var evasions []Evasion
	var panels []*plot.Panel
	swerves := plot.NewChart("How far ego pulls out", "time (s)", "m", site.Rect{Min: site.Point{Y: -0.5}, Max: site.Point{X: opening, Y: 3.5}})
	speeds := plot.NewChart("Its speed", "time (s)", "m/s", site.Rect{Min: site.Point{Y: 10}, Max: site.Point{X: opening, Y: 30}})
	for i, controller := range controllers {
		for j, horizon := range []int{10, 25} {
			r, err := highway.simulate(ctx, trial{controller: controller, horizon: horizon})
			if err != nil {
				return nil, err
			}
			name, pen := fmt.Sprintf("%s, N = %d", controllerTitles[controller], horizon), plot.Pen{Colour: 3 + i, Dashed: j == 0}
			evasions, panels = append(evasions, r.evasion()), append(panels, r.drawOpening(name))
			swerves.Line(name, pen, r.opening(func(f frame) site.Point { return site.Point{X: f.t, Y: r.pulledOut(f)} })...)
			speeds.Line(name, pen, r.opening(func(f frame) site.Point { return site.Point{X: f.t, Y: f.speed} })...)
		}
	}
	return evasions, save.figure("horizons", plot.Stack(plot.Grid(pageWidth, 450, 2, panels...), plot.Grid(pageWidth, 190, 2, swerves.Panel, speeds.Panel)))
}

func (r *run) pulledOut(f frame) float64 { return r.frames[0].pose.X - f.pose.X }

// opening makes a point of each of the first frames.
func (r *run) opening(point func(frame) site.Point) []site.Point {
	var points []site.Point
	for _, f := range r.frames {
		if f.t <= opening {
			points = append(points, point(f))
		}
	}
	return points
}

func (r *run) evasion() Evasion {
	e := Evasion{Outcome: r.Outcome, Horizon: r.fleet.Tuning.Horizon, Slowest: r.frames[0].speed}
	for _, f := range r.frames {
		if f.t > opening {
			break
		}
		if e.Slowest = min(e.Slowest, f.speed); !fastCarIsPast(r.fleet, f) {
			e.Swerve = max(e.Swerve, r.pulledOut(f))
		}
	}
	return e
}
