package agent

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/belief"
	"github.com/hedgefleet/hedge/agent/internal/lanes"
	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/safety"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

const (
	laneChange   = 6.0 // seconds from pulling out until it is settled in the next lane
	settledIn    = 0.5 // metres from the middle of a lane
	comingToRest = 2.0 // m/s², when it must stop
	othersBrake  = 3.0 // m/s², in the branch where another car stops
)

// car is the [vehicle] of a road. It has no routes: it makes for the lane of its plan.
type car struct {
	*mind
	road  site.Road
	terms []term // that its rules name, sorted
}

// term is a proposition about a lane.
type term struct {
	atom, relation string
	lane           int
}

func newCar(a *mind) car {
	c := car{mind: a, road: *a.floor.Config.Site.Road}
	for _, rule := range slices.Concat(a.robot.Assume, a.robot.Guarantee) {
		formula, _ := rule.Formula() // the configuration is valid
		for _, atom := range formula.Atoms() {
			if relation, lane, ok := a.floor.Config.OfLane(atom); ok {
				c.terms = append(c.terms, term{atom.String(), relation, c.road.Lane(lane)})
			}
		}
	}
	slices.SortFunc(c.terms, func(x, y term) int { return cmp.Compare(x.atom, y.atom) })
	c.terms = slices.Compact(c.terms)
	return c
}

func (n neighbour) car() lanes.Car { return lanes.Car{At: n.now, Velocity: n.Velocity} }

// scene leaves the other cars out, as most questions are about one of them.
func (a car) scene() lanes.Scene {
	return lanes.Scene{Road: a.road, Body: a.space.Body, Pose: a.Position.Pose, Speed: a.in.Moving.Speed, Cruise: a.robot.Cruise}
}

func (a car) traffic() lanes.Scene {
	s := a.scene()
	for i := range a.others {
		s.Cars = append(s.Cars, a.others[i].car())
	}
	return s
}

// lane goes by the car's labels, as the context service does.
func (a car) lane() int {
	if len(a.Position.In) == 1 {
		return a.road.Lane(a.Position.In[0])
	}
	return a.road.LaneAt(a.Position.Pose.X)
}

func (a car) perceive(heard []neighbour, _ float64) []neighbour {
	a.Position.Place(a.space.Site, a.steadiness, a.Position.Said, 0)
	s, before := a.scene(), a.Sees
	for _, n := range heard {
		s.Cars = append(s.Cars, n.car())
	}
	a.Sees = nil
	for _, t := range a.terms {
		if t.relation == fleet.Follow {
			continue
		}
		// An empty road may only be one that it has not heard yet, so at first no lane has a gap.
		holds := s.Holds(t.relation, t.lane, slices.Contains(before, t.atom))
		if holds && (t.relation != fleet.Gap || a.transition() != nil) {
			a.Sees = append(a.Sees, t.atom)
		}
	}
	if math.Abs(s.Pose.X-a.road.Centre(a.lane())) < settledIn {
		a.Settled = a.lane()
	}
	return heard
}

func (car) blind() string { return "" }

func (a car) judge(o *other, move events.Move) (ratio, seconds float64, ok bool) {
	s, lane := a.scene(), a.road.Lane(move.Region)
	off, inside := o.now.X-a.road.Centre(lane), s.Occupies(o.car(), lane, !move.Enters)
	border := a.road.LaneWidth/2 + a.space.Radius
	if move.Relation == "" { // at(agent, lane) goes by the centre
		border = a.road.LaneWidth / 2
		inside, ok = math.Abs(off) < border, move.Agent == o.Name
	} else {
		// Only a car that is there already has the benefit of the proposition's hysteresis.
		ok = s.Counts(o.car(), move.Relation, lane, (move.Enters && inside) == (move.Relation == fleet.Gap))
	}
	outward := o.Velocity.X * math.Copysign(1, off)
	switch {
	case !ok || math.Abs(off) > 1.5*a.road.LaneWidth || !move.Enters && !inside:
		return 0, 0, false
	case move.Enters && inside:
		ratio, seconds = belief.LaneChange(math.Inf(1), 0)
	case move.Enters:
		ratio, seconds = belief.LaneChange(-outward, math.Abs(off)-border)
	default:
		ratio, seconds = belief.LaneChange(outward, border-math.Abs(off))
	}
	return ratio, seconds, true
}

func (a car) need(p *hypothesis) float64 {
	next := a.nextLane(a.transition().Plan)
	if next != a.lane() && a.space.Site.Barrier(p.danger).Distance(a.middleOf(next)) < 0 {
		return laneChange
	}
	return 0
}

func (car) evade(*choice) {}

func (car) foresee(*other) {}

// looms holds for a faster car that will soon draw level, and could cut into the lane that this
// one wants: a belief needs something to see, and by then this car could not get back. So that a
// stream of such cars does not hold it back for ever, it asks for less the longer it has waited.
func (a car) looms(o *other, move events.Move) bool {
	const (
		soon     = 10.0 // seconds
		patience = 20.0 // It waits so many seconds, and as many again while it asks for ever less.
		faster   = 0.5  // m/s
	)
	closing, behind := o.Velocity.Y-a.in.Moving.Speed, a.Position.Pose.Y+a.space.Length-o.now.Y
	waited := float64(a.Now-a.Anticipation.FreeAt) / 1000
	return move.Enters && move.Relation == fleet.Gap && a.road.Lane(move.Region) > a.lane() && closing > faster &&
		behind > 0 && behind < closing*soon*min(1, 2-waited/patience)
}

func (a car) middleOf(lane int) site.Point {
	return site.Point{X: a.road.Centre(lane), Y: a.Position.Pose.Y}
}

// nextLane is the lane to make for under a plan: one step towards its goal, once the car
// has settled in its own unless that is a step back, and never one that is closed now.
func (a car) nextLane(plan events.Plan) int {
	own := a.lane()
	closed := a.space.Site.Barrier(slices.Concat(plan.Avoid, a.transition().Plan.Avoid))
	if plan.Goal == nil {
		return own
	}
	open := func(lane int) bool { return closed.Distance(a.middleOf(lane)) > 0 }
	if next := own + cmp.Compare(a.road.LaneAt(plan.Goal.At.X), own); open(next) && (a.Settled == own || a.Settled == next || !open(own)) {
		return next
	}
	return own
}

func (a car) course(plan events.Plan) lanes.Course {
	course := lanes.Course{Lane: a.nextLane(plan)}
	for _, t := range a.terms {
		if t.relation == fleet.Follow && slices.Contains(a.transition().Context, t.atom) {
			course.Follow = append(course.Follow, t.lane)
		}
	}
	return course
}

func (a car) imagine(plan events.Plan, _ site.Barrier, trunk []planner.Stage, steps int) []planner.Stage {
	s, course, stages := a.traffic(), a.course(plan), make([]planner.Stage, steps)
	if copy(stages, trunk) > 0 {
		s.Pose, s.Speed = trunk[len(trunk)-1].Pose, trunk[len(trunk)-1].Command.Speed
	}
	for k := len(trunk); k < steps; k++ {
		command := s.Pursue(course, float64(k)*planner.Step, planner.Step)
		s.Pose = track.Move(s.Pose, events.Command{Speed: (s.Speed + command.Speed) / 2, Turn: command.Turn}, planner.Step)
		s.Speed, stages[k] = command.Speed, planner.Stage{Command: command, Pose: s.Pose}
	}
	return stages
}

func (a car) act(c choice, d *events.Decision) {
	closed := a.closedAreas()
	if a.nextLane(a.transition().Plan) <= a.lane() && len(a.course(c.plan).Follow) == 0 || a.Anticipation.FreeAt == 0 {
		a.Anticipation.FreeAt = a.Now
	}
	_, wanted := a.play(c, []option{{reference: a.imagine(c.plan, closed, nil, a.horizon)}}, closed, d)
	wanted.Speed = min(wanted.Speed, max(a.robot.Cruise, a.in.Moving.Speed-comingToRest*events.Period.Seconds()))
	a.Warm = nil // its reference already says on which side it passes
	d.Command, d.Limited = a.filter(wanted, closed)
	d.Doing, d.Why = events.Driving, c.expectation()
	if course := a.course(c.plan); course.Lane != a.lane() {
		d.Why = "changing to " + site.LaneName(course.Lane)
	} else if len(course.Follow) > 0 && c.lead == nil {
		d.Why = "following in " + site.LaneName(course.Follow[0])
	}
}

// halt keeps the lane, and brakes no harder than it must: there is traffic behind.
func (a car) halt() events.Command {
	speed := max(0, a.in.Moving.Speed-comingToRest*events.Period.Seconds())
	command, _ := a.filter(events.Command{Speed: speed, Turn: a.scene().Turn(a.lane(), speed)}, site.Barrier{})
	return command
}

func (a car) filter(wanted events.Command, closed site.Barrier) (events.Command, string) {
	return safety.FilterCar(safety.Scene{
		Profile: a.space.Profile, Site: a.space.Site, Pose: a.Position.Pose, Last: a.in.Moving, Agents: a.agents(), Forbidden: closed,
	}, wanted)
}

func (a car) predict(o *other, does behaviour, steps int) []site.Point {
	s, c, path := a.scene(), o.car(), make([]site.Point, steps)
	lane := a.road.LaneAt(c.At.X)
	if named := a.road.Lane(does.move.Region); does.kind == makesMove && does.move.Enters {
		lane = named
	} else if does.kind == makesMove {
		lane = a.road.LaneAt(a.road.Centre(named) + math.Copysign(a.road.LaneWidth, c.At.X-a.road.Centre(named)))
	}
	for k := range path {
		switch t := float64(k+1) * planner.Step; does.kind {
		case carriesOn:
			path[k] = s.After(c, t)
		case stops:
			braking := min(t, max(0, c.Velocity.Y)/othersBrake)
			path[k] = site.Point{X: s.After(c, t).X, Y: c.At.Y + braking*(c.Velocity.Y-othersBrake*braking/2)}
		default:
			path[k] = s.Changing(c, lane, t)
		}
	}
	return path
}

func (a car) player(o *other) planner.Player {
	const beside, between, headway = 0.7, 1.0, 0.6 // metres, metres and seconds
	body := a.space.Body
	return planner.Player{At: o.now, Distance: 2*body.Radius + beside, Lengthwise: body.Length + between + headway*a.in.Moving.Speed}
}

func (a car) clearance(p site.Point) (float64, site.Point) {
	if right := a.road.Width() - p.X; right < p.X {
		return right, site.Point{X: -1}
	}
	return p.X, site.Point{X: 1}
}
