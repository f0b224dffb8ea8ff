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
			for k := range s.horizon {
				u := p.input(s.stage(b, k))
				for j := range u {
					low, high := p.low[j], p.high[j]
					if mend && (i > 0 || k >= s.sharedSteps()) {
						low, high = p.spans[j].at(s.stage(b, k))
					}
					u[j] = clamp(u[j], low, high)
				}
				s.advance(p, At{b, k})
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

func (s *Solver) advance(p *player, at At) {
	z := s.plan[s.node(at.Branch, at.Step)*s.width+p.offset:]
	p.model.Step(at, z[:p.states+p.inputs], z[s.width:][:p.states])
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

func (s *Solver) rollOutGroup(b int, g group, from int, length float64) {
	sharedSteps := g.sharedSteps(s)
	for k := from; k < s.horizon; k++ {
		node := s.node(b, k)
		stage, base := s.plan[node*s.width:], s.base[node*s.width:]
		unknown := 0
		for _, i := range g {
			p := &s.players[i]
			z := p.variables(stage)
			setDifference(s.delta[unknown:], z, base[p.offset:])
			unknown += len(z)
		}
		unknown = 0
		for _, i := range g {
			p := &s.players[i]
			s.steer(p, node, unknown+p.states, length, i == 0 && k < sharedSteps)
			z := p.variables(stage)
			p.model.Step(At{b, k}, z, stage[s.width+p.offset:][:p.states])
			unknown += len(z)
		}
	}
}

// steer applies the laws of a player's inputs at a step, and notes their changes in
// delta from the given unknown on. A shared input has one range in all branches.
func (s *Solver) steer(p *player, node, unknown int, length float64, shared bool) {
	stage, first := s.plan[node*s.width:], node*s.inputs+p.firstLaw
	for j := range p.spans {
		r, l, u := &p.spans[j], &s.laws[first+j], &stage[p.offset+p.states+j]
		change := length * l.change
		if l.gains > 0 {
			change += dot(s.gainsOf(first+j, l.gains), s.delta)
		} else if l.tie != 0 {
			change += l.tie * (stage[r.state] - s.base[node*s.width+r.state])
		}
		low, high := r.low, r.high
		if !shared {
			low, high = r.at(stage)
		}
		next := clamp(*u+change, low, high)
		*u, s.delta[unknown+j] = next, next-*u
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
