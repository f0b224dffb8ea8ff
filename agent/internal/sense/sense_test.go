package sense

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

func floor(t *testing.T) *site.Site {
	east := site.Region{Name: "east", Shape: site.Shape{Rect: &site.Rect{Min: site.Point{X: 5}, Max: site.Point{X: 10, Y: 10}}}}
	s, err := site.New(site.Layout{Size: &site.Point{X: 10, Y: 10}, Regions: []site.Region{east}})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestNoiseOnABorderDoesNotChatter(t *testing.T) {
	s, random := floor(t), rand.New(rand.NewPCG(1, 1))
	var p Position
	for range 2000 {
		p.Update(s, Indoors, site.Pose{X: 5 + 0.02*random.NormFloat64(), Y: 5}, events.Command{}, 0.05)
	}
	if p.Crossings > 1 {
		t.Errorf("%d crossings while standing still", p.Crossings)
	}
	if p.Update(s, Indoors, site.Pose{X: 7, Y: 5}, events.Command{}, 0.05); p.Pose.X != 7 || !slices.Equal(p.In, []string{"east"}) {
		t.Errorf("after a jump it is at %v in %v", p.Pose, p.In)
	}
}

func TestObstaclesAreLearntAndForgotten(t *testing.T) {
	s, pose := floor(t), site.Pose{X: 2, Y: 5}
	clear, cluttered := events.Scan{Ranges: make([]int, 180)}, events.Scan{Ranges: make([]int, 180)}
	cluttered.Ranges[0], cluttered.Ranges[45], cluttered.Ranges[90] = 100, 100, 200 // a box, a robot, the wall
	robot := []Body{{At: site.Point{X: 2, Y: 6.2}, Radius: 0.3}}
	var around Surroundings
	for now := range int64(confirmed) {
		around.Update(s, cluttered, pose, robot, events.ScanRange, now+1)
	}
	if len(around.Obstacles) != 1 || around.Obstacles[0].At != (site.Point{X: 3, Y: 5}) || !around.Obstacles[0].Confirmed() {
		t.Fatalf("got %+v, want the box alone", around.Obstacles)
	}
	around.Obstacles[0].Claimed = true
	for now := range int64(confirmed) {
		around.Update(s, clear, pose, nil, events.ScanRange, now+10)
	}
	if len(around.Obstacles) > 0 || !around.Vanished {
		t.Errorf("got %+v after the box has gone", around)
	}
}

func TestOnlyAGapThatIsACellIsAPlaceBetweenTwoRegions(t *testing.T) {
	for gap, want := range map[float64]string{0: "[west] [east]", 0.04: "[west] [east]", 0.07: "[west] [east]", 0.2: "[west] [] [east]"} {
		s, err := site.New(site.Layout{Size: &site.Point{X: 10, Y: 10}, Regions: []site.Region{
			{Name: "west", Shape: site.Shape{Rect: &site.Rect{Max: site.Point{X: 5 - gap, Y: 10}}}},
			{Name: "east", Shape: site.Shape{Rect: &site.Rect{Min: site.Point{X: 5}, Max: site.Point{X: 10, Y: 10}}}},
		}})
		if err != nil {
			t.Fatal(err)
		}
		var p Position
		var story []string
		for x := 4.5; x < 5.5; x += 0.005 {
			p.Update(s, Indoors, site.Pose{X: x, Y: 5}, events.Command{Speed: 0.1}, 0.05)
			story = append(story, fmt.Sprint(p.In))
		}
		if got := strings.Join(slices.Compact(story), " "); got != want {
			t.Errorf("across %g m: %s, want %s", gap, got, want)
		}
	}
}

func TestARobotThatCutsACornerOfFourRegionsIsAlwaysInOne(t *testing.T) {
	var regions []site.Region
	for name, corner := range map[string]site.Point{"sw": {}, "se": {X: 5}, "nw": {Y: 5}, "ne": {X: 5, Y: 5}} {
		regions = append(regions, site.Region{Name: name, Shape: site.Shape{Rect: &site.Rect{Min: corner, Max: corner.Add(site.Point{X: 5, Y: 5})}}})
	}
	s, err := site.New(site.Layout{Size: &site.Point{X: 10, Y: 10}, Regions: regions})
	if err != nil {
		t.Fatal(err)
	}
	for _, aside := range []float64{-0.05, -0.02, 0.001, 0.02, 0.05} {
		var p Position
		for x := 4.7003; x < 5.3; x += 0.005 {
			if p.Update(s, Indoors, site.Pose{X: x, Y: x + aside}, events.Command{}, 0.05); len(p.In) != 1 {
				t.Fatalf("at %v it is in %v", p.Pose, p.In)
			}
		}
	}
}
