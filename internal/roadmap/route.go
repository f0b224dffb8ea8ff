package roadmap

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// Route returns the corners of the cheapest way from a point to a goal node, and
// whether there is one. The first corner is from itself and the last is the
// goal, so there are at least two.
//
// unitCost, unless nil, multiplies [Roadmap.Cost]. It must be above 0, and +Inf shuts
// a node to all but a route that starts on it. The way is pulled straight where
// that loses no clearance and crosses no dearer ground.
func (m *Roadmap) Route(from site.Point, goal func(Node) bool, unitCost func(Node) float64) ([]site.Point, bool) {
	if unitCost == nil {
		unitCost = uniformCost
	}
	whole := func(n Node) float64 { return m.Cost(n) * unitCost(n) }
	nodes := m.cheapest(m.Nearest(from), goal, whole)
	if nodes == nil {
		return nil, false
	}
	return m.pull(m.waypoints(from, nodes, unitCost), unitCost), true
}

func uniformCost(Node) float64 { return 1 }

// waypoint is a point of a way, and the standard that a shortcut past it must meet.
type waypoint struct {
	site.Point
	clearance, unitCost float64
}

func (m *Roadmap) waypoints(from site.Point, nodes []Node, unitCost func(Node) float64) []waypoint {
	clearance := m.site.Clearance(from)
	way := make([]waypoint, 0, 1+len(nodes))
	way = append(way, waypoint{from, clearance, m.costAt(clearance) * unitCost(nodes[0])})
	for _, n := range nodes {
		way = append(way, waypoint{m.Point(n), m.clearance(n), m.Cost(n) * unitCost(n)})
	}
	return way
}

// pull returns the corners that remain of a way when it is made straight wherever
// that is as clear and as cheap. Taking the longest shortcut overshoots each bend, so
// it pulls from the far end first and then again from the start.
func (m *Roadmap) pull(way []waypoint, unitCost func(Node) float64) []site.Point {
	var corners []site.Point
	for pass := range 2 {
		slices.Reverse(way)
		allowed := func(part []waypoint) bool {
			from, to := part[0].Point, part[len(part)-1].Point
			if pass == 0 {
				from, to = to, from
			}
			return m.Allows(from, to) && m.asClear(part) && m.asCheap(part, unitCost)
		}
		corners = append(corners[:0], way[0].Point)
		for rest := way; len(rest) > 1; {
			end := longestSkip(rest, allowed)
			for i := 1; i < end; i++ {
				rest[i].Point = rest[0].Lerp(rest[end].Point, float64(i)/float64(end))
			}
			corners, rest = append(corners, rest[end].Point), rest[end:]
		}
	}
	return corners
}

// longestSkip finds a far waypoint that the first can go straight to, by
// doubling and then halving the stride.
func longestSkip(way []waypoint, canSkip func(part []waypoint) bool) int {
	good, bad := 1, len(way)
	for good+1 < bad {
		if try := min(2*good, (good+bad)/2); canSkip(way[:try+1]) {
			good = try
		} else {
			bad = try
		}
	}
	return good
}

// asClear reports whether the line between the ends of a part keeps as clear as
// the part does, or else has room to spare.
func (m *Roadmap) asClear(part []waypoint) bool {
	const give = 5 * millimetre // a move past a corner is itself less clear than its ends
	need := max(m.roomy-give, m.least)
	for _, w := range part {
		need = min(need, max(w.clearance-give, min(w.clearance, m.least)))
	}
	return m.Straight(part[0].Point, part[len(part)-1].Point, need)
}

// asCheap reports whether no ground on the line between the ends of a part is
// dearer than the stretch of the part beside it. Comparing place by place keeps
// one narrow door from excusing a graze of every corner.
func (m *Roadmap) asCheap(part []waypoint, unitCost func(Node) float64) bool {
	const give = 1.02
	last := len(part) - 1
	for half := 1; half < 2*last; half++ {
		p := part[0].Lerp(part[last].Point, float64(half)/float64(2*last))
		n := m.at(m.snap(p))
		if n == None {
			return false
		}
		dearest := 0.0
		for _, w := range part[max(half/2-1, 0):min(half/2+3, len(part))] {
			dearest = max(dearest, w.unitCost)
		}
		if here := m.costAt(m.site.Clearance(p)) * unitCost(n); here > dearest*give || math.IsInf(here, 1) {
			return false
		}
	}
	return true
}
