package solver

// simulate makes the guess a plan: its inputs shared and within bounds, and its
// states following from them. If it may mend the guess, it also narrows each
// input to its span.
func (s *Solver) simulate(mend bool) {
	s.unsettle()
	s.shareGuess()
	for b := range s.branches {
		for i := range s.players {
			p := &s.players[i]
			copy(s.stage(b, 0)[p.offset:], s.start[p.offset:][:p.states])
			for k := range p.slots[b] {
				now := &p.slots[b][k]
				u := now.z[p.states:]
				for j := range u {
					low, high := p.low[j], p.high[j]
					if mend && (i > 0 || k >= s.sharedSteps()) {
						low, high = p.spans[j].at(now.z)
					}
					u[j] = clamp(u[j], low, high)
				}
				p.model.Step(At{b, k}, now.z, now.next)
			}
		}
	}
}

// shareGuess averages the branches' guesses at the shared inputs, in a form
// that changes no bit if they agree.
func (s *Solver) shareGuess() {
	ego := &s.players[0]
	for k := range s.sharedSteps() {
		for j, first := range ego.input(s.stage(0, k)) {
			mean := first
			for b, belief := range s.beliefs {
				mean += belief * (ego.input(s.stage(b, k))[j] - first)
			}
			for b := range s.branches {
				ego.input(s.stage(b, k))[j] = mean
			}
		}
	}
}

// rollOut moves the plan, whose inputs must be those of the base, by a fraction of
// the last direction. The gains act on the true change of state, which corrects for
// nonlinear dynamics.
func (s *Solver) rollOut(from int, length float64) {
	for b := range s.branches {
		br := &s.branches[b]
		for _, g := range br.groups {
			if !br.settled[g[0]] {
				s.rollOutGroup(b, g, from, length)
			}
		}
	}
}

// A mover is a member of the group that is being rolled out.
type mover struct {
	*player
	slots       []slot
	delta       []float64 // its part of the group's
	sharedSteps int
}

func (s *Solver) rollOutGroup(b int, g group, from int, length float64) {
	movers, rest := s.movers[:len(g)], s.delta
	for i := range movers {
		m, p := &movers[i], &s.players[g[i]]
		m.player, m.slots, m.sharedSteps = p, p.slots[b], 0
		m.delta, rest = rest[:p.states+p.inputs], rest[p.states+p.inputs:]
	}
	movers[0].sharedSteps = g.sharedSteps(s)
	for k := from; k < s.horizon; k++ {
		for i := range movers {
			m := &movers[i]
			setDifference(m.delta, m.slots[k].z, m.slots[k].base)
		}
		for i := range movers {
			m := &movers[i]
			now := &m.slots[k]
			m.steer(now, s.delta, length, k < m.sharedSteps)
			m.model.Step(At{b, k}, now.z, now.next)
		}
	}
}

// steer applies a slot's laws to the changes in its group so far, and adds its own
// to those. A shared input has the same range in all branches, so no state narrows it.
func (m *mover) steer(now *slot, delta []float64, length float64, shared bool) {
	z, laws := now.z, now.laws
	spans, own := m.spans[:len(laws)], m.delta[:len(z)]
	for j := range laws {
		l, r, entry := &laws[j], &spans[j], m.states+j
		change := length * l.change
		if len(l.gains) > 0 {
			change += dot(l.gains, delta)
		} else {
			change += l.tie * own[r.state]
		}
		low, high := r.low, r.high
		if !shared {
			low, high = r.at(z)
		}
		u := clamp(z[entry]+change, low, high)
		z[entry], own[entry] = u, u-z[entry]
	}
}

// rejoin bends the plan, from a step on, to start at the present states. The
// last sweep's gains steer each branch back to its course and its constraints,
// where its old inputs would carry any surprise to the end of the horizon.
func (s *Solver) rejoin(step int) {
	s.unsettle()
	copy(s.base, s.plan)
	for b := range s.branches {
		for i := range s.players {
			p := &s.players[i]
			copy(s.stage(b, step)[p.offset:], s.start[p.offset:][:p.states])
		}
	}
	if s.rollOut(step, 0); !finite(s.sumSquares()) {
		copy(s.plan, s.base) // a bad state must not spoil the guess
	}
}

// shift moves inputs and multipliers some steps towards the present.
func (s *Solver) shift(steps int) {
	for b := range s.branches {
		s.shiftSteps(s.plan, s.width, b, 0, s.horizon-1, steps)
		for i := range s.terms {
			if t := &s.terms[i]; t.role != cost {
				s.shiftSteps(t.shifts, t.rows, b, t.first, t.last, steps)
			}
		}
		for i := range s.players {
			for _, l := range s.players[i].limits {
				s.shiftSteps(l.shifts, 1, b, 1, s.horizon, steps)
			}
		}
	}
}

// shiftSteps shifts steps first to last of one branch in an array laid out as
// [branch][step][width], repeating the last.
func (s *Solver) shiftSteps(data []float64, width, b, first, last, steps int) {
	data = data[s.node(b, first)*width : s.node(b, last+1)*width]
	kept := copy(data, data[min(steps, last-first)*width:])
	for ; kept < len(data); kept += width {
		copy(data[kept:], data[kept-width:kept])
	}
}
