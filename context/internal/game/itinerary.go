package game

import (
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
)

// mostForeseen bounds the moves that are tried to see what an order's stops do to each other.
const mostForeseen = 200_000

// CanServeInTurn is [Player.CanServe] for each of some regions. It also refuses a region that is
// out of the question however the robot visits those before it. Where that depends on the way that
// the robot takes or on what others do, or is past foreseeing, it finds no fault.
func (p *Player) CanServeInTurn(goals []string, view View) error {
	var last *Game
	var starts []position // The robot may set out for the last goal from these.
	budget := mostForeseen
	for i, goal := range goals {
		if len(starts) == 0 && slices.Contains(goals[:i], goal) {
			continue
		}
		g, at, err := p.locate(goal, view)
		if err == nil {
			err = g.whyNot(at)
		}
		if err != nil {
			return err
		}
		if i == 0 {
			last, starts = g, []position{at}
			continue
		}
		starts = g.takeUp(last, last.arrivals(starts, &budget))
		if len(starts) > 0 && !slices.ContainsFunc(starts, g.wins) {
			return fmt.Errorf("%s cannot follow %s: %w", goal, goals[i-1], g.whyNot(starts[0]))
		}
		last, starts = g, slices.DeleteFunc(starts, func(p position) bool { return !g.wins(p) })
	}
	return nil
}

// arrivals lists the positions in the goal to which plays from some starts can come while everyone
// keeps the rules. It lists none if the budget of moves runs out.
func (g *Game) arrivals(starts []position, budget *int) (arrived []position) {
	seen := map[position]bool{}
	for _, p := range starts {
		seen[p] = true
	}
	var moves []move
	for queue := slices.Clone(starts); len(queue) > 0; queue = queue[1:] {
		if g.cells[queue[0].cell].inGoal {
			arrived = append(arrived, queue[0])
		}
		moves = g.anyMoves(moves[:0], queue[0])
		if *budget -= len(moves); *budget < 0 {
			return nil
		}
		for _, m := range moves {
			if !seen[m.to] && g.rules.whole.Verdict(m.to.state) == ltl.Open && g.wins(m.to) {
				seen[m.to], queue = true, append(queue, m.to)
			}
		}
	}
	return arrived
}

// anyMoves appends the robot's moves from p, after anything that the environment may do.
func (g *Game) anyMoves(dst []move, p position) []move {
	for _, from := range g.drifts(p) {
		for world := range g.rules.worlds {
			dst = g.moves(dst, from, world, g.cells[from.cell].reach)
		}
	}
	return dst
}

// takeUp returns the positions in this game that the rules cannot tell from some in another.
func (g *Game) takeUp(other *Game, positions []position) (here []position) {
	seen := map[position]bool{}
	for _, p := range positions {
		if _, known := g.numbers[p.state]; !known {
			return nil
		}
		for c := range g.cells {
			if q := g.position(p.state, c, p.domainState); g.cells[c].ruleCell == other.cells[p.cell].ruleCell && !seen[q] {
				seen[q], here = true, append(here, q)
			}
		}
	}
	return here
}
