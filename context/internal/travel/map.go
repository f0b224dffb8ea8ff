package travel

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

const (
	none      = -1
	leastTile = 0.5  // metres
	mostTiles = 8000 // On a large floor tiles grow, to stay about this many.
)

// Map is a space as robots that shun the same areas drive it. What it remembers between calls
// changes no answer. It is not safe for concurrent use.
type Map struct {
	space  *space.Space
	level  int     // It counts from the lowest.
	cellOf []int32 // by node
	cells  []cell
	fields map[string]*field // by region
}

// cell is a connected piece of the roadmap within one square tile.
type cell struct {
	middle  site.Point
	pace    float64 // seconds a metre
	shunned bool
	ins     []move
}

type move struct {
	from    int32
	seconds float32
}

// New visits every node of a space. A robot may leave a shunned area, but not enter it.
func New(s *space.Space, shunned []site.Area) *Map {
	m := &Map{space: s, cellOf: slices.Repeat([]int32{none}, s.Roadmap.Len()), fields: map[string]*field{}}
	steps := math.Round(max(leastTile/roadmap.Step, math.Sqrt(float64(s.Roadmap.Len())/mostTiles)))
	type label struct {
		x, y    int32
		shunned bool
	}
	labels, barrier := make([]label, s.Roadmap.Len()), s.Site.Barrier(shunned)
	tile := func(metres float64) int32 { return int32(math.Floor((metres/roadmap.Step + 0.5) / steps)) }
	for n := range labels {
		p := s.Roadmap.Point(roadmap.Node(n))
		labels[n] = label{tile(p.X), tile(p.Y), len(shunned) > 0 && barrier.Distance(p) <= 0}
	}
	var members []roadmap.Node
	for first := range roadmap.Node(len(labels)) {
		if m.cellOf[first] != none {
			continue
		}
		members, m.cellOf[first] = append(members[:0], first), int32(len(m.cells))
		for i := 0; i < len(members); i++ {
			for _, next := range s.Roadmap.Neighbours(members[i]) {
				if next != roadmap.None && m.cellOf[next] == none && labels[next] == labels[first] {
					members, m.cellOf[next] = append(members, next), m.cellOf[first]
				}
			}
		}
		m.cells = append(m.cells, m.newCell(members, labels[first].shunned))
	}
	m.join()
	return m
}

func (m *Map) newCell(members []roadmap.Node, shunned bool) cell {
	var sum site.Point
	slowness, share := 0.0, 1/float64(len(members))
	for _, n := range members {
		sum, slowness = sum.Add(m.space.Roadmap.Point(n)), slowness+m.space.Roadmap.Slowness(n)
	}
	return cell{middle: sum.Scale(share), pace: m.space.DriveTime(slowness * share), shunned: shunned}
}

func (m *Map) join() {
	for n, from := range m.cellOf {
		for _, next := range m.space.Roadmap.Successors(roadmap.Node(n)) {
			if next == roadmap.None || m.cellOf[next] == from {
				continue
			}
			a, b := &m.cells[from], &m.cells[m.cellOf[next]]
			if (a.shunned || !b.shunned) && !slices.ContainsFunc(b.ins, func(in move) bool { return in.from == from }) {
				b.ins = append(b.ins, move{from, float32(a.middle.Dist(b.middle) * (a.pace + b.pace) / 2)})
			}
		}
	}
}
