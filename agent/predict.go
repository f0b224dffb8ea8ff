package agent

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/belief"
	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/walk"
	"github.com/hedgefleet/hedge/site"
)

const (
	foresight = 40.0 // A walk is predicted for at most so many seconds.
	rounding  = 1.5  // Within so many metres of a corner, people may head anywhere and still go round it.
	carryOn   = 2.0  // Someone who crosses a border goes so many metres further.
)

// course is one of a visitor's intents: a walk, and the belief in it.
type course struct {
	walk.Walk
	does string      // It words the intent, after the visitor's name.
	move events.Move // It is zero unless the walk is to a goal.
	p    float64
}

// habitsOf lists, by visitor, the moves that a robot watches for in every context: entering
// the visitor's goals, and the regions that the robot's rules name it in.
func habitsOf(config fleet.Config, robot fleet.Robot) map[string][]events.Move {
	habits := map[string][]events.Move{}
	add := func(visitor, region string) {
		if move := (events.Move{Agent: visitor, Region: region, Enters: true}); !slices.Contains(habits[visitor], move) {
			habits[visitor] = append(habits[visitor], move)
		}
	}
	for _, visitor := range config.Visitors {
		for _, goal := range visitor.Goals() {
			add(visitor.Name, goal)
		}
	}
	for _, rule := range slices.Concat(robot.Assume, robot.Guarantee) {
		formula, _ := rule.Formula() // The configuration is valid.
		for _, atom := range formula.Atoms() {
			agent, region, _ := config.At(atom, robot.Name)
			if _, ok := config.Visitor(agent); ok {
				add(agent, region)
			}
		}
	}
	return habits
}

// learnHabits works out the ways for the habits now, so that no tick has to.
func (a *mind) learnHabits() {
	if !a.anticipates() {
		return
	}
	a.habits = habitsOf(a.floor.Config, a.robot)
	for _, visitor := range a.floor.Config.Visitors {
		for _, move := range a.habits[visitor.Name] {
			region, _ := a.floor.Region(move.Region)
			a.floor.Ways(region.Level).Prepare(walk.Goal{Region: move.Region, Inside: true})
		}
	}
}

// judge compares an agent's velocity with the ways to make a move: straight on, if no wall
// is between, and the shortest over the floor. It keeps the better as one of its courses.
func (a drive) judge(o *other, move events.Move) (ratio, seconds float64, ok bool) {
	const border = 0.1 // Whoever is so many metres further out is not the one who keeps the label true.
	region, ok := a.space.Site.Region(move.Region)
	if move.Agent != o.Name || !ok || !move.Enters && region.Distance(o.now) > border {
		return 0, 0, false
	}
	ratio, seconds = belief.Crossing(region.Shape, move.Enters, o.now, o.Velocity)
	speed := o.Velocity.Len()
	if seconds == 0 || math.IsInf(seconds, 1) {
		return ratio, seconds, true
	}
	heading, metres := o.Velocity.Scale(1/speed), speed*seconds
	path := []site.Point{o.now, o.now.Add(heading.Scale(metres))}
	walled := a.space.Site.Cast(o.now, heading, metres+o.radius) < metres+o.radius
	if walled || ratio < belief.For {
		way := a.ways().To(walk.Goal{Region: move.Region, Inside: move.Enters}, o.now)
		if walled && len(way) < 2 {
			return belief.Against, math.Inf(1), true
		}
		// In the open, heading roughly towards a region says little; at a corner it is all there is to go by.
		if walled || len(way) > 2 {
			path, ratio = way, belief.Following(heading, way[1].Sub(way[0]))
			if len(way) > 2 && way[1].Dist(way[0]) < rounding {
				ratio = max(ratio, 1)
			}
			seconds = walk.Walk{Path: way}.Length() / speed
		}
	}
	end, last := path[len(path)-1], path[len(path)-1].Sub(path[len(path)-2])
	path = append(path, a.ways().Ahead(end, site.Polar(1, last.Angle()), carryOn))
	o.courses = append(o.courses, course{Walk: walk.Walk{Path: path, Speed: speed}, does: move.String()[len(move.Agent)+1:], move: move})
	return ratio, seconds, true
}

// foresee gives a visitor's courses their beliefs, and adds those that need no goal: to go
// straight on, to turn either way before a wall, and to stop. The likeliest comes first.
func (a drive) foresee(o *other) {
	const (
		mostForGoals = 0.7 // However well a goal explains a walk, it may be to somewhere else.
		wallSoon     = 7.0 // With so many seconds to a wall, a turn is as likely as going on.
		turnBefore   = 0.6 // A turn comes so many metres before the stop at a wall would.
	)
	speed := o.Velocity.Len()
	if o.robot || speed < stillSpeed {
		o.courses = []course{{Walk: walk.Walk{Path: []site.Point{o.now}}, does: "stands", p: 1}}
		return
	}
	forGoals := 0.0
	for i := range o.courses {
		o.courses[i].p = o.beliefIn(o.courses[i].move)
		forGoals += o.courses[i].p
	}
	for i := range o.courses {
		o.courses[i].p *= min(1, mostForGoals/forGoals)
	}
	rest, ways, heading := 1-min(forGoals, mostForGoals), a.ways(), o.Velocity.Scale(1/speed)
	add := func(does string, p float64, path ...site.Point) {
		o.courses, rest = append(o.courses, course{Walk: walk.Walk{Path: path, Speed: speed}, does: does, p: p}), rest-p
	}
	end := ways.Ahead(o.now, heading, speed*foresight)
	if a.anticipates() {
		add("stops", rest*o.Stopping, o.now, ways.Ahead(o.now, heading, speed/2))
		if free := end.Dist(o.now); free < wallSoon*speed {
			corner, p := o.now.Add(heading.Scale(max(0, free-turnBefore))), rest/3
			left := site.Point{X: -heading.Y, Y: heading.X}
			add("turns left", p, o.now, corner, ways.Ahead(corner, left, speed*wallSoon))
			add("turns right", p, o.now, corner, ways.Ahead(corner, left.Scale(-1), speed*wallSoon))
		}
	}
	add("walks on", rest, o.now, end)
	slices.SortStableFunc(o.courses, func(x, y course) int { return cmp.Compare(y.p, x.p) })
}

// predict has a visitor take the course that fits a behaviour. A robot keeps to its published
// plan until it stops, at once or short of a border.
func (a drive) predict(o *other, does behaviour, steps int) []site.Point {
	seconds, taken := math.Inf(1), cmp.Or(does.course, &o.courses[0])
	if does.kind == refrains || does.kind == stops {
		seconds = does.seconds
	}
	fits := func(c course) bool { return (c.move == does.move) == (does.kind == makesMove) }
	if i := slices.IndexFunc(o.courses, fits); i >= 0 && does.move != (events.Move{}) {
		taken = &o.courses[i]
	}
	path := make([]site.Point, steps)
	for k := range path {
		if t := min(float64(k+1)*planner.Step, seconds); o.robot {
			path[k] = alongPlan(o.now, o.Plan, t/events.PlanStep)
		} else {
			path[k] = taken.At(t)
		}
	}
	return path
}

func alongPlan(from site.Point, plan []site.Point, steps float64) site.Point {
	for _, to := range plan {
		if steps < 1 {
			return from.Lerp(to, steps)
		}
		from, steps = to, steps-1
	}
	return from
}
