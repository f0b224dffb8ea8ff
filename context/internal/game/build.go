package game

import "github.com/hedgefleet/hedge/logic/parity"

// Each position has a vertex of the environment's, then one of the robot's for each world.

func (g *Game) envVertex(p position) int {
	place := (g.numbers[p.state]*len(g.cells)+p.cell)*len(g.rules.domain) + p.domainState
	return (place*g.phases + int(p.phase)) * (1 + len(g.rules.worlds))
}

func (g *Game) egoVertex(p position, world int) int { return g.envVertex(p) + 1 + world }

func (g *Game) outcomeVertex(m move) int { return g.outcomes[m.outcome()] }

func (g *Game) build() {
	var positions []position
	for _, state := range g.states {
		for c := range g.cells {
			for a := range g.rules.domain {
				for ph := range phase(g.phases) {
					positions = append(positions, position{state, c, a, ph})
					g.graph.AddVertex(parity.Env, 0)
					for range g.rules.worlds {
						g.graph.AddVertex(parity.Ego, 0)
					}
				}
			}
		}
	}
	var moves []move
	for _, p := range positions {
		env := g.envVertex(p)
		for _, next := range g.drifts(p) {
			first := g.egoVertex(next, 0)
			for world := range g.rules.worlds {
				g.graph.AddEdge(env, first+world)
			}
		}
		for world := range g.rules.worlds {
			moves = g.moves(moves[:0], p, world, g.cells[p.cell].reach)
			for _, m := range moves {
				g.graph.AddEdge(env+1+world, g.addOutcome(m))
			}
		}
	}
}

// drifts lists what the environment can make of a position, beside choosing a world: it
// can give the order, and do an action.
func (g *Game) drifts(p position) []position {
	var next []position
	for _, a := range g.rules.domain[p.domainState].drift {
		next = append(next, position{p.state, p.cell, a, p.phase})
		if p.phase == unordered {
			next = append(next, position{p.state, p.cell, a, pending})
		}
	}
	return next
}

func (g *Game) addOutcome(m move) int {
	v, known := g.outcomes[m.outcome()]
	if known {
		return v
	}
	v = g.graph.AddVertex(parity.Env, m.priority)
	g.outcomes[m.outcome()] = v
	if m.action == nil {
		g.graph.AddEdge(v, g.envVertex(m.to))
		return v
	}
	for _, m.to.domainState = range m.action.outcomes {
		g.graph.AddEdge(v, g.envVertex(m.to))
	}
	return v
}
