package game

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// View is what is known of the world, for one robot.
type View struct {
	At     site.Point
	Level  string
	In     []string            // the robot's regions
	Holds  func(ltl.Atom) bool // asked about others' places, and all signals
	State  int                 // of the PDDL domain
	Action string              // the robot's, that is under way
	Shut   []site.Point        // These mark goals to which traffic has found no way, the latest last.
}

// Player follows one robot through its games.
type Player struct {
	rules      *Rules
	whole, own ltl.State
	signals    ltl.Letter // during one call
	last       Seen
	visits     map[int]int // by vertex, for the present order
	ventures   int         // contexts answered with co-live edges, likewise
}

// Seen is a context that has been played.
type Seen struct {
	Valid       bool
	Goal        string
	Cell, World int
	DomainState int `json:"Affairs"`
}

// Memory is a player's state in a form that survives JSON.
type Memory struct {
	Whole, Own []byte
	Last       Seen
	Visits     map[int]int
	Ventures   int
}

// Turn is the answer to a context.
type Turn struct {
	Signals map[string]bool // those that have changed
	// Again means that others must see Signals before the next round: pass them on and
	// call Play again.
	Again   bool
	Context []string
	Plan    events.Plan
	Action  string // to do now, or to go on with; call [Player.Finish] when it is done
	Intents []events.Intent
	Edges   []events.Edge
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
		p.whole, p.own, p.last, p.ventures = whole, own, memory.Last, memory.Ventures
		maps.Copy(p.visits, memory.Visits)
	}
	return p
}

// Memory returns the player's state.
func (p *Player) Memory() Memory {
	return Memory{p.rules.whole.Save(p.whole), p.rules.own.Save(p.own), p.last, p.visits, p.ventures}
}

// Forget makes the next call of Play answer, even if the context is the same.
func (p *Player) Forget() { p.last.Valid = false }

// Sets reports whether a signal is the robot's own and is named by its rules.
func (p *Player) Sets(signal string) bool {
	return slices.ContainsFunc(p.rules.signals, func(s proposition) bool { return s.String() == signal })
}

// Reasons why an order cannot be served.
var (
	ErrOffFloor    = errors.New("the robot is not on the map's free floor")
	ErrUnreachable = errors.New("no way wide enough for the robot leads there")
	ErrForbidden   = errors.New("the robot's rules do not let it get there")
	ErrPreventable = errors.New("others could keep the robot out for ever, as its rules stand; `hedge check` shows how")
)

// ErrGiveUp wraps one of those reasons when the robot can keep its rules only by dropping its order.
var ErrGiveUp = errors.New("it can no longer be served")

// CanServe returns nil if the robot can be sure to reach a region and keep its rules.
func (p *Player) CanServe(goal string, view View) error {
	g, at, err := p.locate(goal, view)
	if err != nil {
		return err
	}
	return g.whyNot(at)
}

// locate finds the robot in the game for an order.
func (p *Player) locate(goal string, view View) (*Game, position, error) {
	g, err := p.rules.Game(goal)
	if err != nil {
		return nil, position{}, err
	}
	c := g.partition.Locate(p.rules.floor.Config.LevelIndex(view.Level), view.At, view.In)
	if c < 0 {
		return nil, position{}, ErrOffFloor
	}
	if _, known := g.numbers[p.whole]; !known { // the site has changed under it
		p.restart()
	}
	return g, g.position(p.whole, c, p.rules.domainStateIn(view)), nil
}

func (p *Player) restart() { p.whole, p.own = p.rules.whole.Start(), p.rules.own.Start() }

// Play reads a context, with an order for a region or with "" none, and returns nil if
// it is the one already played.
func (p *Player) Play(goal string, view View) (*Turn, error) {
	g, at, err := p.locate(goal, view)
	if err != nil {
		return nil, err
	}
	seen := Seen{Valid: true, Goal: goal, Cell: at.cell, World: p.rules.observe(view), DomainState: at.domainState}
	if seen == p.last {
		return nil, nil
	}
	if !g.wins(at) {
		if err := p.recover(g, at, view); err != nil {
			return nil, err
		}
	}
	if goal != p.last.Goal {
		clear(p.visits)
		p.ventures = 0
	}
	p.last, p.signals = seen, letterOf(p.rules.signals, view)
	look := func(world int) *options {
		return p.look(g, g.position(p.whole, at.cell, at.domainState), world, view)
	}

	before := p.signals
	o, path := p.playRounds(func() *options { return look(seen.World) })
	if o.bold {
		p.ventures++
	}
	if opt, ok := o.doing(view.Action, before); ok {
		path = []option{opt} // an action is seen through unless the rules forbid that
	}
	turn := &Turn{Signals: map[string]bool{}, Lost: o.lost, Plan: o.plan(path), Edges: o.edges()}
	if acts(path) {
		turn.Action, p.signals = path[0].action.name, path[0].signals
	}
	for _, s := range p.rules.signals {
		if (p.signals^before)&s.bit != 0 {
			turn.Signals[s.String()] = p.signals&s.bit != 0
		}
	}
	turn.Again = p.signals != before
	p.last.Valid = !turn.Again
	turn.Context = p.rules.names(g.cells[at.cell].letter | p.rules.worlds[seen.World] | p.rules.domain[at.domainState].letter | p.signals)
	p.anticipate(turn, o, look)
	return turn, nil
}

func (p *Player) look(g *Game, at position, world int, view View) *options {
	if p.ventures < mostVentures {
		return g.venture(stance{at, p.own}, world, view)
	}
	return g.optionsFrom(stance{at, p.own}, world, view)
}

// recover deals with a position that is lost. Rules come before the order; and if they
// are lost even without it, the world has jumped, and they are taken up afresh where that helps.
func (p *Player) recover(g *Game, at position, view View) error {
	if idle, there, err := p.locate("", view); err == nil && idle.wins(there) {
		return fmt.Errorf("%w: %w", ErrGiveUp, g.whyNot(at))
	}
	if at.state = p.rules.whole.Start(); g.wins(at) {
		p.restart()
	}
	return nil
}

// Finish plays the round of the view's action, whose outcome has come. The view is
// from before that outcome.
func (p *Player) Finish(view View) {
	p.Forget()
	g, at, err := p.locate("", view)
	if err != nil {
		return
	}
	o := g.explore(stance{at, p.own}, p.rules.observe(view), view, true)
	if opt, ok := o.doing(view.Action, letterOf(p.rules.signals, view)); ok {
		if p.last.Goal != "" && !slices.Contains(view.In, p.last.Goal) {
			opt.letter &^= p.rules.served
		}
		p.read(o, opt.letter)
	}
}

func (r *Rules) observe(view View) int {
	world, _ := r.nearestWorld(letterOf(r.outside, view), 0)
	return world
}

func letterOf(props []proposition, view View) ltl.Letter {
	var letter ltl.Letter
	for _, p := range props {
		if view.Holds(p.Atom) {
			letter |= p.bit
		}
	}
	return letter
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
