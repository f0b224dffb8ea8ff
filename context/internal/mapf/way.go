package mapf

import (
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// Target is a robot that must end at its goal or, if Within is not zero, at that cost from it.
type Target struct {
	Robot  int
	Within float64
}

func (c *Crowd) meets(t Target, place Place) bool {
	chart := c.Robots[t.Robot].Chart
	return place != Loose && (chart.arrives(place) || t.Within > 0 && chart.left(place) <= t.Within)
}

// way appends the moves that would take a robot to its target on an empty floor, and reports whether there are any such.
func (c *Crowd) way(moves []*Move, t Target) ([]*Move, bool) {
	chart, place := c.Robots[t.Robot].Chart, c.Robots[t.Robot].place
	for next := c.moves(t.Robot); !c.meets(t, place); next = chart.from(place) {
		m := chart.downhill(next)
		if m == nil {
			return moves, false
		}
		moves, place = append(moves, m), m.To
	}
	return moves, true
}

// Leaving reports whether a robot is on its way out of a dead end.
func (c *Crowd) Leaving(robot int) bool {
	r := &c.Robots[robot]
	g := r.Chart.graph
	if g.depth(r.place) == 0 || c.Arrived(robot) {
		return false
	}
	m := r.Chart.downhill(c.moves(robot))
	return m != nil && g.depth(m.To) < g.depth(r.place)
}

// Ahead returns a robot that stands in the way of one's next move towards its goal, or -1.
func (c *Crowd) Ahead(robot int) int {
	if m := c.Robots[robot].Chart.downhill(c.moves(robot)); m != nil {
		if blockers := c.blockers(robot, m); len(blockers) > 0 {
			return blockers[0]
		}
	}
	return -1
}

// Distances returns how many metres each robot stands from a target's shortest way.
func (c *Crowd) Distances(t Target) []float64 {
	moves, _ := c.way(nil, t)
	corners := []site.Point{c.Robots[t.Robot].At, c.Robots[t.Robot].At}
	for _, m := range moves {
		corners = append(corners, m.Corners[1:]...)
	}
	distances := make([]float64, len(c.Robots))
	for i := range distances {
		distances[i] = distanceTo(corners, c.Robots[i].At)
	}
	c.Work += len(distances) * len(corners) / 16
	return distances
}

// Barring returns nil if a target could be reached with only the fixed robots on the floor.
// Otherwise it lists those that bar the way, beginning with the ones on the shortest.
func (c *Crowd) Barring(t Target, fixed func(robot int) bool) []int {
	var barring []int
	barred := func(m *Move) (barred bool) {
		for _, other := range c.blockers(t.Robot, m) {
			if fixed(other) {
				if barred = true; !slices.Contains(barring, other) {
					barring = append(barring, other)
				}
			}
		}
		return barred
	}
	if way, _ := c.way(nil, t); !slices.ContainsFunc(way, barred) {
		return nil
	}
	chart, seen := c.Robots[t.Robot].Chart, map[Place]bool{}
	for queue := [][]Move{c.moves(t.Robot)}; len(queue) > 0; queue = queue[1:] {
		for i := range queue[0] {
			if m := &queue[0][i]; !seen[m.To] && !barred(m) {
				if c.meets(t, m.To) {
					return nil
				}
				seen[m.To], queue = true, append(queue, chart.from(m.To))
			}
		}
	}
	return barring
}
