package game

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/logic/parity"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/site/roadmap"
)

// mostEdges bounds a game, and so the time for which one order holds up the service.
const mostEdges = 4_000_000

// phase is how things stand with the order.
type phase int

const (
	settled   phase = iota // there is none, or the robot has reached its region
	pending                // the robot has yet to get there
	unordered              // it may come at any round; only for proofs
)

// position is where a play stands between rounds.
type position struct {
	state ltl.State
	cell  int
	phase phase
}

// move is the robot's part of a round.
type move struct {
	signals, letter ltl.Letter
	to              position
	priority        int
}

// outcome is the vertex that a move leads to. It carries the automaton's priority.
type outcome struct {
	to       position
	priority int
}

// cell is a piece of the floor, as the game sees it.
type cell struct {
	area    site.Area
	letter  ltl.Letter
	choices []ltl.Letter // of signals
	inGoal  bool
	reach   []int // itself, then its neighbours
}

// Game is a robot's solved game for one order. It has a vertex for every cell in
// every state of the automaton, so that a play can resume after any jump.
type Game struct {
	rules     *Rules
	goal      string
	partition *roadmap.Partition
	cells     []cell
	phases    int
	states    []ltl.State
	numbers   map[ltl.State]int
	outcomes  map[outcome]int
	graph     parity.Game
	template  *parity.Template
}

// Game returns the game for an order to visit a region, or with "" for having no order.
func (r *Rules) Game(goal string) (*Game, error) {
	cached, phases := &r.last, pending+1
	if goal == "" {
		cached, phases = &r.idle, settled+1
	}
	if *cached == nil || (*cached).goal != goal {
		g, err := r.solve(goal, int(phases))
		if err != nil {
			return nil, err
		}
		*cached = g
	}
	return *cached, nil
}

func (r *Rules) solve(goal string, phases int) (*Game, error) {
	named := r.regions(goal)
	g := &Game{rules: r, goal: goal, phases: phases, partition: r.floor.Roads.Partition(named), outcomes: map[outcome]int{}}
	for c := range g.partition.Len() {
		in := g.partition.Regions(c)
		out := slices.DeleteFunc(slices.Clone(named), func(name string) bool { return slices.Contains(in, name) })
		g.cells = append(g.cells, cell{
			area: site.Area{In: in, Out: out}, letter: letterIn(r.places, in), choices: r.signalChoices(in),
			inGoal: slices.Contains(in, goal), reach: append([]int{c}, g.partition.Adjacent(c)...),
		})
	}
	if err := g.findStates(); err != nil {
		return nil, err
	}
	g.build()
	var err error
	g.template, err = parity.Solve(context.Background(), &g.graph)
	return g, err
}

// findStates explores the automaton over the letters that can occur on this site.
func (g *Game) findStates() error {
	var letters []ltl.Letter
	edgesPerState := 0
	for _, c := range g.cells {
		letters = append(letters, combine([]ltl.Letter{c.letter, c.letter | g.rules.served}, c.choices)...)
		edgesPerState += g.phases * len(g.rules.worlds) * (1 + len(c.reach)*len(c.choices))
	}
	letters = combine(letters, g.rules.worlds)
	g.states, g.numbers = []ltl.State{g.rules.whole.Start()}, map[ltl.State]int{g.rules.whole.Start(): 0}
	for i := 0; i < len(g.states); i++ {
		if len(g.states)*edgesPerState > mostEdges {
			return fmt.Errorf("%w: the game has over %d moves", ltl.ErrTooLarge, mostEdges)
		}
		for _, letter := range letters {
			next, _, err := g.rules.whole.Step(g.states[i], letter)
			if err != nil {
				return err
			}
			if _, known := g.numbers[next]; !known {
				g.numbers[next], g.states = len(g.states), append(g.states, next)
			}
		}
	}
	return nil
}

// Each position has a vertex of the environment's, then one of the robot's for each world.

func (g *Game) envVertex(p position) int {
	return ((g.numbers[p.state]*len(g.cells)+p.cell)*g.phases + int(p.phase)) * (1 + len(g.rules.worlds))
}

func (g *Game) egoVertex(p position, world int) int { return g.envVertex(p) + 1 + world }

func (g *Game) outcomeVertex(m move) int { return g.outcomes[outcome{m.to, m.priority}] }

func (g *Game) build() {
	var positions []position
	for _, state := range g.states {
		for c := range g.cells {
			for ph := range phase(g.phases) {
				positions = append(positions, position{state, c, ph})
				g.graph.AddVertex(parity.Env, 0)
				for range g.rules.worlds {
					g.graph.AddVertex(parity.Ego, 0)
				}
			}
		}
	}
	var moves []move
	for _, p := range positions {
		env := g.envVertex(p)
		for world := range g.rules.worlds {
			ego := env + 1 + world
			g.graph.AddEdge(env, ego)
			if p.phase == unordered {
				g.graph.AddEdge(env, g.egoVertex(position{p.state, p.cell, pending}, world))
			}
			moves = g.moves(moves[:0], p, world, g.cells[p.cell].reach)
			for _, m := range moves {
				g.graph.AddEdge(ego, g.addOutcome(outcome{m.to, m.priority}))
			}
		}
	}
}

func (g *Game) addOutcome(o outcome) int {
	v, known := g.outcomes[o]
	if !known {
		v = g.graph.AddVertex(parity.Env, o.priority)
		g.outcomes[o] = v
		g.graph.AddEdge(v, g.envVertex(o.to))
	}
	return v
}

// moves appends the robot's moves from p into some cells, after the environment has chosen a world.
func (g *Game) moves(dst []move, p position, world int, cells []int) []move {
	for _, c := range cells {
		to := position{cell: c, phase: p.phase}
		if p.phase == pending && g.cells[c].inGoal {
			to.phase = settled
		}
		letter := g.cells[c].letter | g.rules.worlds[world]
		if to.phase != pending {
			letter |= g.rules.served
		}
		for _, signals := range g.cells[c].choices {
			m := move{signals: signals, letter: letter | signals, to: to}
			m.to.state, m.priority, _ = g.rules.whole.Step(p.state, m.letter) // findStates has taken this step
			dst = append(dst, m)
		}
	}
	return dst
}

// wins reports whether the robot can keep its rules from p, whatever the environment does.
func (g *Game) wins(p position) bool { return g.template.Winning(g.envVertex(p)) }

// position is where a robot in that cell stands, with this game's order still to be served.
func (g *Game) position(state ltl.State, c int) position {
	if g.goal == "" || g.cells[c].inGoal {
		return position{state, c, settled}
	}
	return position{state, c, pending}
}
