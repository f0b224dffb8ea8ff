package game

import (
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// Shunned returns the areas that the robot may never be in, whatever has happened and whatever others do.
func (p *Proof) Shunned() []site.Area {
	g := p.game
	var habitable []int
	for c := range g.cells {
		if g.habitable(c) {
			habitable = append(habitable, c)
		}
	}
	shunned := make([]bool, len(g.cells))
	for c := range shunned {
		shunned[c] = !slices.ContainsFunc(habitable, func(d int) bool { return g.alike(c, d) })
	}
	return g.describe(shunned)
}

// habitable reports whether some round can end in a cell with the robot still winning, and not by a broken assumption.
func (g *Game) habitable(c int) bool {
	var moves []move
	for _, state := range g.states {
		for domainState := range g.rules.domain {
			for world := range g.rules.worlds {
				moves = g.moves(moves[:0], position{state, c, domainState, settled}, world, []int{c})
				if slices.ContainsFunc(moves, func(m move) bool { return g.rules.whole.Verdict(m.to.state) == ltl.Open && g.wins(m.to) }) {
					return true
				}
			}
		}
	}
	return false
}
