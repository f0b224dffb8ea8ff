package figures

import (
	_ "embed"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

//go:embed hall.yaml
var hall []byte

// people is not in the paper. It asks what the game adds where no rule is at stake.
var people = experiment{name: "people", file: hall, vary: varyPeople}

// varyPeople sends people along the hall from either end, each of whom changes direction once,
// anywhere. In half of the runs they steer round the robot, and in the rest they ignore it.
func varyPeople(f *fleet.Fleet, random *rand.Rand) string {
	const count, seconds = 14, 45 // So many set off within so long.
	scenario, reacts := "people, heedless", random.IntN(2) == 0
	if reacts {
		scenario = "people, reacting"
	}
	size := *f.Site.Size
	for range count {
		from, to, y := 0.5, size.X-0.5, between(random, 1.8, size.Y-1.8)
		if random.IntN(2) == 0 {
			from, to = to, from
		}
		start, end := site.Point{X: from, Y: y}, site.Point{X: to, Y: y + between(random, -1, 1)}
		bend := start.Lerp(end, between(random, 0.2, 0.8)).Add(site.Point{Y: between(random, -0.6, 0.6)})
		speed, t := between(random, 0.9, 1.4), between(random, 0, seconds)
		turns := t + start.Dist(bend)/speed
		f.Simulation.Paths = append(f.Simulation.Paths, fleet.Path{Visitor: f.Visitors[0].Name, Reacts: reacts, Points: []fleet.Waypoint{
			{T: t, Point: start}, {T: turns, Point: bend}, {T: turns + bend.Dist(end)/speed, Point: end},
		}})
	}
	return scenario
}
