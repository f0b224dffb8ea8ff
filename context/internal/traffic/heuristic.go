package traffic

import (
	"github.com/hedgefleet/hedge/internal/frontier"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// heuristic knows the seconds from any node to one robot's goal on an empty floor. It
// searches backwards from the goal towards the robot, and further only on demand.
type heuristic struct {
	traffic *Traffic
	ground  *ground
	terrain *roadmap.Terrain
	towards site.Point
	goals   []roadmap.Node
	nodes   []heuristicNode
	epoch   uint32
	open    frontier.Queue[roadmap.Node]
}

type heuristicNode struct {
	epoch          uint32
	unitCost, togo float32
	finish         float32 // the cost of stopping here; +Inf outside the goal
	settled        bool
}

// heuristicFor starts the heuristic afresh for r.
func (t *Traffic) heuristicFor(r *robot) *heuristic {
	g := &r.ground.heuristic
	if g.nodes == nil {
		g.traffic, g.ground, g.nodes = t, r.ground, make([]heuristicNode, r.ground.Roadmap.Len())
	}
	g.epoch++
	g.open.Clear()
	g.terrain, g.towards = r.terrain(), r.Steps[r.Granted].At
	g.goals = t.goalNodes(r, g.terrain, r.end())
	t.work += 500
	for _, n := range g.goals {
		node := g.node(n)
		node.finish = float32(t.stoppingCost(r, n))
		node.togo = node.finish
		g.push(n)
	}
	return g
}

func (g *heuristic) node(n roadmap.Node) *heuristicNode {
	node := &g.nodes[n]
	if node.epoch != g.epoch {
		*node = heuristicNode{epoch: g.epoch, unitCost: float32(g.terrain.Cost(n)), togo: float32(forever), finish: float32(forever)}
	}
	return node
}

func (g *heuristic) push(n roadmap.Node) {
	g.open.Push(n, float64(g.nodes[n].togo)+g.ground.Roadmap.Point(n).Dist(g.towards)/g.ground.Speed)
}

// finish is the cost of stopping at n: +Inf unless it is in the goal.
func (g *heuristic) finish(n roadmap.Node) float64 { return float64(g.node(n).finish) }

// togoFrom is [heuristic.togo] from a robot's place. Beside an obstacle the nearest node may be shut.
func (g *heuristic) togoFrom(p site.Point) float64 {
	for n := range g.ground.entries(p) {
		if togo := g.togo(n); togo < forever {
			return togo
		}
	}
	return forever
}

// togo is the least cost from n to the goal, or +Inf if there is no way.
func (g *heuristic) togo(n roadmap.Node) float64 {
	wanted, lattice := g.node(n), g.ground.Roadmap
	for !wanted.settled && g.open.Len() > 0 && float64(wanted.unitCost) < forever {
		if g.traffic.spent() {
			return forever
		}
		from, _ := g.open.Pop()
		node := &g.nodes[from]
		if node.settled {
			continue
		}
		node.settled = true
		g.traffic.work += 3
		p, pace := lattice.Point(from), float64(node.unitCost)/g.ground.Speed
		for _, to := range lattice.Predecessors(from) {
			if to == roadmap.None {
				continue
			}
			next := g.node(to)
			if togo := node.togo + float32(pace*p.Dist(lattice.Point(to))); togo < next.togo && !next.settled && float64(next.unitCost) < forever {
				next.togo = togo
				g.push(to)
			}
		}
	}
	return float64(wanted.togo)
}
