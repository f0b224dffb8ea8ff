package roadmap

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// Straight reports whether the segment from a to b keeps a clearance, to within
// half a millimetre. It is never true of a segment through a solid.
func (m *Roadmap) Straight(a, b site.Point, clearance float64) bool {
	return m.keeps(a, b, m.site.Clearance(a), m.site.Clearance(b), clearance)
}

// keeps is Straight given the clearances at both ends. No solid is in the discs
// that they span, so the segment is halved until those discs cover what it needs.
func (m *Roadmap) keeps(a, b site.Point, atA, atB, clearance float64) bool {
	const (
		tolerance = millimetre / 2
		touching  = 1e-4 // ends the halving beside a wall
	)
	room, need := min(atA, atB), max(clearance-tolerance, 0)
	if room < max(clearance-tolerance/2, touching) || math.IsNaN(need) {
		return false
	}
	if span := b.Sub(a); room*room-span.Dot(span)/4 > need*need {
		return true
	}
	middle := a.Lerp(b, 0.5)
	atMiddle := m.site.Clearance(middle)
	return m.keeps(a, middle, atA, atMiddle, clearance) && m.keeps(middle, b, atMiddle, atB, clearance)
}

// sight is how far Nearest looks, in metres.
const sight = 0.6

// slack is the most by which a node can be nearer to a point than its lattice
// point is to that point's own.
const slack = Step*math.Sqrt2/2 + mostNudge + millimetre

type offset struct {
	x, y     int
	distance float64
}

// spiral lists the lattice points in sight of one, nearest first.
var spiral = func() []offset {
	var offsets []offset
	steps := int(math.Ceil((sight + slack) / Step))
	for y := -steps; y <= steps; y++ {
		for x := -steps; x <= steps; x++ {
			offsets = append(offsets, offset{x, y, Step * math.Sqrt(float64(x*x+y*y))})
		}
	}
	slices.SortStableFunc(offsets, func(a, b offset) int { return cmp.Compare(a.distance, b.distance) })
	return offsets
}()

// Nearest returns the nearest node within 0.6 m that a straight line from p
// reaches without crossing a solid, or else [None]. A point that has strayed
// into a keep-out area, or had one laid over it, is shown the way out from further.
func (m *Roadmap) Nearest(p site.Point) Node {
	n := m.nearest(p, func(Node) bool { return true })
	if n == None && m.site.Physical(p) > 0 && m.site.Clearance(p) < min(m.least, m.site.Physical(p)) {
		return m.wayOut(p)
	}
	return n
}

// wayOut returns the nearest node to which the disc can drive straight from inside a keep-out area.
func (m *Roadmap) wayOut(p site.Point) Node {
	const deepest = 20 // From further in than so many metres, a robot is fetched by hand.
	need := min(m.least, m.site.Physical(p)) - millimetre
	fits := func(q site.Point) bool {
		for along, length := 0.0, p.Dist(q); along < length; {
			spare := m.site.Physical(p.Lerp(q, along/length)) - need
			if spare < 0 {
				return false
			}
			along += max(spare, Step/4)
		}
		return true
	}
	for reach := 2 * sight; reach < deepest; reach *= 2 {
		nearest, least := None, reach
		for n := range m.Within(site.Rect{Min: p, Max: p}.Grow(reach)) {
			if q := m.Point(n); p.Dist(q) < least && fits(q) {
				nearest, least = n, p.Dist(q)
			}
		}
		if nearest != None {
			return nearest
		}
	}
	return None
}

func (m *Roadmap) nearest(p site.Point, wanted func(Node) bool) Node {
	if m.site.Layout().Road != nil {
		p.Y = stretchMiddle
	}
	column, row := m.snap(p)
	clearance := m.site.Clearance(p)
	nearest, least := None, sight
	for _, o := range spiral {
		if o.distance-slack > least {
			break
		}
		n := m.at(column+o.x, row+o.y)
		if n == None {
			continue
		}
		q := m.Point(n)
		if d := p.Dist(q); d < least && wanted(n) && m.sees(p, q, clearance) {
			nearest, least = n, d
		}
	}
	return nearest
}

// sees reports whether p, which has the given clearance, can drive straight to q.
func (m *Roadmap) sees(p, q site.Point, clearance float64) bool {
	switch d := p.Dist(q); {
	case d < clearance:
		return true
	case clearance > millimetre:
		return m.Straight(p, q, 0)
	default:
		return m.site.Cast(p, q.Sub(p).Scale(1/d), d) >= d
	}
}
