package track_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgefleet/hedge/agent/internal/safety"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// anyBody draws a model from all that a fleet may declare, or the TurtleBot4.
func anyBody(random *rand.Rand) fleet.Body {
	if random.IntN(4) == 0 {
		return fleet.Config{}.Body(fleet.TurtleBot4)
	}
	between := func(least, most float64) float64 { return least * math.Pow(most/least, random.Float64()) }
	m := fleet.Model{Radius: between(0.1, 1), Speed: between(0.2, 2), Turn: between(0.3, 5)}
	m.Acceleration = between(max(0.1, m.Speed*m.Speed/10), 4)
	return m.Body()
}

// Two robots' routes are a margin apart, so each may stray by half of that. The filter
// stands in for wheels that cannot change speed at once.
func TestPursuitStaysOnAnyRouteAndStopsAtItsLimit(t *testing.T) {
	floor, err := site.New(site.Layout{Size: &site.Point{X: 100, Y: 100}})
	if err != nil {
		t.Fatal(err)
	}
	random, tick := rand.New(rand.NewPCG(1, 1)), events.Period.Seconds()
	for range 600 {
		path, heading := []site.Point{{X: 50, Y: 50}}, 0.0
		for range 5 {
			heading += []float64{math.Pi, random.NormFloat64(), random.NormFloat64() / 4}[random.IntN(3)]
			path = append(path, path[len(path)-1].Add(site.Polar(0.1+6*math.Pow(random.Float64(), 2), heading)))
		}
		s := safety.Scene{Profile: space.ProfileOf(anyBody(random)), Site: floor, Pose: site.Pose{X: 50, Y: 50, Yaw: 6 * random.Float64()}}
		way := track.Whole(path)
		way.Limit -= 0.08
		for step := 0; way.Left() > 0 || s.Last.Speed > 0; step++ {
			s.Last, _ = safety.Filter(s, way.Pursue(s.Pose, &s.Profile, tick))
			s.Pose = track.Move(s.Pose, s.Last, tick)
			way.Advance(s.Pose.Point())
			if off := s.Pose.Point().Dist(way.Point(way.Along)); off > s.Robot.Route/2 || step > 20000 {
				t.Errorf("%+v on %.2f: step %d is %.3f m off, %.3f m along", s.Body, path, step, off, way.Along)
				break
			}
		}
	}
}
