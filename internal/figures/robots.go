package figures

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/site"
)

var robots = experiment{name: "robots", file: examples.Paper, vary: varyRobots}

// Visit is a run of the robot experiment.
type Visit struct {
	Outcome
	Delay float64 `json:"delay"` // seconds from the visitor's leaving the goal until the robot is in it
}

// compareRobots draws the paper's region heat maps, beside the paths.
func compareRobots(ctx context.Context, save Save) ([]Visit, error) {
	var visits []Visit
	var runs []*run
	for _, controller := range controllers {
		r, err := robots.simulate(ctx, trial{controller: controller})
		if err != nil {
			return nil, err
		}
		visits, runs = append(visits, Visit{r.Outcome, r.delay()}), append(runs, r)
	}
	var maps, paths []*plot.Panel
	for _, r := range runs {
		regions, path := r.recording.Regions(), r.recording.Paths()
		regions.Heading, path.Heading = controllerTitles[r.Controller], controllerTitles[r.Controller]
		maps, paths = append(maps, regions), append(paths, path)
	}
	end := max(maps[0].X.Max, maps[1].X.Max, maps[2].X.Max)
	for _, m := range maps {
		m.X.Max = end
	}
	return visits, save.figure("robots", plot.Stack(plot.Grid(pageWidth, 375, 1, maps...), plot.Grid(pageWidth, 230, 3, paths...)))
}

func (r *run) delay() float64 {
	var goal site.Region
	for _, region := range r.fleet.Site.Regions {
		if region.Name == r.fleet.Simulation.Orders[0].Visit[0] {
			goal = region
		}
	}
	var left, outside float64
	for _, f := range r.frames {
		if len(f.visitors) > 0 && goal.Contains(f.visitors[0].At) {
			left = f.t
		}
		if !goal.Contains(f.pose.Point()) {
			outside = f.t
		}
	}
	return outside - left
}

// varyRobots starts rc anywhere in q5, and has ru walk from q2 into q1, pause and walk back.
// One time in five ru turns back short of q1, so that anticipating it is a mistake.
func varyRobots(f *fleet.Fleet, random *rand.Rand) string {
	const border = 3 // the x at which q2 meets q1
	f.Robots[0].Start = site.Pose{X: between(random, 3.3, 4.7), Y: between(random, 0.3, 2.2), Yaw: between(random, -math.Pi, math.Pi)}
	place := func(low, high float64) site.Point {
		return site.Point{X: between(random, low, high), Y: between(random, 3.6, 4.7)}
	}
	scenario, start, turn, end := "robots", place(0.3, 1.5), place(border+0.6, border+1.6), place(0.3, 1.5)
	if random.IntN(5) == 0 {
		scenario, turn = "robots, ru turns back", place(border-0.6, border-0.1)
	}
	speed, pause := between(random, 0.14, 0.2), between(random, 0.1, 4)
	there := start.Dist(turn) / speed
	f.Simulation.Duration = 90
	f.Simulation.Paths[0].Points = []fleet.Waypoint{
		{Point: start}, {T: there, Point: turn}, {T: there + pause, Point: turn}, {T: there + pause + turn.Dist(end)/speed, Point: end},
	}
	return scenario
}
