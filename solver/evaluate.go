package solver

import "math"

// score measures a plan.
type score struct {
	potential float64
	penalties float64
	violation float64 // the worst
	// residual is the most that an update would move a shift. It exceeds the
	// violation where a multiplier pushes on a constraint that has slack.
	residual float64
}

// merit is what an iteration lowers.
func (c *score) merit() float64 { return c.potential + c.penalties }

// constrain records a constraint row, given its excess before and after the shift.
func (c *score) constrain(broken, excess, shift, weight float64) {
	c.penalties += weight * excess * excess
	if v := math.Abs(broken); v > c.violation {
		c.violation = v
	}
	if v := math.Abs(excess - shift); v > c.residual {
		c.residual = v
	}
}

// evaluate scores the plan, and notes each term's excess for the next sweep.
func (s *Solver) evaluate() score {
	c := score{potential: s.sumSquares()}
	for b := range s.branches {
		for i := range s.terms {
			if t := &s.terms[i]; t.role == cost && t.squares == nil {
				s.evaluateCost(t, b, &c)
			}
		}
	}
	return s.evaluateConstraints(c.potential)
}

// evaluateConstraints is evaluate for a plan whose costs are known.
func (s *Solver) evaluateConstraints(potential float64) score {
	c := score{potential: potential}
	for b := range s.branches {
		for i := range s.terms {
			if t := &s.terms[i]; t.role != cost {
				s.evaluateConstraint(t, b, &c)
			}
		}
		for i := range s.players {
			if !s.branches[b].loners[i].settled {
				s.evaluateLimits(&s.players[i], b, &c)
			}
		}
	}
	return c
}

func (s *Solver) evaluateCost(t *term, b int, c *score) {
	sum := 0.0
	for k := t.first; k <= t.last; k++ {
		node := s.node(b, k)
		r := t.excess[node*t.rows:][:t.rows]
		t.active[node] = t.factor.Evaluate(At{b, k}, t.variables(s.stage(b, k)), r)
		if t.active[node] {
			sum += dot(r, r)
		}
	}
	c.potential += s.termWeight(t, b) * sum
}

func (s *Solver) evaluateConstraint(t *term, b int, c *score) {
	weight := s.termWeight(t, b)
	for k := t.first; k <= t.last; k++ {
		node := s.node(b, k)
		r, shifts := t.excess[node*t.rows:][:t.rows], t.shifts[node*t.rows:][:t.rows]
		t.active[node] = false
		if !t.factor.Evaluate(At{b, k}, t.variables(s.stage(b, k)), r) {
			for i := range r {
				r[i] = math.Inf(-1)
			}
			continue
		}
		for i, value := range r {
			excess := value + shifts[i]
			if t.role == inequality && value <= 0 {
				value = 0
				if excess <= 0 {
					r[i] = excess
					if shifts[i] > c.residual {
						c.residual = shifts[i]
					}
					continue
				}
			}
			r[i], t.active[node] = excess, true
			c.constrain(value, excess, shifts[i], weight)
		}
	}
}

func (s *Solver) evaluateLimits(p *player, b int, c *score) {
	weight := s.penalty * p.weight
	for i := range p.limits {
		l := &p.limits[i]
		l.pressed[b] = false
		plan, width, low, high := s.plan[s.node(b, 1)*s.width+p.offset+l.entry:], s.width, l.low, l.high
		for k, shift := range l.shifts[s.node(b, 1):s.node(b+1, 0)] {
			if x := plan[k*width]; shift != 0 || x < low || x > high {
				c.constrain(l.excess(x), l.excess(x+shift), shift, weight)
				l.pressed[b] = true
			}
		}
	}
}

// excess is how far x lies above the limit, or if negative, below it.
func (l *limit) excess(x float64) float64 { return x - clamp(x, l.low, l.high) }

// updateMultipliers takes the dual step from the last evaluation, and changes
// the penalty.
func (s *Solver) updateMultipliers(penalty float64) {
	for i := range s.terms {
		t := &s.terms[i]
		if t.role == cost {
			continue
		}
		clear(t.shifts)
		for node, active := range t.active {
			if !active {
				continue
			}
			for j := node * t.rows; j < (node+1)*t.rows; j++ {
				if t.excess[j] > 0 || t.role == equality {
					t.shifts[j] = t.excess[j]
				}
			}
		}
	}
	for i := range s.players {
		p := &s.players[i]
		for j := range p.limits {
			l := &p.limits[j]
			for b := range s.branches {
				for node := s.node(b, 1); node <= s.node(b, s.horizon) && l.pressed[b]; node++ {
					l.shifts[node] = l.excess(s.plan[node*s.width+p.offset+l.entry] + l.shifts[node])
				}
			}
		}
	}
	s.setPenalty(penalty)
}

// setPenalty rescales the shifts so that the multipliers stay as they are.
func (s *Solver) setPenalty(penalty float64) {
	ratio := s.penalty / penalty
	for i := range s.shifts {
		s.shifts[i] *= ratio
	}
	s.penalty = penalty
}

// shiftPenalties is what the penalties come to where every constraint is just met.
func (s *Solver) shiftPenalties() float64 {
	sum := 0.0
	for i := range s.terms {
		t := &s.terms[i]
		sum += s.termWeight(t, 0) * dot(t.shifts, t.shifts)
	}
	for i := range s.players {
		for _, l := range s.players[i].limits {
			sum += s.penalty * s.players[i].weight * dot(l.shifts, l.shifts)
		}
	}
	return sum
}
