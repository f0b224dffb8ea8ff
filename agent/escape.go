package agent

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// flight is a move that cannot wait for a grant: out of some areas, and off everyone's way.
type flight struct {
	Out     []site.Area `json:",omitempty"` // The present context does not forbid these yet.
	Aside   string      `json:",omitempty"` // It only makes way for this visitor.
	At      int64       // There was last a reason for it then, in milliseconds.
	MovedAt int64       `json:",omitempty"` // The robot last moved then, if it only makes way.
	Within  bool        `json:",omitempty"` // It makes way inside an area that it must leave, for someone who stands in the exit.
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
	if f != nil && f.Aside != "" && a.wedged(f) {
		f = nil
	}
	switch lead := c.lead; {
	case lead != nil && lead.binding && lead.pressing && a.inside(a.space.Site.Barrier(lead.danger)):
		f = &flight{Out: lead.danger, At: a.Now}
	case f != nil && f.Within:
	case a.trespasses():
		if f = a.backOff(); f != nil {
			f.Within = true
		} else {
			f = &flight{}
		}
	case f == nil:
		f = cmp.Or(a.clearDoorway(c), a.stepAside(c), a.backOff())
	}
	if f != nil && f.Within {
		c.escape, c.asideFor = a.localRoute(events.Plan{}), f.Aside
	} else if f != nil {
		c.escape, c.asideFor = a.wayOut(f.Out), f.Aside
	}
	if c.escape == nil || c.escape.Left() <= 0 {
		f, c.escape, c.asideFor = nil, a.hedge(c), ""
	} else {
		c.fleeing, c.leaving = true, f.Out
	}
	a.Anticipation.Flight = f
	c.threatened = f != nil && (f.Aside != "" || len(f.Out) > 0 && slices.ContainsFunc(c.hypotheses, (*hypothesis).fresh))
}

// wedged reports whether a robot that makes way has long stood still. It then gives up: traffic has
// others wait for a flight, and one of them may be what is in its way.
func (a drive) wedged(f *flight) bool {
	const patience = 10_000 // milliseconds
	if f.MovedAt == 0 || a.Command.Speed > crawl {
		f.MovedAt = a.Now
	}
	return a.Now-f.MovedAt > patience
}

func (a drive) trespasses() bool {
	avoid := a.transition().Plan.Avoid
	return slices.ContainsFunc(avoid, a.within) || a.space.Site.Barrier(avoid).Distance(a.at()) < 0
}

// stepAside starts a flight for a robot that stands where a visitor will walk, once the game
// lets it wait no longer. If it would be touched even so, it is safer at rest. A stay is broken off only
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
			if !a.mayWait(*way, a.branchingTime(), planner.Keepout{}) && a.brushes(*way) < fromWalker {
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
