package game

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

const (
	// mostRounds is how many rounds are played for one observation. Rounds in which the
	// robot stays take no time, so they are played until it must move or nothing changes.
	mostRounds = 8
	// patience is how often a live group may be passed over for a move that looks better.
	patience = 8
)

// View is what is known of the world, for one robot.
type View struct {
	At    site.Point
	In    []string // the robot's regions
	Holds func(ltl.Atom) bool
}

// Player follows one robot through its games.
type Player struct {
	rules      *Rules
	whole, own ltl.State
	signals    ltl.Letter
	last       Seen
	visits     map[int]int // by vertex, for the present order
}

// Seen is a context that has been played.
type Seen struct {
	Valid       bool
	Goal        string
	Cell, World int
}

// Memory is a player's state in a form that survives JSON.
type Memory struct {
	Whole, Own []byte
	Signals    ltl.Letter
	Last       Seen
	Visits     map[int]int
}

// Turn is the answer to a context.
type Turn struct {
	Signals map[string]bool // those that have changed
	// Again means that others must see Signals before the next round: pass them on and
	// call Play again.
	Again   bool
	Context []string
	Plan    events.Plan
	Intents []events.Intent
	Waiting string
	Lost    bool // the rules cannot be kept from here against every environment
}

// NewPlayer returns a player that goes on from memory, or starts afresh if that is
// empty or was made under other rules.
func NewPlayer(rules *Rules, memory Memory) *Player {
	p := &Player{rules: rules, whole: rules.whole.Start(), own: rules.own.Start(), visits: map[int]int{}}
	whole, wholeErr := rules.whole.Load(memory.Whole)
	own, ownErr := rules.own.Load(memory.Own)
	if wholeErr == nil && ownErr == nil {
		p.whole, p.own, p.signals, p.last = whole, own, memory.Signals, memory.Last
		if memory.Visits != nil {
			p.visits = memory.Visits
		}
	}
	return p
}

// Memory returns the player's state.
func (p *Player) Memory() Memory {
	return Memory{p.rules.whole.Save(p.whole), p.rules.own.Save(p.own), p.signals, p.last, p.visits}
}

// Forget makes the next call of Play answer, even if the context is the same.
func (p *Player) Forget() { p.last.Valid = false }

// Reasons why an order cannot be served.
var (
	ErrOffFloor    = errors.New("the robot is not on the map's free floor")
	ErrUnreachable = errors.New("no way wide enough for the robot leads there")
	ErrForbidden   = errors.New("the robot's rules do not let it get there")
	ErrPreventable = errors.New("others could keep the robot out for ever, as its rules stand; `hedge check` shows how")
)

// CanServe returns nil if the robot can be sure to reach a region and keep its rules.
func (p *Player) CanServe(goal string, view View) error {
	g, err := p.rules.Game(goal)
	if err != nil {
		return err
	}
	c := g.partition.Locate(view.At, view.In)
	if c < 0 {
		return ErrOffFloor
	}
	return g.whyNot(g.position(p.stateIn(g), c))
}

// stateIn is the automaton's state, or its start if this game never meets that state.
func (p *Player) stateIn(g *Game) ltl.State {
	if _, known := g.numbers[p.whole]; known {
		return p.whole
	}
	return p.rules.whole.Start()
}

// Play reads a context, with an order for a region or with "" none, and returns nil if
// it is the one already played.
func (p *Player) Play(goal string, view View) (*Turn, error) {
	g, err := p.rules.Game(goal)
	if err != nil {
		return nil, err
	}
	seen := Seen{Valid: true, Goal: goal, Cell: g.partition.Locate(view.At, view.In), World: p.rules.observe(view)}
	if seen.Cell < 0 {
		return nil, ErrOffFloor
	}
	if seen == p.last {
		return nil, nil
	}
	if goal != p.last.Goal {
		clear(p.visits)
	}
	p.last, p.whole = seen, p.stateIn(g)
	look := func(world int) *outlook {
		return g.outlook(stance{g.position(p.whole, seen.Cell), p.own}, world, view.At)
	}
	if start := p.rules.whole.Start(); !g.wins(g.position(p.whole, seen.Cell)) && g.wins(g.position(start, seen.Cell)) {
		p.whole, p.own = start, p.rules.own.Start() // after a jump, take the rules up afresh
	}

	before := p.signals
	o, path := p.playRounds(func() *outlook { return look(seen.World) })
	turn := &Turn{Signals: map[string]bool{}, Again: p.signals != before, Lost: o.lost, Plan: o.plan(path)}
	for _, s := range p.rules.signals {
		if (p.signals^before)&s.bit != 0 {
			turn.Signals[s.Name] = p.signals&s.bit != 0
		}
	}
	p.last.Valid = !turn.Again
	turn.Context = p.rules.names(g.cells[seen.Cell].letter | p.rules.worlds[seen.World] | p.signals)
	p.anticipate(turn, o, look)
	return turn, nil
}

func (r *Rules) observe(view View) int {
	var letter ltl.Letter
	for _, p := range r.outside {
		if view.Holds(p.Atom) {
			letter |= p.bit
		}
	}
	world, _ := r.nearestWorld(letter, 0)
	return world
}

func (r *Rules) names(letter ltl.Letter) []string {
	var names []string
	for i, atom := range r.atoms {
		if letter&(1<<i) != 0 {
			names = append(names, atom.String())
		}
	}
	return names
}

// playRounds reads the observed letter, then plays on while the best move is to stay.
// It stops at a change of signals, and returns the outlook and path from there.
func (p *Player) playRounds(look func() *outlook) (*outlook, []option) {
	o := look()
	for round := 0; ; round++ {
		vertex := o.egoVertex(o.stances[0].position, o.world)
		turn := p.visits[vertex] + round
		path := o.path(turn, p.signals)
		staying := len(path) > 0 && path[0].to.cell == o.stances[0].cell
		settled := staying && len(path) == 1 && path[0].next == 0 && path[0].signals == p.signals
		if round > 0 && (!staying || settled || round == mostRounds) {
			return o, p.keepFaith(o, vertex, path)
		}
		before := p.signals
		p.stay(o, path, staying)
		if o = look(); p.signals != before {
			return o, o.path(turn, p.signals)
		}
	}
}

// stay plays a round in which the robot stays in its cell. If every such move is
// unsafe the letter is passed over: the robot owes a move, and the rules resume, with
// all that they had come to require, once it has made it.
func (p *Player) stay(o *outlook, path []option, staying bool) {
	from := o.stances[0]
	var chosen move
	if staying {
		chosen = path[0].move
	} else if m, ok := o.bestStay(); ok {
		chosen = m
	} else {
		choices := o.cells[from.cell].choices
		p.signals &= choices[len(choices)-1]
		return
	}
	p.signals = chosen.signals
	p.own, _, _ = o.keeps(from.own, chosen.letter)
	// A broken assumption would excuse everything for ever, so that letter is passed over too.
	if p.rules.whole.Verdict(chosen.to.state) != ltl.Kept && !o.lost {
		p.whole = chosen.to.state
	}
}

// bestStay picks the signals for a robot that is about to move on.
func (o *outlook) bestStay() (best move, ok bool) {
	least := math.Inf(1)
	for _, opt := range o.options[0] {
		if cost := opt.cost + o.togo[opt.next]; opt.to.cell == o.stances[0].cell && (!ok || cost < least) {
			best, least, ok = opt.move, cost, true
		}
	}
	if stays := o.stays(o.stances[0]); !ok && len(stays) > 0 {
		return stays[0], true
	}
	return best, ok
}

// keepFaith makes the play follow the template in the long run: now and then the
// live group whose turn it is overrules a path that passes it over.
func (p *Player) keepFaith(o *outlook, vertex int, path []option) []option {
	p.visits[vertex]++
	visits := p.visits[vertex]
	if turn := visits / patience; visits%patience == 0 && len(path) > 0 && !o.serves(0, turn, path[0]) {
		if opt, ok := o.live(0, turn, p.signals); ok && opt.to.cell != o.stances[0].cell {
			return []option{opt}
		}
	}
	return path
}

// anticipate adds the others' moves that would call for another plan, and says which
// of them the robot is waiting for.
func (p *Player) anticipate(turn *Turn, o *outlook, look func(world int) *outlook) {
	var awaited []string
	now := p.rules.worlds[o.world]
	for _, prop := range p.rules.outside {
		world, ok := p.rules.nearestWorld(now^prop.bit, prop.bit)
		if !ok {
			continue
		}
		then := look(world)
		move := events.Move{Agent: prop.agent, Region: prop.region, Enters: now&prop.bit == 0}
		if !o.progresses() && then.progresses() {
			awaited = append(awaited, prop.change(move))
		}
		if prop.agent == "" || move.Enters && slices.Contains(p.rules.separations, Separation{move.Agent, move.Region}) {
			continue // a signal gives no warning, and a robot needs a grant
		}
		plan := then.plan(then.path(0, p.signals))
		if i := slices.IndexFunc(turn.Intents, func(i events.Intent) bool { return i.Plan.Equal(plan) }); i >= 0 {
			turn.Intents[i].Moves = append(turn.Intents[i].Moves, move)
		} else if !plan.Equal(turn.Plan) {
			turn.Intents = append(turn.Intents, events.Intent{Moves: []events.Move{move}, Plan: plan})
		}
	}
	if len(awaited) > 0 {
		turn.Waiting = "until " + strings.Join(awaited, " or ")
	} else if !o.progresses() {
		turn.Waiting = "until others keep its assumptions"
	}
}

func (p proposition) change(move events.Move) string {
	switch {
	case p.agent != "":
		return move.String()
	case move.Enters:
		return p.String() + " holds"
	}
	return p.String() + " no longer holds"
}
