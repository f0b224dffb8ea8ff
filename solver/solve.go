package solver

import (
	"cmp"
	"math"
)

// Solve improves the guess held in [Solver.Input] until it converges or the
// budget runs out. The outcome depends on the guess, on what the setters were
// given and on the models and factors, and on nothing that earlier solves left:
// on one kind of processor, the same of these give the same bits.
func (s *Solver) Solve() Result {
	s.forget(coldPenalty)
	return s.run(coldDamping)
}

// Resolve is Solve for a game that has changed little since the last solve. It
// moves the inputs the given number of steps towards the present, repeating the
// last, and starts from them and from the last solve's multipliers, moved
// likewise. Where the states are not those that the plan foresaw, it first bends
// the inputs to steer back to the plan. If the last solve was Infeasible or
// NotFinite, or there was none, the multipliers start at zero. It panics if
// steps is negative.
func (s *Solver) Resolve(steps int) Result {
	if steps < 0 {
		panic("solver: Resolve cannot shift by a negative number of steps")
	}
	if s.warm && s.steerable && steps < s.horizon {
		s.rejoin(steps)
	}
	s.shift(steps)
	if !s.warm {
		return s.Solve()
	}
	s.setPenalty(warmPenalty)
	return s.run(minDamping)
}

// forget drops the multipliers.
func (s *Solver) forget(penalty float64) {
	clear(s.shifts)
	s.penalty, s.warm = penalty, false
}

func (s *Solver) run(damping float64) Result {
	s.tabulateSquares()
	var result Result
	if s.consensus != nil {
		result = s.agree(damping)
	} else {
		copy(s.spare, s.plan)
		s.hasty = !s.warm
		result = s.attempt(damping, s.options.MaxIterations, noCeiling)
		s.hasty = false
		if result.Status == Infeasible && result.Iterations < s.options.MaxIterations {
			result = s.retry(result)
		}
	}
	s.warm = s.worthContinuing(result)
	return result
}

func (s *Solver) worthContinuing(r Result) bool {
	return r.Status != Infeasible && r.Status != NotFinite && s.penalty < maxPenalty
}

// retry starts again from the guess at other paces, since long steps can jump
// into a wedge between constraints that has no way out. Unless that finds a
// feasible plan, the first attempt stands.
func (s *Solver) retry(first Result) Result {
	copy(s.fallback, s.plan)
	result := s.findFooting(paces[1:], first.Iterations)
	if result.Violation > s.options.Tolerance {
		copy(s.plan, s.fallback)
		first.Iterations, s.steerable = result.Iterations, false
		return first
	}
	return result
}

// findFooting solves from the guess in spare. Long early steps can leave players
// wedged, in one order before some step and in another after it, and no penalty
// parts them well. So at the first sign of that it starts again at the next pace.
func (s *Solver) findFooting(paces []pace, used int) Result {
	defer func() { s.wary = false }()
	var result Result
	for i, pace := range paces {
		s.wary = i < len(paces)-1
		copy(s.plan, s.spare)
		s.forget(pace.penalty)
		result = s.attempt(pace.damping, s.options.MaxIterations-used, noCeiling)
		result.Iterations, s.hasty = result.Iterations+used, false
		if used = result.Iterations; result.Status != wedged {
			break
		}
		if used == s.options.MaxIterations {
			result.Status = OutOfBudget
			break
		}
	}
	return result
}

// attempt solves from the inputs and multipliers that the solver holds. It gives
// up once it is plain that the potential will not come below the ceiling.
func (s *Solver) attempt(damping float64, budget int, ceiling float64) Result {
	s.damping = damping
	d := descent{Solver: s, ceiling: ceiling, lastResidual: math.Inf(1), lightest: s.lightestWeight()}
	status, iterations := d.begin(), 0
	for ; status == undecided && iterations < budget; iterations++ {
		status = d.iterate()
	}
	return report(cmp.Or(status, OutOfBudget), iterations, d.now)
}

func report(status Status, iterations int, c score) Result {
	if status == NotFinite {
		return Result{status, iterations, math.Inf(1), math.Inf(1)}
	}
	return Result{status, iterations, c.violation, c.potential}
}

// negligible is a gain that is not worth an iteration, or is lost in rounding.
func (s *Solver) negligible(c score) float64 {
	return s.options.CostTolerance*s.lightestWeight() + 1e-13*c.merit()
}

func (s *Solver) lightestWeight() float64 {
	lightest := math.Inf(1)
	for i := range s.players {
		lightest = min(lightest, s.players[i].weight)
	}
	return lightest
}
