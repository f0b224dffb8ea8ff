package roadmap

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

const (
	// firmDepth is how far from every border a node must be to stand for its set of
	// regions. An overlap or a gap under twice as wide has no such node.
	firmDepth = 0.04
	// ampleDepth is as far from borders and walls as an anchor need be.
	ampleDepth = 1.0
)

// aside moves a node off any border that it lies on, at an angle that no real
// border has, so that regions which share the border never share the node.
var aside = site.Point{X: 1e-6, Y: 0.618034e-6}

// labelling gives each node a set of regions.
type labelling struct {
	sets  [][]int32 // each a rising list of indices into Site.Regions; the first is empty
	set   []int32   // by node
	depth []float32 // by node: the distance to the nearest border, or -1 if the set is a neighbour's
}

// label finds the regions that each node is in, but gives the nodes of slivers to
// their neighbours.
func (m *Roadmap) label() *labelling {
	l := &labelling{sets: [][]int32{nil}, set: make([]int32, m.Len()), depth: slices.Repeat([]float32{ampleDepth}, m.Len())}
	for i, region := range m.site.Regions() {
		l.add(m, int32(i), region.Shape)
	}
	settled, front := l.firm(len(m.site.Regions()))

	// A node by a border keeps its set if a firm node of that set is near: two
	// moves away, in the corner of a region.
	ring := front
	for range 2 {
		ring = m.spread(ring, settled, func(from, to Node) bool { return l.set[from] == l.set[to] })
		front = append(front, ring...)
	}
	for len(front) > 0 {
		front = m.spread(front, settled, func(from, to Node) bool {
			l.set[to], l.depth[to] = l.set[from], -1
			return true
		})
	}
	return l
}

func (l *labelling) add(m *Roadmap, region int32, shape site.Shape) {
	with := map[int32]int32{} // from a set to the same with this region
	for n := range m.Within(shape.Bounds().Grow(ampleDepth)) {
		d := shape.Distance(m.Point(n).Add(aside))
		l.depth[n] = min(l.depth[n], float32(math.Abs(d)))
		if d >= 0 {
			continue
		}
		larger, ok := with[l.set[n]]
		if !ok {
			larger = int32(len(l.sets))
			with[l.set[n]] = larger
			l.sets = append(l.sets, append(slices.Clip(l.sets[l.set[n]]), region))
		}
		l.set[n] = larger
	}
}

// firm marks and lists the nodes whose sets stand: those far from borders, and all
// those of a region so small that it has no others.
func (l *labelling) firm(regions int) (marks []bool, list []Node) {
	deepSet, deepRegion := make([]bool, len(l.sets)), make([]bool, regions)
	for n, set := range l.set {
		if l.depth[n] >= firmDepth && !deepSet[set] {
			deepSet[set] = true
			for _, region := range l.sets[set] {
				deepRegion[region] = true
			}
		}
	}
	small := func(region int32) bool { return !deepRegion[region] }
	marks = make([]bool, len(l.set))
	for n, set := range l.set {
		if l.depth[n] >= firmDepth || slices.ContainsFunc(l.sets[set], small) {
			marks[n], list = true, append(list, Node(n))
		}
	}
	return marks, list
}

// spread settles and returns the unsettled nodes beside the front that take accepts.
func (m *Roadmap) spread(front []Node, settled []bool, take func(from, to Node) bool) []Node {
	var next []Node
	for _, from := range front {
		for _, to := range m.beside(from) {
			if to != None && !settled[to] && take(from, to) {
				settled[to], next = true, append(next, to)
			}
		}
	}
	return next
}

// beside is Neighbours without the diagonal moves that two straight ones can
// replace. It connects the same nodes, but never across the corner of a region.
func (m *Roadmap) beside(n Node) [8]Node {
	neighbours := m.Neighbours(n)
	leads := func(first, second int) bool {
		return neighbours[first] != None && m.nodes[neighbours[first]].moves&(1<<second) != 0
	}
	for d := 1; d < 8; d += 2 {
		if before, after := d-1, (d+1)%8; leads(before, after) || leads(after, before) {
			neighbours[d] = None
		}
	}
	return neighbours
}
