package solver

import (
	"math"
)

const (
	beliefSlack = 1e-6 // by how much beliefs may miss a sum of one
	minBelief   = 1e-6 // keeps the ego's plan in a branch without belief well defined
)

var (
	coldPenalty   = 100.0
	warmPenalty   = 1000.0
	maxPenalty    = 1e7
	penaltyGrowth = 5.0
	wantedFall    = 0.1
	minDamping    = 1e-8
	firstDamping  = 1e-2
	maxDamping    = 1e10
	maxTrials     = 6
	loose         = 0.1
	dampUp        = 4.0
	dampDown      = 0.2
	back          = 0.4
	trace         func(...any)
)

// Solve improves the guess held in [Solver.Input] until it converges or the
// budget runs out. The outcome depends on the guess, on what the setters were
// given and on the models and factors, and on nothing that earlier solves left:
// on one kind of processor, the same of these give the same bits.
func (s *Solver) Solve() Result {
	clear(s.shifts)
	s.penalty = coldPenalty
	return s.run()
}

// Resolve is Solve for a game that has changed little since the last solve. It
// moves the inputs the given number of steps towards the present, repeating the
// last, and starts from them and from the last solve's multipliers, moved
// likewise. If that solve was Infeasible or NotFinite, or there was none, the
// multipliers start at zero. It panics if steps is negative.
func (s *Solver) Resolve(steps int) Result {
	if steps < 0 {
		panic("solver: Resolve cannot shift by a negative number of steps")
	}
	s.shift(steps)
	if !s.warm {
		return s.Solve()
	}
	s.setPenalty(warmPenalty)
	return s.run()
}

func (s *Solver) run() Result {
	status, iterations, now := s.iterate()
	s.warm = status == Converged || status == OutOfBudget && s.penalty < maxPenalty
	if status == NotFinite {
		return Result{status, iterations, math.Inf(1), math.Inf(1)}
	}
	return Result{status, iterations, now.violation, now.potential}
}

// iterate lowers the merit, and updates the multipliers whenever it has settled.
func (s *Solver) iterate() (status Status, iterations int, now score) {
	if !s.simulate() {
		return NotFinite, 0, now
	}
	if now = s.evaluate(); !finite(now.merit()) {
		return NotFinite, 0, now
	}
	s.damping = minDamping
	negligible := s.options.CostTolerance * s.lightestWeight()
	lastResidual := math.Inf(1)
	for iterations < s.options.MaxIterations {
		iterations++
		if !s.direction() {
			if s.damping >= maxDamping {
				return NotFinite, iterations, now
			}
			s.damping = max(100*s.damping, firstDamping)
			continue
		}
		promised, before := s.sweep.gain, now.merit()
		if !finite(promised) {
			return NotFinite, iterations, now
		}
		var length float64
		now, length = s.search(now, negligible)
		gained := before - now.merit()
		if trace != nil {
			trace(iterations, s.penalty, s.damping, promised, gained, length, now)
		}
		s.adaptDamping(length, gained/promised)

		stationary := promised <= negligible
		if now.residual <= s.options.Tolerance {
			if stationary {
				return Converged, iterations, now
			}
			continue
		}
		rough := loose * s.penalty * s.lightestWeight() * now.residual * now.residual
		if !stationary && promised > rough && (length < 1 || math.Abs(promised-gained) > max(rough, negligible)) {
			continue
		}
		penalty := s.penalty
		if now.residual > wantedFall*lastResidual {
			if penalty >= maxPenalty && now.violation > s.options.Tolerance && now.residual > 0.9*lastResidual {
				return Infeasible, iterations, now
			}
			penalty = min(penalty*penaltyGrowth, maxPenalty)
		}
		lastResidual = now.residual
		s.updateMultipliers(penalty)
		now = s.evaluate()
	}
	return OutOfBudget, iterations, now
}

// search moves the plan along the last direction as far as lowers the merit,
// and returns the fraction taken, which may be zero.
func (s *Solver) search(from score, negligible float64) (score, float64) {
	copy(s.base, s.plan)
	length := 1.0
	for range maxTrials {
		s.rollOut(length)
		if s.planFinite() {
			if to := s.evaluate(); from.merit()-to.merit() >= 1e-4*length*s.sweep.gain {
				return to, length
			}
		}
		if s.sweep.gain <= negligible {
			break
		}
		length *= back
	}
	copy(s.plan, s.base)
	return s.evaluate(), 0
}

func (s *Solver) adaptDamping(length, ratio float64) {
	switch {
	case length == 0:
		s.damping = max(s.damping*dampUp*dampUp, firstDamping)
	case length < 1 || ratio < 0.25:
		s.damping = max(s.damping*dampUp, firstDamping)
	case ratio > 0.6:
		s.damping = max(s.damping*dampDown, minDamping)
	}
	s.damping = min(s.damping, maxDamping)
}

func (s *Solver) lightestWeight() float64 {
	lightest := math.Inf(1)
	for i := range s.players {
		lightest = min(lightest, s.players[i].weight)
	}
	return lightest
}
