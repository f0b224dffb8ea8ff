package agent

import (
	"iter"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// Metres between a robot's body and a walker's.
const (
	brushing   = 0.06 // Less is too near to pass at.
	standClear = 0.3  // A robot that makes way leaves this much, where there is room.
)

// credible is the belief above which a course is worth making way for.
const credible = 0.15

// credibleCourses yields the courses of walking visitors that are worth making way for.
func (a *mind) credibleCourses() iter.Seq2[*other, *course] {
	return func(yield func(*other, *course) bool) {
		for i := range a.others {
			o := &a.others[i]
			for j := range o.courses {
				if c := &o.courses[j]; c.Speed > 0 && c.p > credible && o.fresh() && !yield(o, c) {
					return
				}
			}
		}
	}
}

// wayOut returns the quickest way to a refuge from the present avoid set and some more areas, or nil.
func (a drive) wayOut(danger []site.Area) *track.Track {
	return a.localRoute(events.Plan{Avoid: slices.Concat(a.transition().Plan.Avoid, danger)})
}

// findRefuge searches for the nearest place to stand that is outside some areas, off every
// walker's way and in no doorway. Where there is none it asks for less, down to just being outside.
func (a drive) findRefuge(avoid []site.Area) ([]site.Point, bool) {
	const (
		further = 4.5  // A refuge lies at most so many metres beyond the nearest way out.
		there   = 0.08 // A way of fewer metres only leads to the nearest node.
	)
	lattice, barrier := a.space.Roadmap, a.space.Site.Barrier(avoid)
	outside := func(n roadmap.Node) bool {
		p := lattice.Point(n)
		return barrier.Distance(p) >= wellClear+a.Position.Doubt && space.SurelyOut(a.space.Site, avoid, p)
	}
	nearest, ok := a.findWay(avoid, math.Inf(1), outside)
	if !ok {
		return nil, false
	}
	// Stepping aside must not take a robot into a place that it may be about to have to leave.
	shut := slices.Clone(avoid)
	for _, area := range a.contested() {
		if a.space.Site.Barrier([]site.Area{area}).Distance(a.at()) > 0 {
			shut = append(shut, area)
		}
	}
	for _, room := range []float64{standClear, brushing} {
		path, ok := a.findWay(shut, a.at().Dist(nearest[len(nearest)-1])+further, func(n roadmap.Node) bool {
			return outside(n) && a.standsClear(lattice.Point(n), room) && !a.blocksWalkers(n)
		})
		if ok {
			nearest = path
			break
		}
	}
	if way := track.Whole(nearest); way.Left() < there && barrier.Distance(a.at()) >= wellClear/2 {
		return nearest[:1], true
	}
	return nearest, true
}

// standsClear reports whether a robot at p leaves some metres to every walker's way, and room for
// the robots that stand.
func (a drive) standsClear(p site.Point, room float64) bool {
	for o, c := range a.credibleCourses() {
		if !math.IsInf(c.Reaches(p, a.space.Radius+o.radius+room), 1) {
			return false
		}
		// Which part of a door someone will use is not known.
		if crossing := c.Path[len(c.Path)-2]; c.move.Enters && crossing.Dist(p) < a.space.Radius+o.radius+3*room {
			return false
		}
	}
	return !slices.ContainsFunc(a.others, func(o other) bool {
		if o.still {
			return o.now.Dist(p) < a.space.Radius+o.radius+room
		}
		return o.robot && o.Velocity.Len() < stillSpeed && o.now.Dist(p) < a.space.Radius+o.radius+a.space.Robot.Route
	})
}

// blocksWalkers reports whether a robot that stands at a node shuts a door or a passage.
func (a drive) blocksWalkers(n roadmap.Node) bool {
	const walker = 0.25 // It is a person's radius in metres.
	return n != roadmap.None && a.space.Roadmap.InTheWay(n, a.space.Radius+max(a.space.Radius, walker)+a.space.Robot.Route)
}

// meetsWalker reports whether the robot, if it set off for p now, would be there when a walker is.
func (a drive) meetsWalker(p site.Point) bool {
	const doubt = 1.5 // seconds
	arrival := a.space.TurnAround/2 + a.space.DriveTime(p.Dist(a.at()))
	for o, c := range a.credibleCourses() {
		within := a.space.Radius + o.radius + brushing
		if comes := c.Reaches(p, within); comes < arrival+doubt && comes+2*within/c.Speed > arrival-doubt {
			return true
		}
	}
	return false
}

// contested lists the areas that another agent could close by entering.
func (a drive) contested() []site.Area {
	var areas []site.Area
	for _, intent := range a.intents() {
		if slices.ContainsFunc(intent.Moves, func(m events.Move) bool { return m.Enters }) {
			areas = append(areas, intent.Plan.Avoid...)
		}
	}
	return areas
}
