package solver

import "math"

// A detour stands in for an inequality in one branch. Instead of keeping the
// plan out of what is forbidden, it draws the plan across, from the contact on.
type detour struct {
	contact
	factor     Factor
	derivative Differentiable
	normal     []float64 // of unit length, into what is forbidden
	level      float64   // that normal·z must reach

	contacts []contact
	z, r     []float64
	shifts   []float64 // those of the best plan
}

func newDetour(s *Solver) detour {
	rows := 0
	for _, t := range s.terms {
		rows = max(rows, t.rows)
	}
	return detour{
		normal: make([]float64, s.width), z: make([]float64, s.width), r: make([]float64, rows),
		contacts: make([]contact, 0, len(s.terms)*len(s.branches)), shifts: make([]float64, len(s.shifts)),
	}
}

// aim looks through a constraint along its gradient, and reports whether it
// found a far side. A wall has none.
func (d *detour) aim(s *Solver, c contact) bool {
	t := c.term
	from := t.variables(s.stage(c.at.Branch, c.at.Step))
	z, r := d.z[:len(from)], d.r[:t.rows]
	if !t.factor.Evaluate(c.at, from, r) {
		return false
	}
	clear(t.jac)
	t.derivative.Jacobian(c.at, from, t.jac)
	slope := t.jac[c.row*len(z):][:len(z)]
	steepness := norm(slope)
	if steepness == 0 || !finite(steepness) {
		return false
	}
	d.contact, d.factor, d.derivative, d.normal = c, t.factor, t.derivative, d.normal[:len(z)]
	setScaled(d.normal, 1/steepness, slope)
	deepest, depth := 0.0, 0.0
	for distance := firstProbe / steepness; distance < lastProbe/steepness; distance *= probeGrowth {
		copy(z, from)
		addScaled(z, distance, d.normal)
		value := math.Inf(-1)
		if t.factor.Evaluate(c.at, z, r) {
			value = r[c.row]
		}
		if value > depth {
			deepest, depth = distance, value
		}
		if depth > 0 && value <= 0 {
			d.level = dot(d.normal, from) + detourReach*deepest
			return true
		}
	}
	return false
}

func (d *detour) Size() (rows, columns int) { return d.factor.Size() }

func (d *detour) Evaluate(at At, z, r []float64) bool {
	if at.Branch != d.at.Branch {
		return d.factor.Evaluate(at, z, r)
	}
	clear(r)
	r[d.row] = d.level - dot(d.normal, z)
	return at.Step >= d.at.Step
}

func (d *detour) Jacobian(at At, z, jac []float64) {
	if at.Branch != d.at.Branch {
		d.derivative.Jacobian(at, z, jac)
		return
	}
	setScaled(jac[d.row*len(z):], -1, d.normal)
}

// tryDetour draws the plan across a contact, lets it settle under the true
// constraints, and goes back unless it has found a better one.
func (s *Solver) tryDetour(best Result) Result {
	d, penalty := &s.detour, s.penalty
	t, b := d.term, d.at.Branch
	copy(s.spare, s.plan)
	copy(d.shifts, s.shifts)
	shifts := t.shifts[s.node(b, 0)*t.rows : s.node(b+1, 0)*t.rows]
	budget := min(s.options.MaxIterations-best.Iterations, maxDetourIterations)

	clear(shifts)
	s.setPenalty(detourPenalty)
	t.factor, t.derivative = d, d
	across := s.attempt(detourDamping, min(budget, crossingIterations), best.Potential)
	t.factor, t.derivative = d.factor, d.derivative
	best.Iterations += across.Iterations
	if across.Status != outdone && across.Status != NotFinite {
		clear(shifts)
		settled := s.attempt(detourDamping, budget-across.Iterations, best.Potential)
		best.Iterations += settled.Iterations
		if settled.Status == Converged && settled.Potential < best.Potential {
			settled.Iterations = best.Iterations
			return settled
		}
	}
	copy(s.plan, s.spare)
	copy(s.shifts, d.shifts)
	s.penalty, s.steerable = penalty, false
	return best
}
