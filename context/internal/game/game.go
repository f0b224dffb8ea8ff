package game

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/logic/parity"
	"github.com/hedgefleet/hedge/site"
)

const (
	// mostEdges bounds a game, and so the time for which one order holds up the service.
	mostEdges = 2_000_000
	// mostStates bounds its automaton, whose states cost far more than edges do.
	mostStates = 4096
	// mostRecent is how many orders' games a robot keeps.
	mostRecent = 4
)

// phase is how things stand with the order.
type phase int

const (
	settled   phase = iota // there is none, or the robot has reached its region
	pending                // the robot has yet to get there
	unordered              // it may come at any round; only for proofs
)

// position is where a play stands between rounds.
type position struct {
	state       ltl.State
	cell        int
	domainState int
	phase       phase
}

// move is the robot's part of a round. An action is one move for each of its outcomes,
// and they all lead to the same vertex, where the environment picks among them.
type move struct {
	signals, letter ltl.Letter
	action          *action
	to              position
	priority        int
}

// outcome is the vertex that a move leads to. It carries the automaton's priority.
type outcome struct {
	to       position
	action   *action
	priority int
}

func (m move) outcome() outcome {
	if m.action != nil {
		m.to.domainState = 0 // the action tells which
	}
	return outcome{m.to, m.action, m.priority}
}

// cell is a piece of the floor, as the game sees it.
type cell struct {
	area     site.Area
	ruleCell int // the cell of Rules.ruleCells that it is part of
	letter   ltl.Letter
	choices  []ltl.Letter // of signals
	inGoal   bool
	reach    []int // itself, then its neighbours
}

// Game is a robot's solved game for one order. It has a vertex for every cell in
// every state of the automaton, so that a play can resume after any jump.
type Game struct {
	rules     *Rules
	partition *partition
	cells     []cell
	phases    int
	states    []ltl.State
	numbers   map[ltl.State]int
	outcomes  map[outcome]int
	graph     parity.Game
	template  *parity.Template
}

// solved remembers a game, or that it is too large.
type solved struct {
	goal string
	game *Game
	err  error
}

// Game returns the game for an order to visit a region, or with "" for having no order.
func (r *Rules) Game(goal string) (*Game, error) {
	if goal == "" {
		if r.idle == (solved{}) {
			g := r.layOut(r.ruleCells, "", settled)
			r.idle = solved{"", g, g.solve()}
		}
		return r.idle.game, r.idle.err
	}
	var s solved
	if i := slices.IndexFunc(r.recent, func(s solved) bool { return s.goal == goal }); i >= 0 {
		s = r.recent[i]
		r.recent = slices.Delete(r.recent, i, i+1)
	} else {
		g := r.layOut(r.partition(r.regions(goal)), goal, pending)
		s = solved{goal, g, g.solve()}
		r.recent = slices.Delete(r.recent, 0, max(0, len(r.recent)+1-mostRecent))
	}
	r.recent = append(r.recent, s)
	return s.game, s.err
}

// Fits returns an error that wraps [ltl.ErrTooLarge] if the game is past its limits. It
// builds only the automaton.
func (r *Rules) Fits() error { return r.layOut(r.ruleCells, "", unordered).findStates() }

// layOut makes the cells of a game whose phases go up to last.
func (r *Rules) layOut(partition *partition, goal string, last phase) *Game {
	g := &Game{rules: r, phases: int(last) + 1, partition: partition, outcomes: map[outcome]int{}}
	named, parts := r.regions(goal), make([][]int, r.ruleCells.Len())
	for c := range partition.Len() {
		in, ruleCell := partition.Regions(c), c
		if partition != r.ruleCells {
			ruleCell = r.ruleCells.CellOf(partition.Spot(c))
		}
		out := slices.DeleteFunc(slices.Clone(named), func(name string) bool { return slices.Contains(in, name) })
		parts[ruleCell] = append(parts[ruleCell], c)
		g.cells = append(g.cells, cell{
			area: site.Area{In: in, Out: out}, ruleCell: ruleCell, letter: letterIn(r.places, in), choices: r.signalChoices(in),
			inGoal: slices.Contains(in, goal),
		})
	}
	// The border of an order's region means nothing to the rules, so crossing it takes no round.
	for c := range g.cells {
		reach, ruleCell := []int{c}, g.cells[c].ruleCell
		for _, near := range append([]int{ruleCell}, r.ruleCells.Adjacent(ruleCell)...) {
			reach = append(reach, slices.DeleteFunc(slices.Clone(parts[near]), func(d int) bool { return d == c })...)
		}
		g.cells[c].reach = reach
	}
	return g
}

func (g *Game) solve() (err error) {
	if err = g.findStates(); err == nil {
		g.build()
		g.template, err = parity.Solve(context.Background(), &g.graph)
	}
	return err
}

// findStates explores the automaton over the letters that can occur on this site.
func (g *Game) findStates() error {
	r := g.rules
	tooLarge := fmt.Errorf("%w: the game would have over %d moves", ltl.ErrTooLarge, mostEdges)
	var letters []ltl.Letter
	edgesPerState := 0
	for _, c := range g.cells {
		var domainAtoms []ltl.Letter
		for _, a := range r.domain {
			domainAtoms = append(domainAtoms, a.letter)
			for _, d := range a.own {
				if d.possibleIn(c) {
					domainAtoms = append(domainAtoms, a.letter|d.bit)
				}
			}
			edgesPerState += g.phases * len(r.worlds) * (len(a.drift) + (len(c.reach)+len(a.own))*len(c.choices))
		}
		if edgesPerState > mostEdges {
			return tooLarge
		}
		letters = append(letters, combine(combine([]ltl.Letter{c.letter, c.letter | r.served}, domainAtoms), c.choices)...)
	}
	letters = combine(letters, r.worlds)
	g.states, g.numbers = []ltl.State{r.whole.Start()}, map[ltl.State]int{r.whole.Start(): 0}
	for i := 0; i < len(g.states); i++ {
		for _, letter := range letters {
			next, _, err := r.whole.Step(g.states[i], letter)
			if err != nil {
				return err
			}
			if _, known := g.numbers[next]; known {
				continue
			}
			g.numbers[next], g.states = len(g.states), append(g.states, next)
			if len(g.states) > mostStates {
				return fmt.Errorf("%w: the robot would have to tell over %d histories apart", ltl.ErrTooLarge, mostStates)
			} else if len(g.states)*edgesPerState > mostEdges {
				return tooLarge
			}
		}
	}
	return nil
}

// moves appends the robot's moves from p into some cells, after the environment has chosen a world.
func (g *Game) moves(dst []move, p position, world int, cells []int) []move {
	now := &g.rules.domain[p.domainState]
	add := func(m move) {
		m.to.state, m.priority, _ = g.rules.whole.Step(p.state, m.letter) // findStates has taken this step
		dst = append(dst, m)
	}
	for _, c := range cells {
		to := position{cell: c, domainState: p.domainState, phase: p.phase}
		if p.phase == pending && g.cells[c].inGoal {
			to.phase = settled
		}
		letter := g.cells[c].letter | g.rules.worlds[world] | now.letter
		if to.phase != pending {
			letter |= g.rules.served
		}
		for _, signals := range g.cells[c].choices {
			add(move{signals: signals, letter: letter | signals, to: to})
			for i := range now.own {
				if d := &now.own[i]; c == p.cell && d.possibleIn(g.cells[c]) {
					for _, a := range d.outcomes {
						add(move{signals: signals, letter: letter | signals | d.bit, action: d, to: position{cell: c, domainState: a, phase: to.phase}})
					}
				}
			}
		}
	}
	return dst
}

// wins reports whether the robot can keep its rules from p, whatever the environment does.
func (g *Game) wins(p position) bool { return g.template.Winning(g.envVertex(p)) }

// ordered reports whether the game has an order in it.
func (g *Game) ordered() bool { return g.phases > 1 }

// position is where a robot in that cell stands, with this game's order still to be served.
func (g *Game) position(state ltl.State, c, domainState int) position {
	if !g.ordered() || g.cells[c].inGoal {
		return position{state, c, domainState, settled}
	}
	return position{state, c, domainState, pending}
}
