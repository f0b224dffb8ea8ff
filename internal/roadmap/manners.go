package roadmap

import "github.com/hedgefleet/hedge/site"

// learnManners notes the site's speed limits and one-way regions at each node.
func (m *Roadmap) learnManners() {
	if m.site.LimitsSpeed() {
		m.slowness = make([]float32, m.Len())
		for n := range Node(m.Len()) {
			m.slowness[n] = float32(m.SlownessAt(m.Point(n)))
		}
	}
	if m.site.HasDirections() {
		m.wrongWays = make([]uint8, m.Len())
		for n := range Node(m.Len()) {
			for d, next := range m.Neighbours(n) {
				// Nudges tilt a move, so it is judged by its direction on the lattice.
				if way := (site.Point{X: float64(directions[d].x), Y: float64(directions[d].y)}); next != None && (m.opposes(m.Point(n), way) || m.opposes(m.Point(next), way)) {
					m.wrongWays[n] |= 1 << d
				}
			}
		}
	}
}

// Slowness is how many times longer a metre takes at a node than at top speed.
func (m *Roadmap) Slowness(n Node) float64 {
	if m.slowness == nil {
		return 1
	}
	return float64(m.slowness[n])
}

// SlownessAt is [Roadmap.Slowness] for any point.
func (m *Roadmap) SlownessAt(p site.Point) float64 {
	if m.slowness == nil {
		return 1
	}
	return m.speed / m.site.SpeedLimit(p, m.areaMargin, m.speed)
}

// Successors is [Roadmap.Neighbours] without the moves that go against a one-way region.
func (m *Roadmap) Successors(n Node) [8]Node {
	next := m.Neighbours(n)
	if m.wrongWays != nil {
		for d := range next {
			if m.wrongWays[n]&(1<<d) != 0 {
				next[d] = None
			}
		}
	}
	return next
}

// Predecessors returns the nodes that have n among their [Roadmap.Successors].
func (m *Roadmap) Predecessors(n Node) [8]Node {
	before := m.Neighbours(n)
	if m.wrongWays != nil {
		for d, from := range before {
			if from != None && m.wrongWays[from]&(1<<((d+4)%8)) != 0 {
				before[d] = None
			}
		}
	}
	return before
}

// Allows reports whether a straight drive from a to b keeps to every one-way region.
func (m *Roadmap) Allows(a, b site.Point) bool {
	way := b.Sub(a)
	if m.wrongWays == nil || way.Len() < millimetre {
		return true
	}
	samples := int(way.Len()/m.areaMargin) + 1
	for i := range samples + 1 {
		if m.opposes(a.Lerp(b, float64(i)/float64(samples)), way) {
			return false
		}
	}
	return true
}

// opposes reports whether going some way at p is against a one-way region. Straight across is not.
func (m *Roadmap) opposes(p, way site.Point) bool {
	const square = 0.01 // It is the cosine that still counts as across, since files round π.
	for direction := range m.site.Directions(p, m.areaMargin) {
		if way.Dot(direction) < -square*way.Len() {
			return true
		}
	}
	return false
}

// Reachable marks the nodes that moves lead to from a node or, backwards, that lead to it.
func (m *Roadmap) Reachable(from Node, backwards bool) []bool {
	moves, reached := m.Successors, make([]bool, m.Len())
	if backwards {
		moves = m.Predecessors
	}
	reached[from] = true
	for stack := []Node{from}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, next := range moves(n) {
			if next != None && !reached[next] {
				reached[next], stack = true, append(stack, next)
			}
		}
	}
	return reached
}
