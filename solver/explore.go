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
	s.tabulateSquares()
	copy(s.spare, s.plan)
	s.hasty = true
	best := s.findFooting(paces[:], 0)
	s.wary = true
	defer func() { s.wary = false }()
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
