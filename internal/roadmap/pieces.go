package roadmap

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// pieces is the finest partition, over all of the site's regions. Every
// Partition is a quotient of it.
type pieces struct {
	of       []int32 // by node
	all      []piece
	contacts []contact // those that a robot can drive through
}

type piece struct {
	regions   []int32   // indices into Site.Regions, rising
	size      int       // in nodes
	bounds    site.Rect // of those
	anchor    Node
	clearance int // centimetres from the anchor to a border or a wall
}

// contact is where two pieces touch.
type contact struct {
	a, b   int32
	moves  int  // from one into the other
	byWall bool // so the floor may be what makes it short
}

func (m *Roadmap) cutPieces() *pieces {
	labels := m.label()
	p := &pieces{of: slices.Repeat([]int32{-1}, m.Len())}
	var members []Node
	for first := range Node(m.Len()) {
		if p.of[first] >= 0 {
			continue
		}
		id, set := int32(len(p.all)), labels.set[first]
		p.of[first], members = id, append(members[:0], first)
		for i := 0; i < len(members); i++ {
			for _, n := range m.beside(members[i]) {
				if n != None && p.of[n] < 0 && labels.set[n] == set {
					p.of[n], members = id, append(members, n)
				}
			}
		}
		anchor, clearance := m.anchor(members, labels.depth)
		p.all = append(p.all, piece{labels.sets[set], len(members), m.boundsOf(members), anchor, clearance})
	}
	p.contacts = passable(m.contacts(p.of), len(p.all))
	return p
}

func (m *Roadmap) boundsOf(nodes []Node) site.Rect {
	bounds := site.Rect{Min: m.Point(nodes[0]), Max: m.Point(nodes[0])}
	for _, n := range nodes {
		bounds = bounds.Including(m.Point(n))
	}
	return bounds
}

// anchor picks the member with the most room, and of those the most central.
func (m *Roadmap) anchor(members []Node, depth []float32) (anchor Node, clearance int) {
	var sum site.Point
	for _, n := range members {
		sum = sum.Add(m.Point(n))
	}
	centre := sum.Scale(1 / float64(len(members)))
	clearance = math.MinInt
	for _, n := range members {
		r := int(math.Round(100 * float64(min(depth[n], m.nodes[n].clearance))))
		if r > clearance || r == clearance && m.Point(n).Dist(centre) < m.Point(anchor).Dist(centre) {
			anchor, clearance = n, r
		}
	}
	return anchor, clearance
}

func (m *Roadmap) contacts(pieceOf []int32) []contact {
	var contacts []contact
	known := map[[2]int32]int{}
	for from := range Node(m.Len()) {
		for _, to := range m.beside(from) {
			if to == None || pieceOf[from] >= pieceOf[to] {
				continue
			}
			pair := [2]int32{pieceOf[from], pieceOf[to]}
			i, ok := known[pair]
			if !ok {
				i, known[pair] = len(contacts), len(contacts)
				contacts = append(contacts, contact{a: pair[0], b: pair[1]})
			}
			contacts[i].moves++
			if min(m.clearance(from), m.clearance(to)) < m.roomy+millimetre {
				contacts[i].byWall = true
			}
		}
	}
	return contacts
}

// passable drops the contacts that are little more than a shared corner. A short
// one stays if it is in a narrow place, or is a fair share of a small piece's
// border, or is the best way that is left between its two sides.
func passable(contacts []contact, pieces int) []contact {
	const wide = 3 // moves: about 0.25 m
	border := make([]int, pieces)
	for _, c := range contacts {
		border[c.a] += c.moves
		border[c.b] += c.moves
	}
	var kept, short []contact
	connected := newGroups(pieces)
	for _, c := range contacts {
		if c.moves >= wide || c.byWall || 4*c.moves >= min(border[c.a], border[c.b]) {
			connected.join(c.a, c.b)
			kept = append(kept, c)
		} else {
			short = append(short, c)
		}
	}
	slices.SortStableFunc(short, func(a, b contact) int { return cmp.Compare(b.moves, a.moves) })
	for _, c := range short {
		if connected.join(c.a, c.b) {
			kept = append(kept, c)
		}
	}
	return kept
}

// groups is a union-find forest in which each group's root is its least member.
type groups []int32

func newGroups(size int) groups {
	g := make(groups, size)
	for i := range g {
		g[i] = int32(i)
	}
	return g
}

func (g groups) root(i int32) int32 {
	for g[i] != i {
		g[i] = g[g[i]]
		i = g[i]
	}
	return i
}

// join reports whether a and b were in different groups.
func (g groups) join(a, b int32) bool {
	a, b = g.root(a), g.root(b)
	g[max(a, b)] = min(a, b)
	return a != b
}
