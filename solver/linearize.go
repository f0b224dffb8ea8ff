package solver

// linearize adds a step's costs and penalties to the rows.
func (s *Solver) linearize(at At, stage []float64) {
	w, node := &s.sweep, s.node(at.Branch, at.Step)
	for i := range w.members {
		s.linearizeDiagonal(&w.members[i], node, stage)
	}
	for _, t := range w.terms {
		if !t.active[node] {
			continue
		}
		clear(t.jac)
		t.derivative.Jacobian(at, t.variables(stage), t.jac)
		weight, columns := s.termWeight(t, at.Branch), len(t.columns)
		for i, excess := range t.excess[node*t.rows:][:t.rows] {
			if excess > 0 || t.role != inequality {
				w.addSquare(weight, excess, t.jac[i*columns:][:columns], t.columns)
			}
		}
	}
}

// linearizeDiagonal adds a player's sums of squares and its state bounds. At
// step 0 the bounds do not apply, and touch only rows that nothing reads.
func (s *Solver) linearizeDiagonal(m *member, node int, stage []float64) {
	w, z := &s.sweep, m.variables(stage)
	rows, stride, gradient, first := w.rows[m.first*w.stride:], w.stride, w.size, m.first
	for j, q := range s.squares[node*s.width+m.offset:][:len(z)] {
		rows[j*stride+gradient] += q.weight * (z[j] - q.target)
		rows[j*stride+first+j] += q.weight
	}
	for i := range m.limits {
		l := &m.limits[i]
		if x := z[l.entry] + l.shifts[node]; x < l.low || x > l.high {
			weight := s.penalty * m.weight
			rows[l.entry*stride+gradient] += weight * l.excess(x)
			rows[l.entry*stride+first+l.entry] += weight
		}
	}
}

// addSquare adds weight·(excess + slope·change)² to the rows.
func (w *sweep) addSquare(weight, excess float64, slope []float64, columns []int) {
	nonzero := w.nonzero[:0]
	for j, v := range slope {
		if v != 0 {
			nonzero = append(nonzero, entry{w.unknown[columns[j]], v})
		}
	}
	for _, e := range nonzero {
		row, weighted := w.rows[e.unknown*w.stride:], weight*e.value
		row[w.size] += weighted * excess
		for _, other := range nonzero {
			row[other.unknown] += weighted * other.value
		}
	}
}
