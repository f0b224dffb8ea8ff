package roadmap

import (
	"math"
	"testing"

	"github.com/hedgefleet/hedge/site"
)

func striped(t *testing.T) *Roadmap {
	stripe := site.Region{Name: "stripe", Shape: site.Shape{Rect: &site.Rect{Min: site.Point{X: 2}, Max: site.Point{X: 3, Y: 2}}}}
	s, err := site.New(site.Layout{Size: &site.Point{X: 5, Y: 2}, Regions: []site.Region{stripe}})
	if err != nil {
		t.Fatal(err)
	}
	return New(s, Fit{Radius: 0.17, WallMargin: 0.03, AreaMargin: 0.08})
}

func TestTerrainIsShutAheadAndOnlyDearWhereTheRobotIs(t *testing.T) {
	m, avoid := striped(t), []site.Area{{In: []string{"stripe"}}}
	west, middle, box := site.Point{X: 1, Y: 1}, site.Point{X: 2.5, Y: 1}, site.Point{X: 4, Y: 1}
	outside, inside := m.Terrain(west, avoid, nil, []site.Point{box}), m.Terrain(middle, avoid, nil, nil)
	if outside.CostAt(west) != 1 || !math.IsInf(outside.CostAt(middle), 1) || !math.IsInf(outside.Cost(m.Nearest(box)), 1) {
		t.Error("from outside, the stripe and the box must be shut and the rest free")
	}
	if unitCost := inside.CostAt(middle); unitCost <= 1 || math.IsInf(unitCost, 1) {
		t.Errorf("from inside, the stripe's toll is %v", unitCost)
	}
	edge := site.Point{X: 1.95, Y: 1}
	if beside := m.Terrain(edge, avoid, nil, nil); math.IsInf(beside.CostAt(edge), 1) || !math.IsInf(beside.CostAt(middle), 1) {
		t.Error("from its margin, the margin must be open and the stripe shut")
	}
}

func TestPieceIsOneSideOfAStripe(t *testing.T) {
	m, nodes := striped(t), 0
	for n, depth := range m.Piece(site.Area{Out: []string{"stripe"}}, site.Point{X: 4, Y: 1}) {
		if nodes++; math.Abs(m.Point(n).X-3-depth) > 1e-9 {
			t.Fatalf("%v is said to be %v deep", m.Point(n), depth)
		}
	}
	if nodes < 200 {
		t.Errorf("only %d nodes", nodes)
	}
}
