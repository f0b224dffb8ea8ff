package roadmap

import (
	"math"

	"github.com/hedgefleet/hedge/internal/nearby"
	"github.com/hedgefleet/hedge/site"
)

const (
	obstacleSize = 0.04 // an echo stands for a little surface round it
	costEscaping = 25
	costDetour   = 50
)

// Terrain is the roadmap as it is for one robot at one moment: less the areas
// that its rules forbid and the obstacles that it has seen.
type Terrain struct {
	roadmap   *Roadmap
	avoid     site.Barrier // the areas that the robot is well clear of
	near      site.Barrier // the others
	beside    site.Barrier // of those, the ones that it is not in
	detour    site.Barrier
	obstacles *nearby.Index[struct{}]
	least     float64 // clearance from obstacles
}

// Terrain prices the roadmap for a robot at from. Areas to avoid are shut and
// detours are dear. An area that the robot is in, or a margin that it is in, is only
// dear, so that there is always a way out; it may likewise stay as near an obstacle as it is.
func (m *Roadmap) Terrain(from site.Point, avoid, detour []site.Area, obstacles []site.Point) *Terrain {
	var ahead, near, beside []site.Area
	for i, area := range avoid {
		switch d := m.site.Barrier(avoid[i : i+1]).Distance(from); {
		case d >= m.areaMargin:
			ahead = append(ahead, area)
		case d > 0:
			near, beside = append(near, area), append(beside, area)
		default:
			near = append(near, area)
		}
	}
	t := &Terrain{roadmap: m, avoid: m.site.Barrier(ahead), near: m.site.Barrier(near), beside: m.site.Barrier(beside), detour: m.site.Barrier(detour)}
	if len(obstacles) > 0 {
		t.obstacles = nearby.New[struct{}](m.roomy + obstacleSize)
		for _, p := range obstacles {
			t.obstacles.Add(p.X, p.Y, struct{}{})
		}
		t.least = min(m.least, t.obstacleClearance(from)-0.01)
	}
	return t
}

// Cost is the cost of a metre at a node: at least 1, and +Inf where the way is shut.
func (t *Terrain) Cost(n Node) float64 {
	return t.unitCost(t.roadmap.Point(n), t.roadmap.clearance(n)) * t.roadmap.Slowness(n)
}

// CostAt is [Terrain.Cost] for any point.
func (t *Terrain) CostAt(p site.Point) float64 {
	clearance := t.roadmap.site.Clearance(p)
	if clearance < t.roadmap.least-millimetre {
		return math.Inf(1)
	}
	return t.unitCost(p, clearance) * t.roadmap.SlownessAt(p)
}

func (t *Terrain) unitCost(p site.Point, clearance float64) float64 {
	if t.obstacles != nil {
		room := t.obstacleClearance(p)
		if room < t.least {
			return math.Inf(1)
		}
		clearance = min(clearance, room)
	}
	unitCost := t.roadmap.costAt(clearance)
	margin, ahead, near := t.roadmap.areaMargin, t.avoid.Distance(p), t.near.Distance(p)
	switch nearest := min(ahead, near); {
	case ahead < margin, near <= 0 && t.beside.Distance(p) <= 0:
		return math.Inf(1)
	case near < margin:
		unitCost *= costEscaping
	case nearest < 2*margin:
		unitCost *= 1 + (2*margin-nearest)/margin
	}
	if t.detour.Distance(p) < margin {
		unitCost *= costDetour
	}
	return unitCost
}

func (t *Terrain) obstacleClearance(p site.Point) float64 {
	return t.obstacles.Distance(p.X, p.Y, t.roadmap.roomy+obstacleSize) - obstacleSize
}
