package solver

// move is the outcome of a line search.
type move struct {
	score  score
	length float64 // the fraction of the direction taken; 0 if none helped
	// fit is the share of its promise that the whole step kept, leaving aside
	// the constraints that it ran into. Damping can mend a poor fit, but would
	// only slow the approach to a constraint.
	fit float64
}

// A kink is a constraint that the sweep did not see, because it was slack, and
// that a trial step broke. Its excess is taken to be linear along the step.
type kink struct {
	weight   float64
	from, to float64 // its excess before and after the trial
}

// search moves the plan along the last direction as far as lowers the merit.
func (s *Solver) search(from score, negligible float64) move {
	copy(s.base, s.plan)
	for i := range s.terms {
		copy(s.terms[i].before, s.terms[i].excess)
	}
	m, promised := move{length: 1}, s.sweep.gain
	for trial := range maxTrials {
		if trial > 0 {
			copy(s.plan, s.base)
		}
		s.rollOut(0, m.length)
		m.score = s.evaluate()
		gained := from.merit() - m.score.merit()
		if !finite(gained) {
			m.length *= deepCut
			continue
		}
		if m.length == 1 && gained > goodFit*promised {
			m.fit = gained / promised
			return m
		}
		smooth := gained + s.findKinks()
		if m.length == 1 {
			m.fit = smooth / promised
		}
		if gained >= sufficientGain*m.length*promised {
			return m
		}
		if promised <= negligible {
			break
		}
		m.length *= s.bestFraction(m.length*promised, smooth)
	}
	copy(s.plan, s.base)
	return move{score: s.evaluate()}
}

// findKinks lists the kinks between the base and the plan, and returns their penalty.
func (s *Solver) findKinks() float64 {
	s.kinks = s.kinks[:0]
	for b := range s.branches {
		for i := range s.terms {
			t := &s.terms[i]
			if t.role != inequality {
				continue
			}
			weight := s.termWeight(t, b)
			for j := s.node(b, t.first) * t.rows; j < s.node(b, t.last+1)*t.rows; j++ {
				if t.excess[j] > 0 && t.before[j] <= 0 && finite(t.before[j]) {
					s.kinks = append(s.kinks, kink{weight, t.before[j], t.excess[j]})
				}
			}
		}
		for i := range s.players {
			s.findLimitKinks(&s.players[i], b)
		}
	}
	penalty := 0.0
	for _, k := range s.kinks {
		penalty += k.weight * k.to * k.to
	}
	return penalty
}

func (s *Solver) findLimitKinks(p *player, b int) {
	weight := s.penalty * p.weight
	for i := range p.limits {
		l := &p.limits[i]
		for node := s.node(b, 1); node <= s.node(b, s.horizon) && l.pressed[b]; node++ {
			j := node*s.width + p.offset + l.entry
			from, to := s.base[j]+l.shifts[node], s.plan[j]+l.shifts[node]
			switch {
			case to > l.high && from <= l.high:
				s.kinks = append(s.kinks, kink{weight, from - l.high, to - l.high})
			case to < l.low && from >= l.low:
				s.kinks = append(s.kinks, kink{weight, l.low - from, l.low - to})
			}
		}
	}
}

// bestFraction minimises a model of the merit along a rejected trial: the kinks,
// plus a parabola that starts with slope −2·rate and ends lower by smooth. The
// minimum lies just past the kinks that matter, so the next sweep sees them.
// Plain backtracking would creep up to them without ever crossing.
func (s *Solver) bestFraction(rate, smooth float64) float64 {
	// The parabola must open upwards, and is not trusted with a very deep cut.
	bend := clamp(2*rate-smooth, rate/1000, rate/deepCut)
	fraction := 1.0
	// Newton's method from the right sheds kinks until it is exact.
	for range len(s.kinks) + 1 {
		pull, stiffness := rate, bend
		for _, k := range s.kinks {
			if slope := k.to - k.from; k.from+fraction*slope > 0 {
				pull -= k.weight * slope * k.from
				stiffness += k.weight * slope * slope
			}
		}
		next := pull / stiffness
		if next >= fraction {
			break
		}
		fraction = next
	}
	return min(fraction, shallowCut)
}
