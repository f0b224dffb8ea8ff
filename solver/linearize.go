package solver

// listActive finds the terms and limits that bear on a group at any step.
func (s *Solver) listActive(b int, g group) {
	w := &s.sweep
	w.terms, w.limits = w.terms[:0], w.limits[:0]
	for i := range s.terms {
		if t := &s.terms[i]; s.branches[b].leader[t.players[0]] == g[0] && s.activeIn(t, b) {
			t.weight = s.termWeight(t, b)
			for j, c := range t.columns {
				t.unknowns[j] = w.unknown[c]
			}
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
func (s *Solver) linearize(at At, stage []float64) {
	w, node := &s.sweep, s.node(at.Branch, at.Step)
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
	unknowns := t.unknowns
	for i, excess := range excesses {
		if excess <= 0 && t.role == inequality {
			continue
		}
		slopes := t.jac[i*len(unknowns):][:len(unknowns)]
		for j, slope := range slopes {
			if slope == 0 {
				continue
			}
			unknown, weighted := unknowns[j], t.weight*slope
			w.gradient[unknown] += weighted * excess
			w.hessian[unknown*(w.stride+1)] += weighted * slope
			for l, other := range slopes[:j] {
				if other != 0 {
					w.hessian[unknown*w.stride+unknowns[l]] += weighted * other
					w.hessian[unknowns[l]*w.stride+unknown] += weighted * other
				}
			}
		}
	}
}
