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

// move gives a robot a tick's measured pose, which it takes as it is.
func (p *Position) move(s *site.Site, measured site.Pose, moved events.Command) {
	p.Smooth(Indoors, measured, moved, 0.05)
	p.Place(s, Indoors, p.Said, 0)
}

func TestNoiseOnABorderDoesNotChatter(t *testing.T) {
	s, random := floor(t), rand.New(rand.NewPCG(1, 1))
	var p Position
	for range 2000 {
		p.move(s, site.Pose{X: 5 + 0.02*random.NormFloat64(), Y: 5}, events.Command{})
	}
	if p.Crossings > 1 {
		t.Errorf("%d crossings while standing still", p.Crossings)
	}
	if p.move(s, site.Pose{X: 7, Y: 5}, events.Command{}); p.Pose.X != 7 || !slices.Equal(p.In, []string{"east"}) {
		t.Errorf("after a jump it is at %v in %v", p.Pose, p.In)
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
			p.move(s, site.Pose{X: x, Y: 5}, events.Command{Speed: 0.1})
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
			if p.move(s, site.Pose{X: x, Y: x + aside}, events.Command{}); len(p.In) != 1 {
				t.Fatalf("at %v it is in %v", p.Pose, p.In)
			}
		}
	}
}
