package solver

// linearizeDynamics lists the nonzeros of a group's block-diagonal Jacobian.
func (s *Solver) linearizeDynamics(at At, g *group, stage []float64) {
	w := &s.sweep
	count := 0
	for _, i := range g.players {
		p := &s.players[i]
		clear(p.jac)
		p.derivative.Jacobian(at, p.variables(stage), p.jac)
		count = w.listColumns(count, p, 0, p.states)
	}
	for _, i := range g.players {
		p := &s.players[i]
		count = w.listColumns(count, p, p.states, p.states+p.inputs)
	}
}

// listColumns puts some columns of a player's Jacobian after the first count
// entries of the list, and returns its new length.
func (w *sweep) listColumns(count int, p *player, from, to int) int {
	jac, list, width := p.jac, w.dynamics, p.states+p.inputs
	for j := from; j < to; j++ {
		row, column := w.unknown[p.offset], w.unknown[p.offset+j]
		for i := j; i < len(jac); i += width {
			if v := jac[i]; v != 0 {
				list[count] = entry{int32(row), int32(column), v}
				count++
			}
			row++
		}
		w.ends[column] = count
	}
	return count
}

// linearizeTerms adds a step's active terms and state bounds to the rows.
func (s *Solver) linearizeTerms(at At, g *group, stage []float64) {
	w, node := &s.sweep, s.node(at.Branch, at.Step)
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
	if at.Step == 0 {
		return
	}
	for _, i := range g.players {
		p := &s.players[i]
		for j := range p.limits {
			l := &p.limits[j]
			if excess := l.excess(stage[p.offset+l.entry] + l.shifts[node]); excess != 0 {
				unknown, weight := w.unknown[p.offset+l.entry], s.penalty*p.weight
				w.rows[unknown*w.stride] += weight * excess
				w.rows[unknown*w.stride+w.lead+unknown] += weight
			}
		}
	}
}

// addSquare adds weight·(excess + slope·change)² to the rows.
func (w *sweep) addSquare(weight, excess float64, slope []float64, columns []int) {
	count := 0
	for j, v := range slope {
		if v == 0 {
			continue
		}
		i, weighted := w.unknown[columns[j]], weight*v
		w.rows[i*w.stride] += weighted * excess
		w.rows[i*w.stride+w.lead+i] += weighted * v
		for _, e := range w.nonzero[:count] {
			other := int(e.column)
			w.rows[max(i, other)*w.stride+w.lead+min(i, other)] += weighted * e.value
		}
		w.nonzero[count] = entry{column: int32(i), value: v}
		count++
	}
}
