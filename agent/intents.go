package agent

import (
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// Times that decide when an intent calls for action, in seconds.
const (
	holdLead  = 4.0 // by which a leading intent must recede before it is dropped
	tooFarOff = 99  // stands for never
)

// convinced is the belief at which a robot sets off for what another is about to give up.
const convinced = 0.6

// anticipation is what the robot remembers of its dealings with the others' intents.
type anticipation struct {
	Lead        *events.Move `json:",omitempty"` // the intent whose plan it follows
	Need        float64      `json:",omitempty"` // the seconds that it lacked when that began
	Flight      *flight      `json:",omitempty"`
	FreeAt      int64        `json:",omitempty"` // A car last had no wish to pull out then.
	ShutInAt    int64        `json:",omitempty"` // Something that only the lidar sees has shut its way since then.
	LocalRoutes []localRoute `json:",omitempty"`
}

// hypothesis is an intent of the transition, with the belief in it.
type hypothesis struct {
	plan    events.Plan
	move    events.Move // the likeliest of its moves
	by      *other      // nil if nobody is in view to make it
	p       float64
	seconds float64

	danger   []site.Area // what it forbids that the present context does not
	looming  bool        // It binds whatever the belief.
	binding  bool
	need     float64 // seconds for which the present plan needs that danger area
	pressing bool    // it would come too soon for the present plan
}

func (p *hypothesis) fresh() bool { return p.by != nil && p.by.fresh() }

// choice is what the robot has settled on this tick.
type choice struct {
	plan       events.Plan // to claim a route for
	lead       *hypothesis // whose plan that is; nil for the present context's
	hypotheses []*hypothesis
	escape     *track.Track // a move that cannot wait for a grant
	fleeing    bool         // That is a flight, and not a trunk from [drive.hedge].
	leaving    []site.Area  // It leaves these, beside what the present context forbids.
	threatened bool         // It is from a visitor who is in view.
	asideFor   string       // It only makes way for this one.
}

// anticipates is false for the MPC baseline, which knows only the present context and velocities.
func (a *mind) anticipates() bool { return a.floor.Config.Tuning.Controller != fleet.MPC }

func (a *mind) intents() []events.Intent {
	if a.transition() == nil || !a.anticipates() {
		return nil
	}
	return a.transition().Intents
}

func (a *mind) deliberate() choice {
	now := a.transition()
	if now == nil {
		a.Anticipation = anticipation{}
		return choice{}
	}
	a.ageLocalRoutes()
	c := choice{plan: now.Plan}
	for _, intent := range a.intents() {
		if p := a.appraise(intent); p != nil {
			c.hypotheses = append(c.hypotheses, p)
		}
	}
	if c.lead = a.pickLead(c.hypotheses); c.lead != nil {
		c.plan = c.lead.plan
		if c.lead.move.Enters {
			c.plan.Avoid = slices.Concat(now.Plan.Avoid, c.lead.danger)
		}
	}
	a.vehicle.evade(&c)
	return c
}

// within goes by the robot's labels, as the context service does.
func (a *mind) within(area site.Area) bool {
	in := func(name string) bool { return slices.Contains(a.Position.In, name) }
	return !slices.ContainsFunc(area.Out, in) && !slices.ContainsFunc(area.In, func(name string) bool { return !in(name) })
}

// appraise weighs an intent, or returns nil if nobody could act on it.
func (a *mind) appraise(intent events.Intent) *hypothesis {
	now := a.transition().Plan
	p := &hypothesis{plan: intent.Plan, seconds: tooFarOff}
	for _, area := range intent.Plan.Avoid {
		if !slices.ContainsFunc(now.Avoid, area.Equal) {
			p.danger = append(p.danger, area)
		}
	}
	for _, move := range intent.Moves {
		a.weigh(p, move)
	}
	if p.p == 0 {
		return nil
	}
	threshold := a.floor.Config.Tuning.Threshold
	if a.Anticipation.Lead != nil && *a.Anticipation.Lead == p.move {
		threshold /= 2
	}
	p.binding = len(p.danger) > 0 && (p.p > threshold || p.looming)
	if p.need = a.vehicle.need(p); p.need > 0 {
		p.pressing = p.seconds < p.need
	} else if !p.move.Enters && p.plan.Goal != nil && !p.plan.Goal.Equal(now.Goal) && !a.outpaces(p.by) {
		const soon = 6 // seconds
		p.need, p.pressing = soon, p.seconds < soon
	}
	return p
}

// outpaces reports whether a visitor is so fast that the robot gains little by setting off for a
// region before they have left it, and could not get out of their way at its door.
func (a *mind) outpaces(o *other) bool {
	const much = 1.25
	return o != nil && !o.robot && o.Velocity.Len() > much*a.space.Speed
}

// weigh makes a move the hypothesis's own if it is the most urgent so far. Any one agent can
// enter a region, but all who are in it must go before it is left.
func (a *mind) weigh(p *hypothesis, move events.Move) {
	threshold := a.floor.Config.Tuning.Threshold
	offer := func(to *hypothesis, by *other, belief, seconds float64) {
		credible := min(belief, to.p) > threshold
		if credible && seconds < to.seconds || !credible && belief > to.p {
			to.move, to.by, to.p, to.seconds = move, by, belief, min(seconds, tooFarOff)
		}
	}
	var last *hypothesis
	for i := range a.others {
		o := &a.others[i]
		j := slices.IndexFunc(o.Crossings, func(c crossing) bool { return c.Move == move })
		switch {
		case j < 0:
		case move.Enters && a.robot.Strict:
			region, _ := a.floor.Region(move.Region)
			seconds := 0.0 // if it is inside, even with a top speed of zero
			if distance := region.Distance(o.now); distance > 0 {
				seconds = distance / o.topSpeed
			}
			offer(p, o, 1, seconds)
		case move.Enters:
			offer(p, o, o.Crossings[j].P, o.Crossings[j].seconds)
			p.looming = p.looming || a.vehicle.looms(o, move)
		case last == nil:
			last = &hypothesis{by: o, p: o.Crossings[j].P, seconds: o.Crossings[j].seconds}
		default:
			last.p, last.seconds = last.p*o.Crossings[j].P, max(last.seconds, o.Crossings[j].seconds)
		}
	}
	if last != nil {
		offer(p, last.by, last.p, last.seconds)
	}
	if visitor, ok := a.floor.Config.Visitor(move.Agent); ok && move.Enters && a.robot.Strict {
		// One who is not heard may be just out of range of the region.
		offer(p, nil, 1, a.floor.Warning(visitor)/visitor.Speed)
	}
}

// pickLead returns the hypothesis whose plan the robot follows in place of the present
// context's. It keeps to one for as long as that stays credible, so as not to dither.
func (a *mind) pickLead(hypotheses []*hypothesis) *hypothesis {
	var lead *hypothesis
	for _, p := range hypotheses {
		held := a.Anticipation.Lead != nil && *a.Anticipation.Lead == p.move && p.seconds < max(a.Anticipation.Need, p.need)+holdLead
		switch {
		case p.binding && (p.pressing || held):
			if lead == nil || !lead.binding || p.seconds < lead.seconds {
				lead = p
			}
		case lead == nil && !p.move.Enters && (p.pressing && p.p > convinced || held && p.p > convinced/2):
			lead = p
		}
	}
	switch {
	case lead == nil:
		a.Anticipation.Lead, a.Anticipation.Need = nil, 0
	case a.Anticipation.Lead == nil || *a.Anticipation.Lead != lead.move:
		a.Anticipation.Lead, a.Anticipation.Need = &lead.move, round(min(lead.need, tooFarOff), 1e3) // a checkpoint cannot hold +Inf
	}
	return lead
}

// expectation words why the robot follows another plan than the present context's, if it does.
func (c choice) expectation() string {
	if c.lead == nil {
		return ""
	}
	return "it expects that " + c.lead.move.String()
}

func (c choice) beliefs() []events.Belief {
	var beliefs []events.Belief
	for _, p := range c.hypotheses {
		beliefs = append(beliefs, events.Belief{Move: p.move, P: round(p.p, 100), Seconds: round(p.seconds, 10), Binding: p.binding})
	}
	return beliefs
}
