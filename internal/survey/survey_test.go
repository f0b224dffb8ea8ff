package survey

import (
	"errors"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

func spaceOf(t *testing.T, radius float64, layout site.Layout) *space.Space {
	t.Helper()
	s, err := site.New(layout)
	if err != nil {
		t.Fatal(err)
	}
	body := fleet.Config{}.Body(fleet.TurtleBot4)
	body.Radius = radius
	return space.New(space.ProfileOf(body), "", s)
}

func rect(x0, y0, x1, y1 float64) site.Rect {
	return site.Rect{Min: site.Point{X: x0, Y: y0}, Max: site.Point{X: x1, Y: y1}}
}

// Two rooms are joined by a passage that is 0.7 m wide and 2 m long.
var rooms = site.Layout{Size: &site.Point{X: 10, Y: 4}, Walls: []site.Rect{rect(5, 0, 7, 1.6), rect(5, 2.3, 7, 4)}}

func TestCoverDependsOnTheBodyAndItsStart(t *testing.T) {
	for _, c := range []struct {
		radius float64
		starts []site.Point
		want   []site.Cell // The left room, the passage, the right room and a wall.
	}{
		{0.2, nil, []site.Cell{Open, Open, Open, Open}},
		{0.4, nil, []site.Cell{Open, Narrow, CutOff, Open}},
		{0.4, []site.Point{{X: 9, Y: 2}}, []site.Cell{CutOff, Narrow, Open, Open}},
	} {
		g := Cover(spaceOf(t, c.radius, rooms), c.starts)
		if got := []site.Cell{g.At(20, 20), g.At(60, 20), g.At(85, 20), g.At(60, 5)}; !slices.Equal(got, c.want) {
			t.Errorf("radius %g from %v: got %v, want %v", c.radius, c.starts, got, c.want)
		}
	}
}

func TestCoverMarksANarrowDoorInAThinWall(t *testing.T) {
	g := Cover(spaceOf(t, 0.4, site.Layout{Size: rooms.Size, Walls: []site.Rect{rect(6, 0, 6.05, 1.6), rect(6, 2.3, 6.05, 4)}}), nil)
	if got := []site.Cell{g.At(60, 19), g.At(59, 8), g.At(61, 8)}; !slices.Equal(got, []site.Cell{Narrow, Open, CutOff}) {
		t.Errorf("the door and the two sides of the wall are %v", got)
	}
}

func TestSuggestStaysInsideTheBuilding(t *testing.T) {
	// The free space round the building is larger than its inside.
	inside := rect(3, 3, 9, 9)
	s := spaceOf(t, 0.2, site.Layout{
		Grid:  &site.Grid{Width: 12, Height: 12, Resolution: 1, Cells: make([]site.Cell, 144)},
		Walls: []site.Rect{rect(2.9, 2.9, 9.1, 3), rect(2.9, 9, 9.1, 9.1), rect(2.9, 3, 3, 9), rect(9, 3, 9.1, 9)},
	})
	places, err := Suggest(fleet.Config{}, s)
	if err != nil || len(places.Robots) != mostRobots || len(places.Stations) != mostStations {
		t.Fatal(places, err)
	}
	all := slices.Concat(places.Robots, places.Stations)
	for i, p := range all {
		if !inside.Contains(p) || slices.ContainsFunc(all[:i], func(q site.Point) bool { return p.Dist(q) < 1 }) {
			t.Errorf("%v is outside, or crowded, among %v", p, all)
		}
	}
	if _, err := Suggest(fleet.Config{}, spaceOf(t, 0.2, site.Layout{Size: &site.Point{X: 0.8, Y: 0.8}})); !errors.Is(err, ErrNoRoom) {
		t.Errorf("a cupboard gives %v", err)
	}
}
