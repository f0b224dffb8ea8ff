package mapf

import (
	"slices"

	"github.com/hedgefleet/hedge/internal/frontier"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// Goal is a node at which a robot's way may end, and the seconds that stopping there costs.
type Goal struct {
	Node roadmap.Node
	Cost float64
}

// Limits says what one robot may not do. The zero value forbids nothing.
type Limits struct {
	Avoid     []site.Area
	Detour    []site.Area // The robot may cross these to reach its goal, but is never pushed into them.
	Obstacles []site.Point
}

func (l Limits) equal(other Limits) bool {
	return slices.EqualFunc(l.Avoid, other.Avoid, site.Area.Equal) && slices.EqualFunc(l.Detour, other.Detour, site.Area.Equal) &&
		slices.Equal(l.Obstacles, other.Obstacles)
}

// Chart is a graph as it is for one robot. It never changes.
type Chart struct {
	graph   *Graph
	limits  Limits
	terrain *roadmap.Terrain
	detour  site.Barrier
	moves   [][]Move // They are the graph's own, unless there are limits.

	// A goal that holds no place gets one more, the spur, which is numbered after the graph's.
	spur      site.Point
	spurMoves map[Place][]Move // They stand in for the moves from the places that lead there, and from it.

	togo []float32         // This is the cost from each place to the goal, or nil for a robot without one.
	ends map[Place]float64 // This is the cost of stopping at each place in the goal.

	Work int // Making the chart took this much.
}

// Chart prices the graph for a robot that was given its limits at a point. Goals are nil if it has none.
func (g *Graph) Chart(from site.Point, limits Limits, goals []Goal) *Chart {
	c := &Chart{
		graph: g, limits: limits, moves: g.moves, detour: g.space.Site.Barrier(limits.Detour),
		terrain: g.space.Roadmap.Terrain(from, limits.Avoid, limits.Detour, limits.Obstacles), Work: 50,
	}
	if !limits.equal(Limits{}) {
		c.moves = make([][]Move, g.Len())
		for place, moves := range g.moves {
			c.moves[place] = c.priced(moves)
		}
		c.Work += 30 * g.Len()
	}
	if goals != nil {
		c.findEnds(goals)
		c.measure()
		c.Work += 2*g.Len() + len(goals)
	}
	return c
}

// priced shares the graph's moves where the limits change nothing, which is nearly everywhere.
func (c *Chart) priced(moves []Move) []Move {
	own := moves
	for i := range moves {
		if cost := c.graph.price(&moves[i], c.terrain); cost != moves[i].cost {
			if &own[0] == &moves[0] {
				own = slices.Clone(moves)
			}
			own[i].cost = cost
		}
	}
	if len(own) == 0 || &own[0] == &moves[0] {
		return moves
	}
	return slices.DeleteFunc(own, func(m Move) bool { return m.cost == forever })
}

func (c *Chart) findEnds(goals []Goal) {
	if len(goals) == 0 {
		return
	}
	g, best := c.graph, goals[len(goals)/2]
	c.ends = map[Place]float64{}
	for _, goal := range goals {
		if place := g.placeAt(g.space.Roadmap.Point(goal.Node)); place != Loose {
			c.ends[place] = goal.Cost
		}
		if goal.Cost < best.Cost {
			best = goal
		}
	}
	if len(c.ends) > 0 {
		return
	}
	spur := Place(g.Len())
	c.spur, c.ends[spur] = g.space.Roadmap.Point(best.Node), best.Cost
	c.spurMoves = map[Place][]Move{spur: c.exits(c.spur)}
	for _, link := range g.links(c.spur) {
		if m, ok := g.newMove(spur, reversed(link.corners), c.terrain); ok {
			c.spurMoves[link.to] = append(slices.Clip(c.moves[link.to]), m)
		}
	}
}

// measure finds the least cost from every place to an end.
func (c *Chart) measure() {
	spur := Place(c.graph.Len())
	c.togo = slices.Repeat([]float32{float32(forever)}, int(spur)+1)
	var open frontier.Queue[Place]
	offer := func(place Place, togo float32) {
		if togo < c.togo[place] {
			c.togo[place] = togo
			open.Push(place, float64(togo))
		}
	}
	// The order of these offers changes no cost, so a map's order does no harm.
	for place, cost := range c.ends {
		offer(place, float32(cost))
	}
	for from, moves := range c.spurMoves {
		if from != spur {
			offer(from, c.togo[spur]+float32(moves[len(moves)-1].cost))
		}
	}
	for open.Len() > 0 {
		to, togo := open.Pop()
		if to == spur || float32(togo) > c.togo[to] {
			continue
		}
		for _, from := range c.graph.into[to] {
			for i := range c.moves[from] {
				if m := &c.moves[from][i]; m.To == to {
					offer(from, c.togo[to]+float32(m.cost))
				}
			}
		}
	}
}

// exits returns the moves from a loose point onto the graph.
func (c *Chart) exits(p site.Point) []Move {
	var moves []Move
	for _, link := range c.graph.links(p) {
		if m, ok := c.graph.newMove(link.to, link.corners, c.terrain); ok {
			moves = append(moves, m)
		}
	}
	return moves
}

func (c *Chart) from(place Place) []Move {
	if moves, ok := c.spurMoves[place]; ok || int(place) == c.graph.Len() {
		return moves
	}
	return c.moves[place]
}

func (c *Chart) placeAt(p site.Point) Place {
	if c.spurMoves != nil && p.Dist(c.spur) < millimetre {
		return Place(c.graph.Len())
	}
	return c.graph.placeAt(p)
}

// Room is the number of places in the goal.
func (c *Chart) Room() int { return len(c.ends) }

// Point returns where a place is, if the chart has it.
func (c *Chart) Point(place Place) (site.Point, bool) {
	if place < 0 || int(place) > c.graph.Len() {
		return site.Point{}, false
	}
	return c.point(place), true
}

func (c *Chart) point(place Place) site.Point {
	if int(place) == c.graph.Len() {
		return c.spur
	}
	return c.graph.points[place]
}

// left is the cost from a place to the goal. It is zero for a robot without one.
func (c *Chart) left(place Place) float64 {
	if c.togo == nil {
		return 0
	}
	return float64(c.togo[place])
}

// arrives reports whether a place is in the goal, and no other is worth going on to.
func (c *Chart) arrives(place Place) bool {
	cost, ok := c.ends[place]
	return ok && float32(cost) <= c.togo[place]
}

// downhill returns the first of some moves on a cheapest way to the goal, or nil if none leads there.
func (c *Chart) downhill(moves []Move) (best *Move) {
	least := forever
	for i := range moves {
		if cost := moves[i].cost + c.left(moves[i].To); cost < least {
			best, least = &moves[i], cost
		}
	}
	return best
}

// harmless reports whether the robot loses nothing for good by a move that is not on its way:
// it enters no detour, and can still reach its goal.
func (c *Chart) harmless(m *Move) bool {
	if c.left(m.To) == forever {
		if from := c.placeAt(m.Corners[0]); from != Loose && c.left(from) < forever {
			return false
		}
	}
	if len(c.limits.Detour) == 0 {
		return true
	}
	least := min(c.graph.space.Area.Route, c.detour.Distance(m.Corners[0]))
	return least < 0 || !slices.ContainsFunc(m.Steps, func(p site.Point) bool { return c.detour.Distance(p) < least })
}
