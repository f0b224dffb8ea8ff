package solver

import (
	"math"
	"slices"
)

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
	potential := s.sumSquares()
	for b := range s.branches {
		for i := range s.terms {
			switch t := &s.terms[i]; {
			case t.squares != nil:
			case t.role == cost:
				if s.moves(t, b) {
					s.evaluateCost(t, b)
				}
				potential += t.sums[b]
			case s.moves(t, b):
				s.evaluateFactor(t, b, t.values, t.applies)
			}
		}
	}
	return s.penalize(potential)
}

// moves says whether a term may have changed since the last evaluation.
func (s *Solver) moves(t *term, b int) bool {
	return slices.ContainsFunc(t.players, func(p int) bool { return !s.branches[b].settled[p] })
}

func (s *Solver) evaluateCost(t *term, b int) {
	s.evaluateFactor(t, b, t.excess, t.active)
	sum, rows := 0.0, t.rows
	for node := s.node(b, t.first); node <= s.node(b, t.last); node++ {
		if t.active[node] {
			for _, r := range t.excess[node*rows:][:rows] {
				sum += r * r
			}
		}
	}
	t.sums[b] = s.termWeight(t, b) * sum
}

// evaluateFactor writes a term's rows along a branch, and at which steps it has any.
func (s *Solver) evaluateFactor(t *term, b int, values []float64, active []bool) {
	for k, node := t.first, s.node(b, t.first); k <= t.last; k, node = k+1, node+1 {
		active[node] = t.factor.Evaluate(At{b, k}, t.variables(s.plan[node*s.width:]), values[node*t.rows:][:t.rows])
	}
}

// penalize completes the score of the plan that was last evaluated, under the
// multipliers as they are now.
func (s *Solver) penalize(potential float64) score {
	c := score{potential: potential}
	for b := range s.branches {
		for i := range s.terms {
			if t := &s.terms[i]; t.role != cost {
				s.penalizeConstraint(t, b, &c)
			}
		}
		for i := range s.players {
			if !s.branches[b].settled[i] {
				s.penalizeLimits(&s.players[i], b, &c)
			}
		}
	}
	return c
}

func (s *Solver) penalizeConstraint(t *term, b int, c *score) {
	first, end, weight := s.node(b, t.first), s.node(b, t.last+1), s.termWeight(t, b)
	values := t.values[first*t.rows : end*t.rows]
	excesses, shifts := t.excess[first*t.rows:][:len(values)], t.shifts[first*t.rows:][:len(values)]
	clear(t.active[first:end])
	node, row := first, 0
	for i, value := range values {
		excess := value + shifts[i]
		switch {
		case !t.applies[node]:
			excess = math.Inf(-1)
		case t.role == inequality && excess <= 0:
			if shifts[i] > c.residual {
				c.residual = shifts[i]
			}
		case t.role == inequality:
			value = max(value, 0)
			fallthrough
		default:
			t.active[node] = true
			c.constrain(value, excess, shifts[i], weight)
		}
		excesses[i] = excess
		if row++; row == t.rows {
			node, row = node+1, 0
		}
	}
}

func (s *Solver) penalizeLimits(p *player, b int, c *score) {
	weight, first, end := s.penalty*p.weight, s.node(b, 1), s.node(b+1, 0)
	for i := range p.limits {
		l := &p.limits[i]
		plan := s.plan[first*s.width+p.offset+l.entry : end*s.width]
		if !l.pressed[b] && l.holds(plan, s.width) {
			continue
		}
		l.pressed[b] = false
		for k, shift := range l.shifts[first:end] {
			if x := plan[k*s.width]; shift != 0 || x < l.low || x > l.high {
				c.constrain(l.excess(x), l.excess(x+shift), shift, weight)
				l.pressed[b] = true
			}
		}
	}
}

// holds says whether every width-th entry of a plan is within the limit.
func (l *limit) holds(plan []float64, width int) bool {
	low, high := l.low, l.high
	for i := uint(0); i < uint(len(plan)); i += uint(width) { // unsigned, so that no index is checked
		if x := plan[i]; x < low || x > high {
			return false
		}
	}
	return true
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
