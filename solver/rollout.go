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

// rollOut sets the plan to the base plus a fraction of the last direction. The
// gains act on the true change of state, which corrects for nonlinear dynamics.
func (s *Solver) rollOut(from int, length float64) {
	for b := range s.branches {
		br := &s.branches[b]
		for i := range br.groups {
			if g := &br.groups[i]; !br.loners[g.players[0]].settled {
				s.rollOutGroup(b, g, from, length)
			}
		}
	}
}

func (s *Solver) rollOutGroup(b int, g *group, from int, length float64) {
	s.number(b, g)
	w, stack := &s.sweep, g.gains
	sharedSteps, delta := g.sharedSteps(s), w.delta[:w.size]
	for k := range from {
		free := len(w.inputs)
		if k < sharedSteps {
			free -= s.players[0].inputs
		}
		stack = stack[:len(stack)-free*(w.size+1+s.sharedInputsAfter(k, sharedSteps))]
	}
	for k := from; k < s.horizon; k++ {
		stage, base := s.stage(b, k), s.base[s.node(b, k)*s.width:][:s.width]
		for i, c := range w.columns[:len(delta)] {
			delta[i] = stage[c] - base[c]
		}
		for j := range w.inputs {
			delta[w.inputs[j].unknown] = 0 // each counts only once it is set
		}
		later := s.sharedInputsAfter(k, sharedSteps)
		for j := range w.inputs {
			in := &w.inputs[j]
			var change float64
			low, high := in.low, in.high
			if k < sharedSteps && j < s.players[0].inputs {
				change = length * s.trunk.step[later+j]
			} else {
				top := len(stack) - (len(delta) + 1 + later)
				gains, tail := stack[top:], stack[top+len(delta):]
				stack = stack[:top]
				change = length*(tail[0]+dot(tail[1:], s.trunk.step)) + dot(delta, gains)
				low, high = in.at(stage)
			}
			u := clamp(base[in.column]+change, low, high)
			stage[in.column], delta[in.unknown] = u, u-base[in.column]
		}
		for i := range w.members {
			s.advance(w.members[i].player, At{b, k})
		}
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
