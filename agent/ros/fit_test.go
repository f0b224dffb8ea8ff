package ros

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgefleet/hedge/site"
)

func floorOf(t *testing.T, size site.Point, walls ...site.Rect) *site.Site {
	floor, err := site.New(site.Layout{Size: &size, Walls: walls})
	if err != nil {
		t.Fatal(err)
	}
	return floor
}

// sweepAt is what a lidar sees from a pose, with somebody standing across a sixth of its view.
func sweepAt(floor *site.Site, pose site.Pose) (echoes []site.Point) {
	for degrees := range 360 {
		angle := float64(degrees) * math.Pi / 180
		metres := floor.Cast(pose.Point(), site.Polar(1, pose.Yaw+angle), 12)
		if degrees < 60 {
			metres = min(metres, 0.5)
		}
		if metres < 12 {
			echoes = append(echoes, site.Polar(metres, angle))
		}
	}
	return echoes
}

func TestAGuessIsMendedIfNearAndRefusedIfFar(t *testing.T) {
	floor := floorOf(t, site.Point{X: 9, Y: 6}, site.Rect{Min: site.Point{X: 4}, Max: site.Point{X: 4.2, Y: 3.5}}, site.Rect{Min: site.Point{X: 7, Y: 4}, Max: site.Point{X: 9, Y: 6}})
	random := rand.New(rand.NewPCG(1, 2))
	near := func(size float64) float64 { return size * (2*random.Float64() - 1) }
	for range 8 {
		truth := site.Pose{X: 2 + near(1), Y: 3 + near(2), Yaw: near(math.Pi)}
		echoes := sweepAt(floor, truth)
		got := bestFit(floor, echoes, site.Pose{X: truth.X + near(0.6), Y: truth.Y + near(0.6), Yaw: truth.Yaw + near(0.4)}, 0.8)
		if got.Point().Dist(truth.Point()) > 0.04 || math.Abs(site.Wrap(got.Yaw-truth.Yaw)) > 0.02 || !fitAt(floor, echoes, got).good() {
			t.Errorf("found %+v for %+v, with %+v", got, truth, fitAt(floor, echoes, got))
		}
		if got := bestFit(floor, echoes, site.Pose{X: 6 + near(0.5), Y: 2 + near(1), Yaw: truth.Yaw}, 0.8); fitAt(floor, echoes, got).good() {
			t.Errorf("took %+v for %+v, with %+v", got, truth, fitAt(floor, echoes, got))
		}
	}
}

func TestAlongACorridorTheGuessStands(t *testing.T) {
	floor := floorOf(t, site.Point{X: 40, Y: 2})
	got := bestFit(floor, sweepAt(floor, site.Pose{X: 20, Y: 1.2}), site.Pose{X: 20.1, Y: 0.9, Yaw: 0.1}, 0.8)
	if got.Point().Dist(site.Point{X: 20.1, Y: 1.2}) > 0.03 {
		t.Errorf("got %+v", got)
	}
}
