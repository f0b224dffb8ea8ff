package agent

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	mostBranches = 4
	negligible   = 0.04 // A lower belief gets no branch.
)

// scenario is one joint intent of the others, and the robot's answer to it.
type scenario struct {
	intent     string
	belief     float64
	answer     *events.Plan // It is nil if the robot keeps to its leading plan.
	reference  []planner.Stage
	behaviours map[*other]behaviour
	soon       planner.Keepout
}

// scenarios lists the branches of the game, the leading one first, and the branching time.
func (a *mind) scenarios(c choice, players []*other, steps int) ([]scenario, int) {
	// In the present context's own scenario, nobody makes a move that matters.
	present := scenario{belief: 1, behaviours: map[*other]behaviour{}}
	var rest []scenario
	for _, p := range c.hypotheses {
		if p.p < negligible && !p.binding {
			continue
		}
		s := scenario{intent: p.move.String(), belief: p.p, behaviours: map[*other]behaviour{p.by: {kind: makesMove, move: p.move}}}
		if danger := a.space.Site.Barrier(p.danger); p.binding && danger.Distance(a.at()) > 0 {
			s.soon = a.keepout(danger, p.seconds-a.space.TurnAround-spareTime)
		}
		if p.pressing && p != c.lead && c.escape == nil {
			s.answer = &p.plan
		}
		present.belief *= 1 - p.p
		present.behaviours[p.by] = behaviour{kind: refrains, move: p.move, seconds: p.seconds}
		if rest = append(rest, s); p == c.lead {
			rest[0], rest[len(rest)-1] = s, rest[0]
		}
	}
	scenarios := append([]scenario{present}, rest...)
	if c.lead != nil && len(rest) > 0 {
		if c.escape == nil {
			present.answer = &a.transition().Plan
		}
		scenarios[0], scenarios[1] = rest[0], present
	}
	scenarios = append(scenarios, a.variations(&scenarios[0], players, negligible, mostBranches-len(scenarios))...)
	scenarios = scenarios[:min(len(scenarios), mostBranches)]
	normalise(scenarios)
	trunk := 1
	for _, s := range scenarios[1:] {
		trunk = max(trunk, a.parts.BranchingTime(s.belief, planner.Step, steps))
	}
	return scenarios, trunk
}

// variations returns the likeliest few scenarios in which one player does otherwise than in the
// leading one, and takes their belief from it. A visitor takes another course; anyone else stops.
func (a *mind) variations(lead *scenario, players []*other, least float64, most int) []scenario {
	var all []scenario
	vary := func(o *other, does string, p float64, how behaviour) {
		s := scenario{intent: o.Name + " " + does, belief: p, reference: lead.reference, soon: lead.soon, behaviours: map[*other]behaviour{}}
		for _, player := range players {
			s.behaviours[player] = lead.behaviours[player]
		}
		s.behaviours[o] = how
		all = append(all, s)
	}
	for _, o := range players {
		for i := 1; i < len(o.courses); i++ {
			if c := &o.courses[i]; c.p > least {
				vary(o, c.does, c.p, behaviour{course: c})
			}
		}
		if len(o.courses) <= 1 && o.Velocity.Len() > stillSpeed && a.anticipates() && len(all) == 0 {
			vary(o, "stops", o.Stopping, behaviour{kind: stops})
		}
	}
	slices.SortStableFunc(all, func(x, y scenario) int { return cmp.Compare(y.belief, x.belief) })
	all = all[:max(0, min(len(all), most))]
	for i := range all {
		all[i].belief, lead.belief = lead.belief*all[i].belief, lead.belief*(1-all[i].belief)
	}
	return all
}

func normalise(scenarios []scenario) {
	const least = 0.01 // A branch without weight would have no plan of its own.
	sum := 0.0
	for i := range scenarios {
		scenarios[i].belief = max(scenarios[i].belief, least)
		sum += scenarios[i].belief
	}
	for i := range scenarios {
		scenarios[i].belief /= sum
	}
}

func (a *mind) keepout(barrier site.Barrier, grace float64) planner.Keepout {
	return planner.Keepout{Barrier: barrier, Margin: min(a.space.Area.Planner, barrier.Distance(a.at())), Grace: grace}
}
