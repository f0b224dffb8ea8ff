package solver

// listActive finds the terms and limits that bear on a group at any step.
func (s *Solver) listActive(b int, g *group) {
	w := &s.sweep
	w.terms, w.limits = w.terms[:0], w.limits[:0]
	for i := range s.terms {
		if t := &s.terms[i]; s.branches[b].leader[t.players[0]] == g.players[0] && s.activeIn(t, b) {
			w.terms = append(w.terms, t)
		}
	}
	for i := range w.members {
		m := &w.members[i]
		for j := range m.limits {
			if l := &m.limits[j]; l.pressed[b] {
				w.limits = append(w.limits, bound{l, m.first + l.entry, m.offset + l.entry, s.penalty * m.weight})
			}
		}
	}
}

// linearize adds a step's costs and penalties to the rows.
func (s *Solver) linearize(at At, stage []float64) {
	w, node := &s.sweep, s.node(at.Branch, at.Step)
	s.linearizeDiagonal(node, stage)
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

// linearizeDiagonal adds the sums of squares and the state bounds. At step 0 the
// bounds do not apply, and touch only entries that nothing reads.
func (s *Solver) linearizeDiagonal(node int, stage []float64) {
	w := &s.sweep
	rows, stride, squares := w.rows, w.stride, s.squares[node*s.width:][:len(stage)]
	gradient, diagonal := w.size, 0
	for _, c := range w.columns[:w.size] {
		q := squares[c]
		rows[gradient] += q.weight * (stage[c] - q.target)
		rows[diagonal] += q.weight
		gradient, diagonal = gradient+stride, diagonal+stride+1
	}
	for i := range w.limits {
		l := &w.limits[i]
		if excess := l.excess(stage[l.column] + l.shifts[node]); excess != 0 {
			rows[l.unknown*stride+w.size] += l.weight * excess
			rows[l.unknown*(stride+1)] += l.weight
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
