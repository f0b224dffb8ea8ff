package solver

// Cost returns what the plan costs a player in one branch: the sum of the squared
// residuals of the costs that are its own (see [Game.Cost]), with neither its
// weight nor the belief applied. It reads the plan that the last solve left, with
// the factors as they are now, and does not allocate.
func (s *Solver) Cost(branch, player int) float64 {
	s.mustHave(branch, 0, 0)
	_ = s.players[player]
	sum := 0.0
	for i := range s.terms {
		t := &s.terms[i]
		if t.role != cost || t.players[0] != player {
			continue
		}
		r := s.detour.r[:t.rows]
		for k := t.first; k <= t.last; k++ {
			if t.factor.Evaluate(At{branch, k}, t.variables(s.stage(branch, k)), r) {
				sum += dot(r, r)
			}
		}
	}
	return sum
}

// ExpectedCost is a player's [Solver.Cost], averaged over the branches by belief.
func (s *Solver) ExpectedCost(player int) float64 {
	sum := 0.0
	for b, belief := range s.beliefs {
		sum += belief * s.Cost(b, player)
	}
	return sum
}
