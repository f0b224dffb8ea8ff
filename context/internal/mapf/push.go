package mapf

import (
	"cmp"
	"slices"
)

// manners decide who may be pushed, and where to.
type manners interface {
	yields(robot, to int) bool
	// reluctance orders the moves of a robot that is pushed.
	reluctance(robot, by int, m *Move) float64
}

// push is one robot's attempt at a move, with the moves of others that it takes.
type push struct {
	*Crowd
	manners
	root int
}

// costPushing is the seconds of reluctance that a pushed robot has to pushing another in turn.
const costPushing = 1.5

// longestChain is the most robots that one move pushes in a row.
const longestChain = 16

// push adds a move to the plan, after those that clear its way, or else changes nothing. It
// tries chains of pushes up to each length in turn.
func (c *Crowd) push(robot int, m *Move, manners manners, depths ...int) bool {
	p := push{c, manners, robot}
	for _, depth := range depths {
		c.pushes++
		c.Robots[robot].mark = c.pushes
		moved, deeper := p.move(robot, m, depth)
		if moved || !deeper {
			return moved
		}
	}
	return false
}

// move makes a move, pushing chains of up to so many robots. If it fails, it reports whether longer ones might do.
func (p push) move(robot int, m *Move, depth int) (moved, deeper bool) {
	before := len(p.Plan)
	for {
		blockers := p.blockers(robot, m)
		if len(blockers) == 0 {
			p.do(robot, p.root, m)
			return true, false
		}
		i := slices.IndexFunc(blockers, func(other int) bool {
			return p.Robots[other].Chart != nil && p.Robots[other].mark != p.pushes && p.yields(other, p.root)
		})
		if i >= 0 && depth > 0 {
			p.Robots[blockers[i]].mark = p.pushes
			if moved, deeper = p.vacate(blockers[i], robot, m, depth); moved {
				continue
			}
		}
		p.undo(before)
		return false, deeper || i >= 0 && depth == 0
	}
}

// vacate moves a robot off another's way. A small robot may need several moves to clear a large one's.
func (p push) vacate(robot, by int, way *Move, depth int) (moved, deeper bool) {
	type choice struct {
		*Move
		clear bool
		cost  float64
	}
	const costNotClear = 1000
	r, moves := &p.Robots[robot], p.moves(robot)
	gap, present := r.Profile.Gap(p.Robots[by].Profile), distanceTo(way.Corners, r.At)
	choices := make([]choice, 0, 8)
	for i := range moves {
		m := &moves[i]
		then := distanceTo(way.Corners, m.Corners[len(m.Corners)-1])
		if then < min(gap, present+millimetre) || !r.Chart.harmless(m) {
			continue
		}
		cost := p.reluctance(robot, by, m) + costPushing*float64(len(p.blockers(robot, m)))
		if then < gap {
			cost += costNotClear
		}
		choices = append(choices, choice{m, then >= gap, cost})
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.cost, b.cost) })
	before := len(p.Plan)
	for _, choice := range choices {
		moved, more := p.move(robot, choice.Move, depth-1)
		if moved && !choice.clear {
			moved, more = p.vacate(robot, by, way, depth)
		}
		if moved {
			return true, false
		}
		deeper = deeper || more
		p.undo(before)
	}
	return false, deeper
}
