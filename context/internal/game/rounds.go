package game

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
)

const (
	// mostRounds is how many rounds are played for one observation. Rounds in which the
	// robot stays take no time, so they are played until it must move or nothing changes.
	mostRounds = 8
	// patience is how often a live group may be passed over for a move that looks better.
	patience = 8
	// mostVentures is how often, for one order, co-live edges may save the robot from waiting.
	mostVentures = 32
)

// rests reports whether a move takes no time: it neither leaves the cell nor does an action.
func (o *options) rests(opt option) bool {
	return opt.to.cell == o.stances[0].cell && opt.action == nil
}

// playRounds reads the observed letter, then plays on while the best move is to stay.
// It stops at a change of signals, and returns the options and path from there.
func (p *Player) playRounds(look func() *options) (*options, []option) {
	o := look()
	for round := 0; ; round++ {
		vertex := o.egoVertex(o.stances[0].position, o.world)
		turn := p.visits[vertex] + round
		path := o.path(turn, p.signals)
		staying := len(path) > 0 && o.rests(path[0])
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
func (p *Player) stay(o *options, path []option, staying bool) {
	var chosen move
	if staying {
		chosen = path[0].move
	} else if m, ok := o.bestStay(p.signals); ok {
		chosen = m
	} else {
		choices := o.cells[o.stances[0].cell].choices
		p.signals &= choices[len(choices)-1]
		return
	}
	p.signals = chosen.signals
	p.read(o, chosen.letter)
}

// read steps the automata. A broken assumption would excuse everything for ever, so the
// objective reads instead the most similar letter that keeps the assumptions, and thereby
// stays abreast of what the robot has done.
func (p *Player) read(o *options, letter ltl.Letter) {
	r, at := p.rules, o.stances[0].position
	p.own, _, _ = o.keeps(p.own, letter)
	actual, least := r.worlds[o.world], math.MaxInt
	for _, world := range r.worlds {
		if count(world^actual) >= least {
			continue
		}
		next, _, _ := r.whole.Step(at.state, letter&^actual|world) // findStates has taken this step
		verdict, then := r.whole.Verdict(next), position{next, at.cell, at.domainState, at.phase}
		if verdict == ltl.Open && (world == actual || o.wins(then)) {
			p.whole, least = next, count(world^actual)
		}
	}
}

// bestStay picks the signals for a robot that is about to move on.
func (o *options) bestStay(signals ltl.Letter) (best move, ok bool) {
	least := math.Inf(1)
	for _, opt := range o.byStance[0] {
		cost := opt.cost + o.togo[opt.next]
		if !o.progresses() {
			cost = float64(count(opt.signals ^ signals))
		}
		if o.rests(opt) && (!ok || cost < least) {
			best, least, ok = opt.move, cost, true
		}
	}
	if stays := o.stays(o.stances[0]); !ok && len(stays) > 0 {
		return slices.MinFunc(stays, func(a, b move) int { return count(a.signals^signals) - count(b.signals^signals) }), true
	}
	return best, ok
}

// doing returns the option to do an action now, with the signals most like the given ones.
func (o *options) doing(action string, signals ltl.Letter) (best option, ok bool) {
	for _, opt := range o.byStance[0] {
		if opt.action != nil && opt.action.name == action && (!ok || count(opt.signals^signals) < count(best.signals^signals)) {
			best, ok = opt, true
		}
	}
	return best, ok
}

// keepFaith makes the play follow the template in the long run: now and then the
// live group whose turn it is overrules a path that passes it over.
func (p *Player) keepFaith(o *options, vertex int, path []option) []option {
	p.visits[vertex]++
	visits := p.visits[vertex]
	if turn := visits / patience; visits%patience == 0 && len(path) > 0 && !o.serves(0, turn, path[0]) {
		if opt, ok := o.live(0, turn, p.signals); ok && !o.rests(opt) {
			return []option{opt}
		}
	}
	return path
}
