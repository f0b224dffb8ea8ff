package track

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// Traffic leaves 15 cm between two robots' routes, so each may stray by half of that.
func TestPursuitStaysOnAnyRouteAndStopsAtItsLimit(t *testing.T) {
	body, random := new(space.ProfileOf(fleet.Config{}.Body(fleet.TurtleBot4))), rand.New(rand.NewPCG(1, 1))
	for range 200 {
		path, heading := []site.Point{{}}, 0.0
		for range 5 {
			heading += []float64{math.Pi, random.NormFloat64(), random.NormFloat64()}[random.IntN(3)]
			path = append(path, path[len(path)-1].Add(site.Polar(0.1+random.Float64(), heading)))
		}
		way, pose := Whole(path), site.Pose{Yaw: 6 * random.Float64()}
		way.Limit -= 0.08
		for step := 0; way.Left() > 0; step++ {
			pose = Move(pose, way.Pursue(pose, body, 0.05), 0.05)
			way.Advance(pose.Point())
			if off := pose.Point().Dist(way.Point(way.Along)); off > 0.075 || way.Along > way.Limit || step > 2000 {
				t.Fatalf("on %v: step %d is %.3f m off, %.3f m along", path, step, off, way.Along)
			}
		}
	}
}
