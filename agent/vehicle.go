package agent

import (
	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// vehicle is all that depends on the robot's model: a [drive] or a [car]. It keeps what it
// must remember in the agent's memory. Beliefs, intents, branches and the game are the agent's.
type vehicle interface {
	// perceive takes in the tick's inputs: it places the robot, and returns those who are heard of
	// together with any that it senses itself.
	perceive(heard []neighbour, seconds float64) []neighbour
	// blind says what it lacks to be driven, if anything.
	blind() string
	// judge returns the likelihood ratio that another agent is about to make a move, and
	// the seconds until it would; or false if the move is not that agent's to make.
	judge(o *other, move events.Move) (ratio, seconds float64, ok bool)
	// foresee works out the courses that another agent may take, once its moves are judged.
	foresee(o *other)
	// looms reports whether a move must be allowed for whatever the belief, as there would be no answer to it.
	looms(o *other, move events.Move) bool
	// need is the seconds for which the present plan needs a hypothesis's danger area.
	need(p *hypothesis) float64
	// evade adds to a choice any move that cannot wait for the context service.
	evade(c *choice)

	// act carries out a choice, by way of [mind.play] and the vehicle's safety filter.
	act(c choice, d *events.Decision)
	// halt is the command that brings it to rest.
	halt() events.Command

	// imagine is the reference of so many steps for a plan, after those of a trunk.
	imagine(plan events.Plan, closed site.Barrier, trunk []planner.Stage, steps int) []planner.Stage
	// predict returns where another agent is after each step.
	predict(o *other, does behaviour, steps int) []site.Point
	// player says how far plans keep from another agent.
	player(o *other) planner.Player
	// clearance is the distance from a point to what is solid and stands still, and its gradient.
	clearance(p site.Point) (float64, site.Point)
}

// behaviour is what another agent does in one branch of the game. The zero value carries on.
type behaviour struct {
	kind    behaviourKind
	move    events.Move // that it makes, or refrains from
	course  *course     // that a visitor on a floor takes
	seconds float64     // after which it would cross the border that it refrains from
}

type behaviourKind int

const (
	carriesOn behaviourKind = iota
	makesMove
	refrains
	stops
)
