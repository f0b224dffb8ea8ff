package solver

// listActive finds the terms and limits that bear on a group at any step.
func (s *Solver) listActive(b int, g group) {
	w := &s.sweep
	w.terms, w.limits = w.terms[:0], w.limits[:0]
	for i := range s.terms {
		if t := &s.terms[i]; s.branches[b].leader[t.players[0]] == g[0] && s.activeIn(t, b) {
			t.weight = s.termWeight(t, b)
			w.terms = append(w.terms, t)
		}
	}
	for i := range w.members {
		m := &w.members[i]
		for j := range m.limits {
			if l := &m.limits[j]; l.pressed[b] {
				w.limits = append(w.limits, bound{l, placed{m.first + l.entry, m.offset + l.entry}, s.penalty * m.weight})
			}
		}
	}
}

// linearize adds a step's costs and penalties to the rows.
func (s *Solver) linearize(at At) {
	w, node := &s.sweep, s.node(at.Branch, at.Step)
	stage := s.plan[node*s.width:][:s.width]
	s.linearizeDiagonal(node, stage)
	for _, t := range w.terms {
		if t.active[node] {
			clear(t.jac)
			t.derivative.Jacobian(at, t.variables(stage), t.jac)
			w.addSquares(t, t.excess[node*t.rows:][:t.rows])
		}
	}
}

// linearizeDiagonal adds the sums of squares and the state bounds. At step 0 the
// bounds do not apply, and touch only entries that nothing reads.
func (s *Solver) linearizeDiagonal(node int, stage []float64) {
	w := &s.sweep
	gradient, hessian, diagonal := w.gradient, w.hessian, w.stride+1
	squares := s.squares[node*s.width:][:len(stage)]
	for _, v := range w.squared {
		q := squares[v.column]
		gradient[v.unknown] += q.weight * (stage[v.column] - q.target)
		hessian[v.unknown*diagonal] += q.weight
	}
	for i := range w.limits {
		l := &w.limits[i]
		if excess := l.excess(stage[l.column] + l.shifts[node]); excess != 0 {
			gradient[l.unknown] += l.weight * excess
			hessian[l.unknown*diagonal] += l.weight
		}
	}
}

// addSquares adds weight·(excess + slope·change)² for each of a term's rows that counts.
// Most slopes are zero.
func (w *sweep) addSquares(t *term, excesses []float64) {
	cells, row, count := t.cells[:len(t.jac)], 0, 0
	for i, slope := range t.jac {
		if slope == 0 {
			continue
		}
		c := cells[i]
		excess := excesses[c.row]
		if t.role == inequality && excess <= 0 {
			continue
		}
		if c.row != row {
			row, count = c.row, 0
		}
		unknown, weighted := w.unknown[c.column], t.weight*slope
		w.gradient[unknown] += weighted * excess
		w.hessian[unknown*(w.stride+1)] += weighted * slope
		w.nonzero[count] = entry{unknown, slope}
		if count > 0 {
			w.addProducts(unknown, weighted, w.nonzero[:count])
		}
		count++
	}
}

// addProducts adds a value times some others to both triangles of the Hessian.
func (w *sweep) addProducts(unknown int, value float64, others []entry) {
	for _, other := range others {
		w.hessian[unknown*w.stride+other.unknown] += value * other.value
		w.hessian[other.unknown*w.stride+unknown] += value * other.value
	}
}
