package safety

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// The driver floors it and steers at random, in the middle lane, with the right lane closed,
// a car alongside on the left, and one ahead that brakes as hard as it can.
func TestARecklessCarHitsNothing(t *testing.T) {
	road := site.Road{Lanes: 3, LaneWidth: 3.5, Length: 2000}
	floor, err := site.New(road.Layout())
	if err != nil {
		t.Fatal(err)
	}
	random, car := rand.New(rand.NewPCG(1, 2)), fleet.Config{}.Body(fleet.Car)
	for trial := range 200 {
		speed := 5 + 30*random.Float64()
		s := Scene{
			Profile: space.ProfileOf(car), Site: floor, Pose: site.Pose{X: road.Centre(2), Yaw: math.Pi / 2}, Last: events.Command{Speed: speed},
			Forbidden: floor.Barrier([]site.Area{{In: []string{"lane1"}}}),
		}
		ahead := Agent{At: site.Point{X: road.Centre(2), Y: 8 + speed}, Velocity: site.Point{Y: speed}}
		brakesAt, turn := random.IntN(200), 0.0
		for k := range 400 {
			if k%30 == 0 {
				turn = random.NormFloat64() * 0.1
			}
			s.Agents = []Agent{ahead, {At: site.Point{X: road.Centre(3), Y: s.Pose.Y}, Velocity: site.Point{Y: s.Last.Speed}}}
			s.Last, _ = FilterCar(s, events.Command{Speed: car.Speed, Turn: turn})
			s.Pose = track.Move(s.Pose, s.Last, tick)
			if k > brakesAt {
				ahead.Velocity.Y = max(0, ahead.Velocity.Y-car.Braking*tick)
			}
			ahead.At.Y += ahead.Velocity.Y * tick
			if s.Pose.X > 7 || s.Pose.X-s.halfWidth() < road.Centre(3)+car.Radius || ahead.At.Y-s.Pose.Y < car.Length {
				t.Fatalf("trial %d, tick %d: at %v doing %v, behind %v", trial, k, s.Pose, s.Last, ahead.At)
			}
		}
	}
}
