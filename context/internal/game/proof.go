package game

import (
	"errors"
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// ErrUnrealizable means that a robot cannot keep its rules even without an order.
var ErrUnrealizable = errors.New("its rules cannot be kept")

// Prove returns nil if a robot that starts at a point can keep its rules against every
// environment, and serve an order for a region that may come at any moment. With ""
// there is no order.
func (r *Rules) Prove(start site.Point, goal string) error {
	first := unordered
	if goal == "" {
		first = settled
	}
	g, err := r.solve(goal, int(first)+1)
	if err != nil {
		return err
	}
	c := g.partition.Locate(start, r.floor.Site.RegionsAt(start))
	if c < 0 {
		return ErrOffFloor
	}
	return g.whyNot(position{r.whole.Start(), c, first})
}

// whyNot returns nil if the robot wins from p, and otherwise the kind of reason.
func (g *Game) whyNot(p position) error {
	switch {
	case g.goal != "" && !g.connected(p.cell):
		return ErrUnreachable
	case g.wins(p):
		return nil
	case g.goal == "":
		return ErrUnrealizable
	case g.winsWithHelp(position{p.state, p.cell, min(p.phase, pending)}):
		return ErrPreventable
	}
	return ErrForbidden
}

func (g *Game) connected(from int) bool {
	for queue, i := []int{from}, 0; i < len(queue); i++ {
		if g.cells[queue[i]].inGoal {
			return true
		}
		for _, c := range g.cells[queue[i]].reach {
			if !slices.Contains(queue, c) {
				queue = append(queue, c)
			}
		}
	}
	return false
}

// winsWithHelp reports whether some play from p reaches the goal and can be won from there.
func (g *Game) winsWithHelp(p position) bool {
	seen := map[position]bool{p: true}
	for queue := []position{p}; len(queue) > 0; queue = queue[1:] {
		for world := range g.rules.worlds {
			for _, m := range g.moves(nil, queue[0], world, g.cells[queue[0].cell].reach) {
				if seen[m.to] || g.rules.whole.Verdict(m.to.state) != ltl.Open {
					continue
				}
				if m.to.phase == settled && g.wins(m.to) {
					return true
				}
				seen[m.to], queue = true, append(queue, m.to)
			}
		}
	}
	return false
}
