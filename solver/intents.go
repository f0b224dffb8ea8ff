package solver

import (
	"fmt"
	"math"
)

// Intent returns which of a player's intents holds in a branch. Branches count
// through the joint intents with the first player's changing fastest.
func (g *Game) Intent(branch, player int) int {
	for i := range player {
		branch /= max(g.Players[i].Intents, 1)
	}
	return branch % max(g.Players[player].Intents, 1)
}

// countBranches reconciles Game.Branches with the players' intents.
func (g *Game) countBranches() (int, error) {
	joint := 1
	for i, p := range g.Players {
		if p.Intents < 0 || p.Intents > MaxBranches/joint {
			return 0, fmt.Errorf("player %d has %d intents: give 1 or more, and keep the product over all players to %d by leaving out unlikely ones", i, p.Intents, MaxBranches)
		}
		joint *= max(p.Intents, 1)
	}
	if joint > 1 && g.Branches != 0 && g.Branches != joint {
		return 0, fmt.Errorf("%d branches, but the players' intents make %d: leave Game.Branches at 0", g.Branches, joint)
	}
	return max(joint, g.Branches), nil
}

// SetBeliefs sets the probability of each branch. They start equal. A branch
// without belief still has its constraints.
func (s *Solver) SetBeliefs(beliefs []float64) error {
	if err := checkBeliefs(beliefs, len(s.beliefs), "branches"); err != nil {
		return err
	}
	copy(s.beliefs, beliefs)
	return nil
}

// SetIntentBeliefs sets the probability of each of one player's intents. They
// start equal. Players choose independently, so it sets each branch's belief to
// the product over all players, in place of any from [Solver.SetBeliefs].
func (s *Solver) SetIntentBeliefs(player int, beliefs []float64) error {
	intents := s.players[player].intents
	if len(intents) == 1 {
		return fmt.Errorf("player %d has only one intent: set Player.Intents", player)
	}
	if err := checkBeliefs(beliefs, len(intents), "intents"); err != nil {
		return fmt.Errorf("player %d: %w", player, err)
	}
	copy(intents, beliefs)
	for b := range s.beliefs {
		joint, rest := 1.0, b
		for i := range s.players {
			intents := s.players[i].intents
			joint, rest = joint*intents[rest%len(intents)], rest/len(intents)
		}
		s.beliefs[b] = joint
	}
	return nil
}

func checkBeliefs(beliefs []float64, want int, of string) error {
	if len(beliefs) != want {
		return fmt.Errorf("%d beliefs: give one for each of the %d %s", len(beliefs), want, of)
	}
	sum := 0.0
	for i, belief := range beliefs {
		if belief < 0 || !finite(belief) {
			return fmt.Errorf("belief %d is %g: give a probability from 0 to 1", i, belief)
		}
		sum += belief
	}
	if math.Abs(sum-1) > beliefSlack {
		return fmt.Errorf("beliefs sum to %g: divide each by that, so that they sum to 1", sum)
	}
	return nil
}
