package traffic

import (
	"github.com/hedgefleet/hedge/internal/frontier"
	"github.com/hedgefleet/hedge/internal/site/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// Where in its goal a robot should stop, in metres from the border.
const (
	goalDepth = 0.14 // far enough that noise does not take it out again
	goalBand  = 1.2  // no deeper is ever needed
)

// What a place to stop costs, in seconds of driving.
const (
	costGoalInTheWay = 2
	costGoalInZone   = 5 // of a zone that it touches without being in it
)

// guide knows the seconds from any node to one robot's goal on an empty floor. It
// searches backwards from the goal towards the robot, and further only on demand.
type guide struct {
	traffic *Traffic
	terrain *roadmap.Terrain
	towards site.Point
	goals   []roadmap.Node
	nodes   []guideNode
	epoch   uint32
	open    frontier.Queue[roadmap.Node]
}

type guideNode struct {
	epoch      uint32
	toll, togo float32
	finish     float32 // the cost of stopping here; +Inf outside the goal
	settled    bool
}

// guideFor starts the guide afresh for r.
func (t *Traffic) guideFor(r *robot) *guide {
	g := &t.guide
	if g.nodes == nil {
		g.traffic, g.nodes = t, make([]guideNode, t.roads.Len())
	}
	g.epoch++
	g.open.Clear()
	g.terrain, g.towards = t.terrain(r), r.Steps[r.Granted].At
	g.goals = t.goalNodes(r, g.terrain)
	for _, n := range g.goals {
		node := g.node(n)
		node.finish = float32(t.stoppingCost(r, n))
		node.togo = node.finish
		g.push(n)
	}
	return g
}

func (t *Traffic) terrain(r *robot) *roadmap.Terrain {
	plan := r.Claim.Plan
	return t.roads.Terrain(r.Steps[r.Granted].At, plan.Avoid, plan.Detour, r.Claim.Obstacles)
}

// goalNodes lists the nodes at which r would be well inside its goal.
func (t *Traffic) goalNodes(r *robot, terrain *roadmap.Terrain) []roadmap.Node {
	goal := r.Claim.Plan.Goal
	var nodes []roadmap.Node
	var depths []float64
	deepest := 0.0
	for n, depth := range t.roads.Piece(goal.Area, goal.At) {
		if (depth < goalBand || t.roads.Point(n).Dist(r.end()) < goalBand || t.roads.Point(n) == goal.At) && terrain.Toll(n) < forever {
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

func (t *Traffic) stoppingCost(r *robot, n roadmap.Node) float64 {
	cost := t.roads.Toll(n) - 1
	if t.blocksOthers(n) {
		cost += costGoalInTheWay
	}
	p := t.roads.Point(n)
	for _, z := range t.zones.at(r, p) {
		if !z.Region.Contains(p) {
			cost += costGoalInZone
		}
	}
	return cost
}

func (g *guide) node(n roadmap.Node) *guideNode {
	node := &g.nodes[n]
	if node.epoch != g.epoch {
		*node = guideNode{epoch: g.epoch, toll: float32(g.terrain.Toll(n)), togo: float32(forever), finish: float32(forever)}
	}
	return node
}

func (g *guide) push(n roadmap.Node) {
	g.open.Push(n, float64(g.nodes[n].togo)+g.traffic.roads.Point(n).Dist(g.towards)/g.traffic.body.Speed)
}

// finish is the cost of stopping at n: +Inf unless it is in the goal.
func (g *guide) finish(n roadmap.Node) float64 { return float64(g.node(n).finish) }

// togoFrom is [guide.togo] from a robot's place. Beside an obstacle the nearest node may be shut.
func (g *guide) togoFrom(p site.Point) float64 {
	for n := range g.traffic.entries(p) {
		if togo := g.togo(n); togo < forever {
			return togo
		}
	}
	return forever
}

// togo is the least cost from n to the goal, or +Inf if there is no way.
func (g *guide) togo(n roadmap.Node) float64 {
	wanted, roads := g.node(n), g.traffic.roads
	for !wanted.settled && g.open.Len() > 0 && float64(wanted.toll) < forever {
		from, _ := g.open.Pop()
		node := &g.nodes[from]
		if node.settled {
			continue
		}
		node.settled = true
		g.traffic.work++
		p, pace := roads.Point(from), float64(node.toll)/g.traffic.body.Speed
		for _, to := range roads.Neighbours(from) {
			if to == roadmap.None {
				continue
			}
			next := g.node(to)
			if togo := node.togo + float32(pace*p.Dist(roads.Point(to))); togo < next.togo && !next.settled && float64(next.toll) < forever {
				next.togo = togo
				g.push(to)
			}
		}
	}
	return float64(wanted.togo)
}
