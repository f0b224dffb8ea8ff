package agent

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/site"
)

// Seconds that a robot keeps in hand when it leaves a place.
const (
	spareTime  = 1.0 // It has these even when it is strict, and so always pressed for time.
	reserve    = 3.0 // Otherwise it has these, since people change their pace.
	filingTime = 6.0 // Each other robot that must leave too adds these.
)

// flight is a move that cannot wait for a grant: out of some areas, and off everyone's way.
type flight struct {
	Out   []site.Area `json:",omitempty"` // The present context does not forbid these yet.
	Aside string      `json:",omitempty"` // It only makes way for this visitor.
	At    int64       // There was last a reason for it then, in milliseconds.
}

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
	switch {
	case a.inside(danger) && passes && !stays:
		return min(passing, a.timeToLeave(p))
	case a.inside(danger):
		return a.timeToLeave(p)
	case stays && a.robot.Strict:
		return a.space.TurnAround + spareTime + a.space.DriveTime(2*a.space.Area.Route)
	case stays:
		return a.space.DriveTime(max(0, a.space.Site.Barrier([]site.Area{goal.Area}).Distance(a.at()))) + now.Dwell + a.space.TurnAround + reserve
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

// timeToLeave is how long before a hypothesis's move a robot in its danger area must set off. Any
// later, and in that branch it would be inside at the move, or meet the visitor on its way out.
func (a drive) timeToLeave(p *hypothesis) float64 {
	if p.p < negligible || p.seconds >= tooFarOff {
		return reserve
	}
	exit := a.wayOut(p.danger)
	if exit == nil {
		return reserve
	}
	danger := a.space.Site.Barrier(p.danger)
	out, _ := exit.First(exit.Limit, func(q site.Point) bool { return danger.Distance(q) >= a.space.Area.Route/2 })
	seconds := a.timeAlong(exit, out)
	if a.robot.Strict {
		return seconds + spareTime
	}
	seconds = max(seconds, p.seconds-a.slack(exit)) + reserve
	for i := range a.others {
		if o := &a.others[i]; o.robot && danger.Distance(o.now) < 0 {
			seconds += filingTime
		}
	}
	return seconds
}

// timeAlong is the seconds that the robot takes to a distance along a way, turning to it first.
func (a drive) timeAlong(way *track.Track, distance float64) float64 {
	const corners = 1.1 // It allows for slowing in them.
	turning := math.Abs(site.Wrap(a.headingOf(way)-a.Position.Pose.Yaw)) / math.Pi * a.space.TurnAround
	return turning + corners*a.space.DriveTime(distance-way.Along)
}

// slack is the seconds for which the robot could still wait, and then drive a way ahead of every walker.
func (a drive) slack(way *track.Track) float64 {
	const stride = 0.1 // metres
	slack := math.Inf(1)
	for o, c := range a.credibleCourses() {
		for along := way.Along; along < way.Limit; along += stride {
			slack = min(slack, c.Reaches(way.Point(along), a.space.Radius+o.radius+brushing)-a.timeAlong(way, along))
		}
	}
	return slack
}

// evade starts, keeps or ends a flight. One that has begun goes on until the robot stands clear.
func (a drive) evade(c *choice) {
	f := a.Anticipation.Flight
	const resolve = 3000 // A flight from an area outlasts the belief in its threat by so many milliseconds.
	if f != nil && c.lead != nil && c.lead.binding {
		f.At = a.Now
	} else if f != nil && len(f.Out) > 0 && a.Now-f.At > resolve && a.inside(a.space.Site.Barrier(f.Out)) {
		f = nil
	}
	switch lead := c.lead; {
	case lead != nil && lead.binding && lead.pressing && a.inside(a.space.Site.Barrier(lead.danger)):
		f = &flight{Out: lead.danger, At: a.Now}
	case a.trespasses():
		f = &flight{}
	case f == nil:
		f = cmp.Or(a.clearDoorway(c), a.stepAside(c), a.backOff())
	}
	if f != nil {
		c.escape, c.asideFor = a.wayOut(f.Out), f.Aside
	}
	if c.escape == nil || c.escape.Left() <= 0 {
		f, c.escape, c.asideFor = nil, a.hedge(c), ""
	} else {
		c.fleeing, c.leaving = true, f.Out
	}
	a.Anticipation.Flight = f
	c.threatened = f != nil && (f.Aside != "" || len(f.Out) > 0 && c.lead != nil && c.lead.fresh())
}

func (a drive) trespasses() bool {
	avoid := a.transition().Plan.Avoid
	return slices.ContainsFunc(avoid, a.within) || a.space.Site.Barrier(avoid).Distance(a.at()) < 0
}

// clearDoorway starts a flight for a robot that would otherwise wait for a visitor in a door or a
// passage, where whoever comes out must pass.
func (a drive) clearDoorway(c *choice) *flight {
	waits := c.lead != nil && c.lead.binding || a.transition().Waiting != "" && len(c.hypotheses) > 0
	if !waits || a.Ticks%lookEach != 0 || a.Route.Track.End()-a.Route.Track.Along > lastStretch || !a.blocksWalkers(a.space.Roadmap.Nearest(a.at())) {
		return nil
	}
	way, goal := a.wayOut(nil), c.plan.Goal
	if way == nil || goal != nil && (!a.within(goal.Area) || a.space.Site.Barrier([]site.Area{goal.Area}).Distance(way.Point(way.Limit)) > 0) {
		return nil
	}
	return &flight{Aside: c.hypotheses[0].move.Agent}
}

// stepAside starts a flight for a robot that stands where a visitor will walk, once it has only
// just time to get away. With less time than that, it is safer at rest. A stay is broken off only
// for someone who has no room to go round.
func (a drive) stepAside(c *choice) *flight {
	const mostWarning = 12.0 // seconds
	if a.Ticks%lookEach != 0 || a.Command.Speed > crawl || a.Manoeuvre.evades(a.Now) && !a.Manoeuvre.Cornered || a.in.Power.Docked {
		return nil
	}
	for o, course := range a.credibleCourses() {
		if course.p < a.floor.Config.Tuning.Threshold || course.Reaches(a.at(), a.space.Radius+o.radius+brushing/2) > mostWarning {
			continue
		}
		if goal := c.plan.Goal; goal != nil && a.transition().Order != 0 && a.within(goal.Area) && !a.blocksWalkers(a.space.Roadmap.Nearest(a.at())) {
			return nil
		}
		if way := a.wayOut(nil); way != nil {
			if slack := a.slack(way); slack > -spareTime && slack < reserve {
				return &flight{Aside: o.Name}
			}
		}
		break
	}
	return nil
}

// inFile holds a robot back behind those that move and are nearer to where its way out leaves some
// areas. So robots that flee at once take a door in turn, even with no service to order them.
func (a drive) inFile(way track.Track, areas []site.Area) track.Track {
	left := a.space.Site.Barrier(areas)
	if !a.inside(left) {
		return way
	}
	exit, _ := way.First(way.Limit, func(q site.Point) bool { return left.Distance(q) >= a.space.Area.Route/2 })
	door := way.Point(exit)
	for i := range a.others {
		o := &a.others[i]
		ahead, moves := o.now.Dist(door), len(o.Plan) > 0 && o.Plan[len(o.Plan)-1].Dist(o.now) > a.space.Radius
		if left.Distance(o.now) > 0 {
			ahead = -ahead
		}
		if o.robot && moves && ahead < a.at().Dist(door) {
			way.Limit = min(way.Limit, max(way.Along, exit-ahead-a.space.Radius-o.radius-2*a.space.Robot.Route+a.space.Lookahead))
		}
	}
	return way
}

func (a drive) headingOf(way *track.Track) float64 {
	const ahead = 0.2 // metres
	return way.Point(way.Along + ahead).Sub(a.at()).Angle()
}

// faceExit turns a robot that stands where a visitor could come towards its way out.
func (a drive) faceExit(c choice) float64 {
	const nearEnough = 0.3 // radians
	for _, p := range c.hypotheses {
		if a.space.Site.Barrier(p.danger).Distance(a.at()) > 0 {
			continue
		}
		if exit := a.wayOut(p.danger); exit != nil && math.Abs(site.Wrap(a.headingOf(exit)-a.Position.Pose.Yaw)) > nearEnough {
			return track.Face(a.Position.Pose, a.headingOf(exit), a.space.Body)
		}
		break
	}
	return 0
}
