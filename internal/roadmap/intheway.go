package roadmap

import "math"

// InTheWay reports whether a robot that stands at n, and that others must pass
// at least gap away, cuts the floor around it in two. It does in a one-lane
// corridor, a door or the mouth of either; it does not in the open, a corner, a
// siding or the tip of a dead end.
func (m *Roadmap) InTheWay(n Node, gap float64) bool {
	if m.clearance(n) >= m.least+gap+Step {
		return false
	}
	// The pocket behind a robot in a right-angled corner ends at √2 gaps, and so
	// stays short of the rim.
	rim := 1.5*gap + 1.5*Step
	w := m.newWindow(n, rim)
	w.enter(n)
	sides := 0
	for _, edge := range w.flood(n, 0, gap, nil) {
		if w.enter(edge) && len(w.flood(edge, gap, rim, w.spare)) > 0 {
			if sides++; sides == 2 {
				return true
			}
		}
	}
	return false
}

// window is the lattice around a node, for flood fills that stay near it.
type window struct {
	m                  *Roadmap
	centre             *node
	left, bottom, side int
	entered            []bool
	stack, spare       []Node
}

func (m *Roadmap) newWindow(n Node, radius float64) window {
	half := min(int(radius/Step)+3, max(m.columns, m.rows)) // nudges, and one move past the rim
	v, side := &m.nodes[n], 2*half+1
	return window{
		m: m, centre: v,
		left: int(v.column) - half, bottom: int(v.row) - half, side: side,
		entered: make([]bool, side*side),
		stack:   make([]Node, 0, 8*side), spare: make([]Node, 0, 16*side),
	}
}

func (w *window) mark(n Node) *bool {
	v := &w.m.nodes[n]
	return &w.entered[(int(v.row)-w.bottom)*w.side+int(v.column)-w.left]
}

// enter marks a node, and reports whether that is the first time.
func (w *window) enter(n Node) bool {
	mark := w.mark(n)
	first := !*mark
	*mark = true
	return first
}

// flood enters the nodes that start leads to between two distances from the
// centre, and appends to beyond the nodes that it meets farther out.
func (w *window) flood(start Node, inner, outer float64, beyond []Node) []Node {
	near, far := int(math.Round(inner/millimetre)), int(math.Round(outer/millimetre))
	w.stack = append(w.stack[:0], start)
	for len(w.stack) > 0 {
		n := w.stack[len(w.stack)-1]
		w.stack = w.stack[:len(w.stack)-1]
		for _, next := range w.m.Neighbours(n) {
			if next == None || *w.mark(next) {
				continue
			}
			switch square := w.centre.squareTo(&w.m.nodes[next]); {
			case square >= far*far:
				beyond = append(beyond, next)
			case square >= near*near:
				w.enter(next)
				w.stack = append(w.stack, next)
			}
		}
	}
	return beyond
}
