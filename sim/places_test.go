package sim_test

import (
	"math"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/site"
)

// A quick tug and a TurtleBot4 work a loop whose south side is one-way. The west end is
// slow, the bench asks for a heading, and a spill narrows the north side.
const loop = `
version: 1
site: {size: [14, 7], walls: [[4, 2, 10, 4]]}
models: {tug: {radius: 0.35, speed: 1.6, turn: 1.8, acceleration: 0.9}}
regions:
  south: {rect: [4, 0, 10, 2], direction: 3.1416}
  foyer: {rect: [0, 0, 3, 7], speed: 0.45}
  spill: {circle: [7, 4.8, 0.6], no_go: true}
  bench: {circle: [12.5, 1, 0.2], heading: -2}
  desk: {circle: [1, 1, 0.3]}
robots: {tug: {start: [2, 1, 0], model: tug}, small: {start: [11, 5.5, 3]}}
simulation:
  duration: 100
  orders: [{robot: tug, visit: [bench, desk], dwell: 2}, {robot: small, visit: foyer}]
`

func TestRobotsOfTwoModelsKeepToWhatPlacesAsk(t *testing.T) {
	s := start(t, parse(t, loop), sim.Options{})
	region := func(name string) site.Region {
		r, _ := s.World().Site.Region(name)
		return r
	}
	var fastest, faced, inSouth float64
	for !s.Over() {
		step(t, s)
		for _, r := range s.World().Robots {
			at, speed := r.Pose.Point(), r.Moving.Speed
			fastest = max(fastest, speed)
			switch {
			case region("foyer").Contains(at) && speed > 0.46:
				t.Fatalf("%s does %.2f m/s in the foyer", r.Name, speed)
			case region("south").Contains(at) && speed*math.Cos(r.Pose.Yaw) > 0.02:
				t.Fatalf("%s drives east at %v", r.Name, at)
			case region("spill").Distance(at) < r.Body.Radius:
				t.Fatalf("%s is in the spill at %v", r.Name, at)
			case region("south").Contains(at):
				inSouth += events.Period.Seconds()
			case region("bench").Contains(at) && math.Abs(site.Wrap(r.Pose.Yaw+2)) < 0.15:
				faced += events.Period.Seconds()
			}
		}
	}
	outcome{Result: s.Result()}.mustHold(t)
	if fastest < 1.5 || faced < 2 || inSouth == 0 {
		t.Errorf("the tug reached %.2f m/s, faced the bench for %.1f s and spent %.1f s on the short way back", fastest, faced, inSouth)
	}
}
