package walk_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgefleet/hedge/internal/walk"
	"github.com/hedgefleet/hedge/site"
)

func TestAWayGoesRoundAWallAndThroughItsDoor(t *testing.T) {
	room := site.Rect{Min: site.Point{Y: 3.1}, Max: site.Point{X: 10, Y: 6}}
	s, err := site.New(site.Layout{
		Size: &site.Point{X: 10, Y: 6}, Regions: []site.Region{{Name: "room", Shape: site.Shape{Rect: &room}}},
		Walls: []site.Rect{{Min: site.Point{Y: 3}, Max: site.Point{X: 8, Y: 3.1}}, {Min: site.Point{X: 9, Y: 3}, Max: site.Point{X: 10, Y: 3.1}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	ways := walk.New(s)
	for inside, from := range map[bool]site.Point{true: {X: 1, Y: 2.5}, false: {X: 1, Y: 3.6}} {
		w := walk.Walk{Path: ways.To(walk.Goal{Region: "room", Inside: inside}, from), Speed: 1}
		if length := w.Length() + 0.01; length < 7 || length > 7.8 || room.Contains(w.At(length)) != inside {
			t.Errorf("from %v the way is %v", from, w.Path)
		}
		for seconds := 0.0; seconds < w.Length(); seconds += 0.05 {
			if s.Clearance(w.At(seconds)) < 0.15 {
				t.Fatalf("from %v the way grazes a wall at %v", from, w.At(seconds))
			}
		}
	}
	if way := ways.To(walk.Goal{Region: "nowhere", Inside: true}, site.Point{X: 1, Y: 1}); way != nil {
		t.Errorf("there is a way to nowhere: %v", way)
	}
}

func TestReachesAgreesWithWalking(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	point := func() site.Point { return site.Point{X: 5 * random.Float64(), Y: 5 * random.Float64()} }
	for range 300 {
		w, p, want := walk.Walk{Path: []site.Point{point(), point(), point()}, Speed: 1.3}, point(), math.Inf(1)
		for seconds := w.Length() / w.Speed; seconds > -0.002; seconds -= 0.002 {
			if w.At(max(seconds, 0)).Dist(p) < 1 {
				want = seconds
			}
		}
		if got := w.Reaches(p, 1); got != want && !(math.Abs(got-want) < 0.01) {
			t.Errorf("%v reaches %v after %g s, want %g", w.Path, p, got, want)
		}
	}
}
