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

// Closure is floor that the rules close at times, and the cells that a robot can still reach meanwhile.
type Closure struct {
	Areas []site.Area
	game  *Game
	open  []int
}

// Leaves reports whether the game still has a way to a target.
func (c Closure) Leaves(target Target) bool {
	return slices.ContainsFunc(target.nodes, func(n spot) bool { return slices.Contains(c.open, c.game.partition.CellOf(n)) })
}

// Closures lists the first few different ways in which the rules may close the floor round a robot in some cell.
func (p *Proof) Closures(start int) []Closure {
	const most = 16
	g := p.game
	var closures []Closure
	var known [][]bool
	var moves []move
	for _, state := range g.states {
		for world := range g.rules.worlds {
			closed := make([]bool, len(g.cells))
			for c := range closed {
				moves = g.moves(moves[:0], position{state, c, 0, settled}, world, []int{c})
				closed[c] = !slices.ContainsFunc(moves, func(m move) bool { return g.rules.whole.Verdict(m.to.state) != ltl.Broken })
			}
			if closed[start] || !slices.Contains(closed, true) || slices.ContainsFunc(known, func(k []bool) bool { return slices.Equal(k, closed) }) {
				continue
			}
			open := []int{start}
			for i := 0; i < len(open); i++ {
				for _, c := range g.cells[open[i]].reach {
					if !closed[c] && !slices.Contains(open, c) {
						open = append(open, c)
					}
				}
			}
			if known, closures = append(known, closed), append(closures, Closure{g.describe(closed), g, open}); len(closures) == most {
				return closures
			}
		}
	}
	return closures
}

// Seam is a pair of regions between which the game steps directly, though the guarantees forbid
// being in neither or, with Overlap, in both.
type Seam struct {
	From, To string
	Overlap  bool
}

// Seams lists those. A real robot breaks the rule at one unless the two borders are the same line.
func (p *Proof) Seams() []Seam {
	g, r := p.game, p.game.rules
	forbidden := func(places ltl.Letter) bool {
		return !slices.ContainsFunc(r.worlds, func(world ltl.Letter) bool {
			_, _, ok := g.keeps(r.own.Start(), places|world|r.served)
			return ok
		})
	}
	var seams []Seam
	for c, here := range g.cells {
		for _, d := range here.reach {
			there := g.cells[d]
			from := slices.IndexFunc(here.area.In, func(name string) bool { return !slices.Contains(there.area.In, name) })
			to := slices.IndexFunc(there.area.In, func(name string) bool { return !slices.Contains(here.area.In, name) })
			if d <= c || from < 0 || to < 0 || forbidden(here.letter) || forbidden(there.letter) {
				continue
			}
			for i, between := range []ltl.Letter{here.letter & there.letter, here.letter | there.letter} {
				if seam := (Seam{here.area.In[from], there.area.In[to], i == 1}); forbidden(between) && !slices.Contains(seams, seam) {
					seams = append(seams, seam)
				}
			}
		}
	}
	return seams
}
