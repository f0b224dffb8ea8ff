package game

import (
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// anticipate adds the others' moves that would call for another plan, and says which
// of them the robot is waiting for.
func (p *Player) anticipate(turn *Turn, o *options, look func(world int) *options) {
	var awaited []string
	now := p.rules.worlds[o.world]
	for _, prop := range p.rules.outside {
		world, ok := p.rules.nearestWorld(now^prop.bit, prop.bit)
		if !ok {
			continue
		}
		then := look(world)
		on := now&prop.bit == 0
		move := prop.move(on)
		if !o.progresses() && then.progresses() {
			awaited = append(awaited, prop.change(on))
		}
		if move.Agent == "" || move.Enters && p.rules.separated(move.Agent, move.Region) {
			continue // a signal gives no warning, and a robot needs a grant
		}
		plan := then.plan(then.path(0, p.signals))
		if i := slices.IndexFunc(turn.Intents, func(i events.Intent) bool { return i.Plan.Equal(plan) }); i >= 0 {
			turn.Intents[i].Moves = append(turn.Intents[i].Moves, move)
		} else if !plan.Equal(turn.Plan) {
			turn.Intents = append(turn.Intents, events.Intent{Moves: []events.Move{move}, Plan: plan})
		}
	}
	switch {
	case turn.Action != "":
		turn.Waiting = "until " + turn.Action + " is done"
	case o.progresses():
	default:
		if awaited = append(awaited, o.awaitedActions()...); len(awaited) == 0 {
			awaited = []string{"others keep its assumptions"}
		}
		turn.Waiting = "until " + strings.Join(awaited, " or ")
	}
}

// awaitedActions words the others' actions that would let the robot go on.
func (o *options) awaitedActions() []string {
	var awaited []string
	from := o.stances[0]
	for _, d := range o.rules.domain[from.domainState].others {
		if slices.ContainsFunc(d.outcomes, func(a int) bool {
			from.domainState = a
			return o.optionsFrom(from, o.world, View{At: o.partition.Anchor(from.cell)}).progresses()
		}) {
			awaited = append(awaited, d.name+" is done")
		}
	}
	return awaited
}

// move is what another agent does to make a proposition true or false. For a signal it names nobody.
func (p proposition) move(on bool) events.Move {
	if p.lane != "" {
		return events.Move{Agent: fleet.Traffic, Region: p.lane, Enters: on != (p.Name == fleet.Gap), Relation: p.Name}
	}
	return events.Move{Agent: p.agent, Region: p.region, Enters: on}
}

// change words a proposition's becoming true or false.
func (p proposition) change(on bool) string {
	switch {
	case p.agent != "":
		return p.move(on).String()
	case on:
		return p.String() + " is on"
	}
	return p.String() + " is off"
}
