package solver

import (
	"cmp"
	"slices"
)

// Explore is [Solver.Solve] for a guess that does not settle who passes whom on
// which side, or who goes first. It solves, and then tries the far side of each
// of the few inequalities that press hardest on the plan, keeping whichever
// plan has the lowest potential. All of this shares one budget of iterations.
//
// A control loop explores when it has no plan, and otherwise should not: from
// one tick to the next it could swap sides for a trifle. In a game with
// [Variable.Given] variables no plan is lowest, and Explore is Solve.
func (s *Solver) Explore() Result {
	if s.consensus != nil {
		return s.Solve()
	}
	defer func() { s.wary = false }()
	best := s.findFooting()
	s.warm = s.worthContinuing(best)
	if best.Status != Converged && best.Status != Stalled {
		return best
	}
	for _, c := range s.findContacts() {
		if best.Iterations < s.options.MaxIterations && s.detour.aim(s, c) {
			best = s.tryDetour(best)
		}
	}
	return best
}

// findFooting solves from the guess. Long early steps can leave players wedged,
// in one order before some step and in another after it, and no penalty parts
// them well. So at the first sign of that it starts again at another pace.
func (s *Solver) findFooting() Result {
	s.tabulateSquares()
	copy(s.spare, s.plan)
	var result Result
	for i, pace := range paces {
		used := result.Iterations
		s.wary = i < len(paces)-1
		copy(s.plan, s.spare)
		s.forget(pace.penalty)
		result = s.attempt(pace.damping, s.options.MaxIterations-used, noCeiling)
		if result.Iterations += used; result.Status != wedged {
			break
		}
		if result.Iterations == s.options.MaxIterations {
			result.Status = OutOfBudget
			break
		}
	}
	s.wary = true
	return result
}

// A contact is where an inequality presses hardest on one branch of the plan.
type contact struct {
	term  *term
	at    At
	row   int
	force float64
}

// findContacts lists the contacts that have a far side, the hardest first.
func (s *Solver) findContacts() []contact {
	contacts := s.detour.contacts[:0]
	for i := range s.terms {
		t := &s.terms[i]
		if t.role != inequality {
			continue
		}
		for b := range s.branches {
			shifts := t.shifts[s.node(b, 0)*t.rows : s.node(b+1, 0)*t.rows]
			hardest := slices.Max(shifts)
			j := slices.Index(shifts, hardest)
			c := contact{t, At{b, j / t.rows}, j % t.rows, hardest * s.termWeight(t, b)}
			if c.force > 0 && s.detour.aim(s, c) {
				contacts = append(contacts, c)
			}
		}
	}
	slices.SortStableFunc(contacts, func(a, b contact) int { return cmp.Compare(b.force, a.force) })
	return contacts[:min(len(contacts), maxDetours)]
}
