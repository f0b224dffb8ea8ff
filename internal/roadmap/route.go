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
// unit cost, unless nil, multiplies [Roadmap.Cost]. It must be above 0, and +Inf shuts
// a node to all but a route that starts on it. The way is pulled straight where
// that loses no clearance and crosses no dearer ground.
func (m *Roadmap) Route(from site.Point, goal func(Node) bool, unitCost func(Node) float64) ([]site.Point, bool) {
	if unitCost == nil {
		unitCost = uniformCost
	}
	whole := func(n Node) float64 { return m.Cost(n) * unitCost(n) }
	nodes := m.cheapest(m.Nearest(from), query{goal, whole, func(Node) float64 { return 0 }})
	if nodes == nil {
		return nil, false
	}
	return m.pull(m.waypoints(from, nodes, unitCost), func(part []waypoint) bool {
		return m.asClear(part, m.roomy) && m.asCheap(part, unitCost)
	}), true
}

// Distance returns the length of the shortest way from a point into a shape, or
// +Inf if there is none. It comes from a search on the lattice, pulled straight,
// and may be a few per cent too long. A metre under a speed limit counts for its
// [Roadmap.Slowness], so that the length over top speed is the time.
func (m *Roadmap) Distance(from site.Point, to site.Shape) float64 {
	if to.Contains(from) {
		return 0
	}
	nodes := m.cheapest(m.Nearest(from), query{
		goal:     func(n Node) bool { return to.Contains(m.Point(n)) },
		unitCost: m.Slowness,
		estimate: func(n Node) float64 { return max(to.Distance(m.Point(n)), 0) },
	})
	if nodes == nil {
		return math.Inf(1)
	}
	corners := m.pull(m.waypoints(from, nodes, uniformCost), func(part []waypoint) bool {
		return m.asClear(part, m.least) && (m.slowness == nil || m.lengthOf(part[0].Point, part[len(part)-1].Point) <= m.lengthAlong(part))
	})
	length := to.Distance(corners[len(corners)-1]) // the last node lies a little past the border
	for i := 1; i < len(corners); i++ {
		length += m.lengthOf(corners[i-1], corners[i])
	}
	return length
}

// lengthOf is the metres from a to b, each counted for its slowness.
func (m *Roadmap) lengthOf(a, b site.Point) float64 {
	if m.slowness == nil {
		return a.Dist(b)
	}
	samples, sum := int(a.Dist(b)/Step)+1, 0.0
	for i := range samples {
		sum += m.SlownessAt(a.Lerp(b, (float64(i)+0.5)/float64(samples)))
	}
	return a.Dist(b) * sum / float64(samples)
}

func (m *Roadmap) lengthAlong(way []waypoint) float64 {
	length := millimetre // This absorbs rounding.
	for i := 1; i < len(way); i++ {
		length += m.lengthOf(way[i-1].Point, way[i].Point)
	}
	return length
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

// pull returns the corners that remain of a way when the parts that canSkip
// allows are made straight. Taking the longest shortcut overshoots each bend, so
// it pulls from the far end first and then again from the start.
func (m *Roadmap) pull(way []waypoint, canSkip func(part []waypoint) bool) []site.Point {
	var corners []site.Point
	for pass := range 2 {
		slices.Reverse(way)
		allowed := func(part []waypoint) bool {
			from, to := part[0].Point, part[len(part)-1].Point
			if pass == 0 {
				from, to = to, from
			}
			return m.Allows(from, to) && canSkip(part)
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
// the part does, or else has enough clearance.
func (m *Roadmap) asClear(part []waypoint, enough float64) bool {
	const give = 5 * millimetre // a move past a corner is itself less clear than its ends
	need := max(enough-give, m.least)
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
