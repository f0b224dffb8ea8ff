package solver

import "github.com/hedgefleet/hedge/solver/internal/kernel"

// A member is a player with its place among a group's unknowns.
type member struct {
	*player
	first       int
	slots       []slot
	jac         []float64
	left, right kernel.Multiplication // by its transposed Jacobian, and by its Jacobian
}

// placed is one variable's place among a group's unknowns and in a stage.
type placed struct{ unknown, column int }

// A bound is a limit with its place in a group.
type bound struct {
	*limit
	placed
	weight float64
}

// An entry is one derivative by an unknown.
type entry struct {
	unknown int
	value   float64
}

// input is what elimination needs to know about an unknown that is an input.
type input struct {
	span
	unknown      int
	index, entry int // among its player's inputs, and among all its variables
	kept         int // the unknowns that are left once it is eliminated
	row          []float64
	slots        []slot  // its player's
	near         float64 // within this of a bound, it counts as on it
	damping      float64
}

// number lays out a group's unknowns.
func (s *Solver) number(b int, g group) {
	w := &s.sweep
	w.members, w.squared, w.size = w.members[:len(g)], w.squared[:0], 0
	for m, i := range g {
		p := &s.players[i]
		w.members[m].player, w.members[m].slots, w.members[m].first = p, p.slots[b], w.size
		for j := range p.states + p.inputs {
			if w.unknown[p.offset+j] = w.size + j; s.squared[p.offset+j] {
				w.squared = append(w.squared, placed{w.size + j, p.offset + j})
			}
		}
		w.kept, w.size = w.size+p.states, w.size+p.states+p.inputs
	}
}

// listInputs describes the inputs of a group whose rows are laid out.
func (s *Solver) listInputs(b int, g group) {
	w := &s.sweep
	w.inputs = w.inputs[:0]
	for i := range w.members {
		m, damping := &w.members[i], s.damping*s.costWeight(b, g[i])
		for j := range m.inputs {
			w.inputs = w.inputs[:len(w.inputs)+1]
			in := &w.inputs[len(w.inputs)-1]
			in.span, in.slots, in.index, in.entry = m.spans[j], m.slots, j, m.states+j
			in.unknown = m.first + in.entry
			in.kept, in.row = max(in.unknown, w.kept), w.hessian[in.unknown*w.stride:][:w.stride]
			in.near, in.damping = nearBound*min(in.high-in.low, 1), damping
		}
	}
}

// shape lays out empty rows, under room for a tail that will grow by some shared inputs.
func (w *sweep) shape(sharedInputs int) {
	width := 0
	for i := range w.members {
		m := &w.members[i]
		width = max(width, m.first+kernel.Padded(m.states+m.inputs))
	}
	w.stride = kernel.Padded(width)
	w.origin = (sharedInputs + 1) * w.stride
	w.gradient, w.hessian = w.rows[w.origin-w.stride:][:w.size], w.rows[w.origin:][:w.size*w.stride]
	clear(w.rows[w.origin-w.stride : w.origin+len(w.hessian)])
	w.dynamics = w.dynamics[:0]
	for i := range w.members {
		m, used := &w.members[i], len(w.dynamics)
		width, first := m.states+m.inputs, w.origin+m.first*w.stride
		w.dynamics = w.dynamics[:used+m.states*width]
		m.jac = w.dynamics[used:]
		m.left.Prepare(
			kernel.Product{Rows: width, Inner: m.states, Width: w.size, DstRow: w.stride, BRow: w.stride, ARow: 1, AColumn: width},
			w.rows[first:], m.jac, w.mixed[first:])
	}
	w.setTail(1)
}

// setTail makes the tail that many rows long.
func (w *sweep) setTail(rows int) {
	w.tail = rows
	w.live, w.mixedTail = w.rows[w.top():], w.mixed[w.top():w.origin]
	for i := range w.members {
		m := &w.members[i]
		width, first := m.states+m.inputs, w.top()+m.first
		m.right.Prepare(
			kernel.Product{Rows: w.tail + w.kept, Inner: m.states, Width: width, DstRow: w.stride, BRow: width, ARow: w.stride, AColumn: 1},
			w.mixed[first:], w.rows[first:], m.jac[:cap(m.jac)])
	}
}

// top is where the tail begins.
func (w *sweep) top() int { return w.origin - w.tail*w.stride }

// againstShared is the Hessian of an unknown against one of the trunk's.
func (w *sweep) againstShared(unknown, shared int) *float64 {
	return &w.rows[w.origin-(2+shared)*w.stride+unknown]
}
