package travel_test

import (
	"math"
	"testing"

	"github.com/hedgefleet/hedge/context/internal/travel"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

func TestEstimatesAgreeWithTheRoadmap(t *testing.T) {
	file, err := fleetfile.Parse("test.yaml", []byte(`version: 1
site: {size: [14, 6], walls: [[4, 0, 4.2, 4.5], [8, 1.5, 8.2, 6]]}
regions: {goal: {circle: [13, 5, 0.3]}, door: {rect: [7.5, 0, 8.7, 1.5]}}
robots: {a: {start: [1, 1]}}`))
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := floor.New(file.Config)
	if err != nil {
		t.Fatal(err)
	}
	s := prepared.Space("a", "")
	goal, _ := s.Site.Region("goal")
	m := travel.New(s, nil)
	for n := roadmap.Node(0); int(n) < s.Roadmap.Len(); n += 211 {
		p := s.Roadmap.Point(n)
		got, _ := m.Drive(m.Locate(p), "goal")
		route, _ := s.Roadmap.Route(p, func(n roadmap.Node) bool { return goal.Contains(s.Roadmap.Point(n)) }, nil)
		want := 0.0
		for i := 1; i < len(route); i++ {
			want += s.DriveTime(route[i-1].Dist(route[i]))
		}
		if got < 0.95*want-1 || got > 1.12*want+2 {
			t.Errorf("from %v: %.1f s, and %.1f s over the roadmap", p, got, want)
		}
	}
	barred := travel.New(s, []site.Area{{In: []string{"door"}}})
	for from, reaches := range map[site.Point]bool{{X: 1, Y: 1}: false, {X: 8, Y: 0.7}: true} {
		if seconds, _ := barred.Drive(barred.Locate(from), "goal"); math.IsInf(seconds, 1) == reaches {
			t.Errorf("from %v, shunning the door: %g s", from, seconds)
		}
	}
}
