package traffic

import (
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// Where in its goal a robot should stop, in metres from the border.
const (
	goalDepth = 0.14 // From this deep, noise does not take it out again.
	goalBand  = 1.2  // Nodes that lie deeper are left out, so that a large goal costs no more than a small one.
)

// What a place to stop costs, in seconds of driving.
const (
	costGoalInTheWay = 2 // It blocks others. The stay is added to this, up to costBadParking.
	costGoalInZone   = 5 // It takes up a zone that the robot is not even in.
)

// goalNodes lists the nodes at which r would be well inside its goal, when it comes from a point.
func (t *Traffic) goalNodes(r *robot, terrain *roadmap.Terrain, from site.Point) []roadmap.Node {
	goal := r.Claim.Plan.Goal
	var nodes []roadmap.Node
	if lattice := r.ground.Roadmap; goal.Within > 0 {
		for n := range lattice.Within(site.Rect{Min: goal.At, Max: goal.At}.Grow(goal.Within)) {
			if lattice.Point(n).Dist(goal.At) <= goal.Within && terrain.Cost(n) < forever {
				nodes = append(nodes, n)
			}
		}
		return nodes
	}
	var depths []float64
	deepest := 0.0
	for n, depth := range r.ground.Roadmap.Piece(goal.Area, goal.At) {
		if (depth < goalBand || r.ground.Roadmap.Point(n).Dist(from) < goalBand || r.ground.Roadmap.Point(n) == goal.At) && terrain.Cost(n) < forever {
			nodes, depths, deepest = append(nodes, n), append(depths, depth), max(deepest, depth)
		}
	}
	kept := nodes[:0]
	for i, n := range nodes {
		if depths[i] >= min(goalDepth, 0.8*deepest) {
			kept = append(kept, n)
		}
	}
	return kept
}

// stoppingCost is the seconds that it is worth driving further so as not to stop at n.
func (t *Traffic) stoppingCost(r *robot, n roadmap.Node) float64 {
	cost := r.ground.Roadmap.Cost(n) - 1
	if r.ground.blocksOthers(n) {
		cost += costGoalInTheWay + min(r.stay(), costBadParking)
	}
	p := r.ground.Roadmap.Point(n)
	for _, z := range t.zones.at(r.Name, p) {
		if !z.RegionOf(r.Name).Contains(p) {
			cost += costGoalInZone
		}
	}
	return cost
}
