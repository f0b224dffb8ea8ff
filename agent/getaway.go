package agent

import (
	"math"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/site"
)

// spareTime is the seconds by which a robot means to be out of an area before it closes.
const spareTime = 1.0

// need is the seconds that the present plan needs before a hypothesis's move, or zero if it never
// goes to its danger area. A robot that is there needs only to be able to get away.
func (a drive) need(p *hypothesis) float64 {
	if len(p.danger) == 0 {
		return 0
	}
	now, danger := a.transition(), a.space.Site.Barrier(p.danger)
	passing, passes := a.timeToPass(danger)
	goal := now.Plan.Goal
	stays := goal != nil && danger.Distance(goal.At) < 0
	switch inside := a.inside(danger); {
	case inside && (!p.binding || a.mayStay(p, danger)):
		return spareTime
	case inside && (stays || !passes):
		return math.Inf(1)
	case stays && a.robot.Strict:
		return a.space.TurnAround + spareTime + a.space.DriveTime(2*a.space.Area.Route)
	case stays:
		return a.space.DriveTime(max(0, a.space.Site.Barrier([]site.Area{goal.Area}).Distance(a.at()))) + now.Dwell + a.space.TurnAround + a.branchingTime()
	}
	return passing
}

func (a drive) inside(danger site.Barrier) bool {
	return danger.Distance(a.at()) < a.space.Area.Route/2
}

// timeToPass is the seconds until the route is out on the far side of an area, if it goes through it.
func (a drive) timeToPass(danger site.Barrier) (seconds float64, passes bool) {
	way := a.Route.Track
	if a.Anticipation.Lead != nil || len(way.Path) == 0 || way.End() <= way.Along {
		return 0, false
	}
	near := func(q site.Point) bool { return danger.Distance(q) < a.space.Area.Route }
	start := way.Along
	if way.Along, passes = way.First(min(way.End(), way.Along+a.floor.Earshot()), near); !passes {
		return 0, false
	}
	out, leaves := way.First(way.End(), func(q site.Point) bool { return !near(q) })
	if a.robot.Strict {
		start = way.Along
	}
	return a.space.DriveTime(out-start) + a.space.TurnAround + spareTime, leaves
}

// branchingTime is the seconds of a getaway's trunk. It is also how much sooner than predicted
// someone may come, which a strict robot need not allow for, as it expects their top speed.
func (a drive) branchingTime() float64 {
	if a.robot.Strict {
		return spareTime
	}
	return spareTime + a.space.TurnAround
}

// mayStay reports whether a robot in a hypothesis's danger area can go on with its plan for
// now, and still get away. Each other robot there may take the door first.
func (a drive) mayStay(p *hypothesis, danger site.Barrier) bool {
	if f := a.Anticipation.Flight; f != nil && len(f.Out) > 0 {
		return false // Its plan for now is to leave.
	}
	if p.seconds >= tooFarOff {
		return true
	}
	exit, wait := a.wayOut(p.danger), a.branchingTime()
	if exit == nil {
		return p.seconds >= wait
	}
	for i := range a.others {
		if o := &a.others[i]; o.robot && danger.Distance(o.now) < 0 && !a.robot.Strict {
			wait += 2*a.space.TurnAround + a.space.DriveTime(a.space.Radius+o.radius+2*a.space.Robot.Route)
		}
	}
	return a.mayWait(*exit, wait, planner.Keepout{Barrier: danger, Margin: a.space.Area.Route / 2, Grace: p.seconds})
}

// mayWait reports whether a getaway after some seconds is feasible, with nearly the room that a
// refuge leaves: which part of a door or a corridor someone will use is not known.
func (a drive) mayWait(way track.Track, seconds float64, closing planner.Keepout) bool {
	game := a.getaway(way, seconds, closing)
	for i := range game.Players {
		game.Players[i].Distance += standClear - brushing - fromWalker
	}
	if !a.solves() {
		return a.planner.Misses(game) <= planner.Feasible
	}
	return a.planner.Shortfall(game) <= planner.Feasible
}

// brushes is the metres by which a robot that sets off along a way now would come too near a walker.
func (a drive) brushes(way track.Track) float64 {
	return a.planner.Misses(a.getaway(way, 0, planner.Keepout{}))
}

// getaway poses the contingency game over a horizon that is long enough to drive a way out. In
// the trunk the robot keeps to its route for some seconds. In each branch the walkers take other
// courses, and it must get past them to the end of the way, and out of an area before that closes.
func (a drive) getaway(way track.Track, wait float64, closing planner.Keepout) planner.Problem {
	const corners = 1.2 // It allows for slowing in them.
	trunk, steps := int(wait/planner.Step), planner.Steps(wait+a.space.TurnAround+corners*a.space.DriveTime(way.Left()))
	walkers, closed := a.walkers(&way, 0, steps, steps+planner.Afterwards), a.closedAreas()
	lead := scenario{belief: 1, soon: closing}
	lead.reference = a.rehearse(&way, a.rollOut(a.shortOf(a.Route.Track, closed), nil, trunk), steps, walkers)
	players := make([]*other, len(walkers))
	for i, w := range walkers {
		players[i] = w.other
	}
	others := a.variations(&lead, players, credible, mostBranches-1)
	scenarios := append([]scenario{lead}, others...)
	normalise(scenarios)
	return a.posed(scenarios, players, max(trunk, 1), closed)
}
