package roadmap

import (
	"iter"
	"math"
	"sync"

	"github.com/hedgefleet/hedge/site"
)

// Step is the spacing of the lattice, in metres.
const Step = 0.1

const (
	comfort   = 0.1   // Clearance beyond the least is worth having up to this many metres.
	mostNudge = 0.045 // under half a step, so that nodes keep their order

	// The part of a road that has a lattice.
	stretchLength = 2.0
	stretchMiddle = 10.0

	// Nodes lie on whole millimetres, which are compact and print short.
	millimetre         = 0.001
	millimetresPerStep = 100
)

// Node numbers a place on the roadmap, from 0 to [Roadmap.Len] - 1.
type Node int32

// None stands where there is no node.
const None Node = -1

// directions go anticlockwise from +x: the odd ones are diagonal, and d+4 is
// the opposite of d.
var directions = [8]struct{ x, y int }{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}

// Fit is the disc that a roadmap is laid out for, and the metres that it keeps clear.
type Fit struct {
	Radius     float64
	Speed      float64 // It is the top speed in m/s, against which the site's limits count.
	WallMargin float64 // It lies between the disc and a wall.
	AreaMargin float64 // It lies between the centre and an area to avoid.
}

// Roadmap is the places on a site where a disc fits, and the moves between them.
type Roadmap struct {
	site         *site.Site
	least, roomy float64 // clearances
	areaMargin   float64
	speed        float64
	slowness     []float32 // By node; it is nil on a site without speed limits.
	wrongWays    []uint8   // By node, with a bit for each direction; it is nil on a site without one-way regions.

	left, bottom  int // the first column and row, in steps from the site's origin
	columns, rows int
	lattice       []Node // row by row
	nodes         []node

	searches sync.Pool
	pieces   func() *pieces
}

type node struct {
	clearance   float32
	column, row uint16 // enough for the longest site
	dx, dy      int8   // the nudge, in millimetres
	moves       uint8  // a bit for each direction
}

// New lays a lattice over the places with a clearance of the radius and its
// margin. Nodes near walls are nudged away from them, so that whether a passage is
// open does not depend on how it lies to the lattice.
//
// A road is the same all along, so its lattice covers one short stretch, and any
// point is looked for at its place across that.
func New(s *site.Site, fit Fit) *Roadmap {
	m := &Roadmap{site: s, least: fit.Radius + fit.WallMargin, roomy: fit.Radius + (fit.WallMargin + comfort), areaMargin: fit.AreaMargin, speed: fit.Speed}
	bounds := s.Bounds()
	if s.Layout().Road != nil {
		bounds.Min.Y, bounds.Max.Y = stretchMiddle-stretchLength/2, stretchMiddle+stretchLength/2
	}
	m.left, m.bottom = int(math.Floor(bounds.Min.X/Step)), int(math.Floor(bounds.Min.Y/Step))
	m.columns = int(math.Ceil(bounds.Max.X/Step)) - m.left + 1
	m.rows = int(math.Ceil(bounds.Max.Y/Step)) - m.bottom + 1
	m.placeNodes()
	m.joinNodes()
	m.learnManners()
	m.searches.New = func() any { return &search{visits: make([]visit, len(m.nodes))} }
	m.pieces = sync.OnceValue(m.cutPieces)
	return m
}

func (m *Roadmap) placeNodes() {
	m.lattice = make([]Node, 0, m.columns*m.rows)
	for row := range m.rows {
		for column := range m.columns {
			n := None
			if v := m.nudged(node{column: uint16(column), row: uint16(row)}); v.clearance >= float32(m.least) {
				n, m.nodes = Node(len(m.nodes)), append(m.nodes, v)
			}
			m.lattice = append(m.lattice, n)
		}
	}
}

// nudged measures a lattice point's clearance, and moves it away from a near
// wall, but no farther than midway to the wall opposite.
func (m *Roadmap) nudged(v node) node {
	p := m.point(&v)
	clearance := m.site.Clearance(p)
	v.clearance = float32(clearance)
	if clearance >= m.roomy || clearance < m.least-mostNudge {
		return v
	}
	_, away := m.site.Away(p)
	length := min(mostNudge, m.roomy-clearance)
	gain := m.site.Clearance(p.Add(away.Scale(length))) - clearance
	nudge := away.Scale((length + gain) / 2 / millimetre) // past the middle, each millimetre loses one

	moved := v
	moved.dx, moved.dy = int8(math.Round(nudge.X)), int8(math.Round(nudge.Y))
	if moved.clearance = float32(m.site.Clearance(m.point(&moved))); moved.clearance > v.clearance {
		return moved
	}
	return v
}

func (m *Roadmap) joinNodes() {
	for i := range m.nodes {
		a := &m.nodes[i]
		for d, step := range directions[:4] {
			n := m.at(int(a.column)+step.x, int(a.row)+step.y)
			if n == None {
				continue
			}
			b := &m.nodes[n]
			if float64(min(a.clearance, b.clearance)) > m.least+2*Step ||
				m.keeps(m.point(a), m.point(b), float64(a.clearance), float64(b.clearance), m.least) {
				a.moves |= 1 << d
				b.moves |= 1 << (d + 4)
			}
		}
	}
}

func (m *Roadmap) at(column, row int) Node {
	if uint(column) >= uint(m.columns) || uint(row) >= uint(m.rows) {
		return None
	}
	return m.lattice[row*m.columns+column]
}

// snap returns the column and row of the lattice point nearest to p.
func (m *Roadmap) snap(p site.Point) (column, row int) {
	return snap(p.X/Step-float64(m.left), m.columns), snap(p.Y/Step-float64(m.bottom), m.rows)
}

func snap(x float64, count int) int {
	if x > 0 { // not NaN
		return int(min(x+0.5, float64(count-1)))
	}
	return 0
}

func (m *Roadmap) point(v *node) site.Point {
	return site.Point{
		X: float64((m.left+int(v.column))*millimetresPerStep+int(v.dx)) / (1 / millimetre),
		Y: float64((m.bottom+int(v.row))*millimetresPerStep+int(v.dy)) / (1 / millimetre),
	}
}

// squareTo returns the square of the distance to w in millimetres, which costs
// less than the two points do.
func (v *node) squareTo(w *node) int {
	x := (int(w.column)-int(v.column))*millimetresPerStep + int(w.dx) - int(v.dx)
	y := (int(w.row)-int(v.row))*millimetresPerStep + int(w.dy) - int(v.dy)
	return x*x + y*y
}

// Len returns the number of nodes.
func (m *Roadmap) Len() int { return len(m.nodes) }

// Point returns where a node is.
func (m *Roadmap) Point(n Node) site.Point { return m.point(&m.nodes[n]) }

// clearance returns the site's clearance at a node.
func (m *Roadmap) clearance(n Node) float64 { return float64(m.nodes[n].clearance) }

// Neighbours returns the nodes one move away, anticlockwise from +x, with [None]
// where there is no move. Every move keeps the roadmap's clearance all along, and
// can be made both ways unless [Roadmap.Successors] leaves it out.
func (m *Roadmap) Neighbours(n Node) [8]Node {
	v := &m.nodes[n]
	here := int(v.row)*m.columns + int(v.column)
	var neighbours [8]Node
	for d := range neighbours {
		neighbours[d] = None
		if v.moves&(1<<d) != 0 {
			neighbours[d] = m.lattice[here+directions[d].y*m.columns+directions[d].x]
		}
	}
	return neighbours
}

// Within yields the nodes in a rectangle, in rising order.
func (m *Roadmap) Within(r site.Rect) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		x0, y0 := m.snap(r.Min)
		x1, y1 := m.snap(r.Max)
		for y := y0; y <= y1; y++ {
			for x := x0; x <= x1; x++ {
				if n := m.at(x, y); n != None && r.Contains(m.Point(n)) && !yield(n) {
					return
				}
			}
		}
	}
}

// Cost returns the cost of a metre at a node: 1 where the disc has 0.1 m to
// spare, rising smoothly to 3 where it has the least.
func (m *Roadmap) Cost(n Node) float64 { return m.costAt(m.clearance(n)) }

func (m *Roadmap) costAt(clearance float64) float64 {
	if clearance >= m.roomy {
		return 1
	}
	squeeze := (m.roomy - clearance) / comfort
	return 1 + 2*squeeze*squeeze
}
