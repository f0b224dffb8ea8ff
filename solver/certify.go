package solver

import (
	"math"
	"slices"
)

// A Certificate says how far a plan is from a local equilibrium.
type Certificate struct {
	// Gain is the most that one player was found to save, in its own unweighted
	// cost, by changing its inputs while the others keep theirs. The ego changes
	// all branches and saves on average over its beliefs; the others change one.
	Gain float64
	// Player is the one who saves that much.
	Player int
	// Violation is the plan's worst.
	Violation float64
	// Known is false if some player's search did not converge, so that it might
	// save more than Gain, or if the plan is not finite.
	Known bool
}

// Certify judges the inputs that the solver holds, from the states that were
// last set, whether a solve left them or the caller wrote them. A player who
// deviates may break no constraint by more than the plan does. Each searches
// from the plan and from a disturbed copy, which exposes a saddle; a better plan
// far away can still go unseen.
//
// It leaves the solver as it was. It allocates, and costs several solves.
func (s *Solver) Certify() Certificate {
	defer copy(s.plan, slices.Clone(s.plan))
	s.tabulateSquares()
	s.simulate(false)
	if s.consensus != nil {
		copy(s.consensus.assumed, s.plan)
	}
	now := s.evaluate()
	if !finite(now.merit()) {
		return Certificate{Gain: math.Inf(1), Violation: math.Inf(1)}
	}
	c := Certificate{Violation: now.violation, Known: true}
	c.consider(0, s.deviation(0, 0, len(s.branches)))
	for p := 1; p < len(s.players); p++ {
		for b := range s.branches {
			c.consider(p, s.deviation(p, b, 1))
		}
	}
	return c
}

// consider lets a player search its own problem, which starts at the plan.
func (c *Certificate) consider(player int, own *Solver) {
	planned, start := own.evaluate().potential, slices.Clone(own.plan)
	settled := false
	for _, size := range [...]float64{0, disturbance} {
		for i, v := range start {
			own.plan[i] = v + size*math.Sin(float64(i*i)) // no pattern that a symmetry could share
		}
		best := own.Solve()
		settled = settled || best.Status == Converged
		if gain := (planned - best.Potential) / own.players[0].weight; best.Violation <= own.options.Tolerance && gain > c.Gain {
			c.Gain, c.Player = gain, player
		}
	}
	c.Known = c.Known && settled
}
