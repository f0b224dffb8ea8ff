package agent

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	// A robot steps aside for a visitor who would walk into it within these seconds.
	// With less warning it is safer at rest.
	leastWarning, mostWarning = 2.0, 8.0

	asideReach     = 2.0  // metres that it will go to do so
	asideClearance = 0.15 // that it leaves
	asideLife      = 10_000
)

// stepAside returns a way out of a visitor's path for a robot that stands in it and need
// not stand just there, and whose path that is. Visitors do not cooperate, and a robot
// that waits for a room tends to wait at its door.
func (a drive) stepAside() (*track.Track, string) {
	if s := a.Anticipation.Aside; s != nil {
		if s.Track.Advance(a.at()); s.Track.Left() > 0 && a.Now-s.MadeAt < asideLife {
			return s.Track, a.Anticipation.AsideFor
		}
		a.Anticipation.Aside, a.Anticipation.AsideFor = nil, ""
	}
	const lookEach = 5 // ticks
	goal := a.transition().Plan.Goal
	if a.Ticks%lookEach != 0 || a.Command.Speed > 0 || a.Route.Track.Left() > 0 && a.Now-a.Route.ProgressAt < settling ||
		goal != nil && a.within(goal.Area) || slices.ContainsFunc(a.contested(), a.within) {
		return nil, ""
	}
	for i := range a.others {
		if o := &a.others[i]; !o.robot && o.fresh() && a.inPathOf(o) {
			if path, ok := a.wayAside(o); ok {
				a.Anticipation.Aside, a.Anticipation.AsideFor = &localRoute{MadeAt: a.Now, Track: new(track.Whole(path))}, o.Name
				return a.Anticipation.Aside.Track, o.Name
			}
		}
	}
	return nil, ""
}

func (a drive) inPathOf(o *other) bool {
	speed := o.Velocity.Len()
	if speed < stillSpeed {
		return false
	}
	heading, way := o.Velocity.Scale(1/speed), a.at().Sub(o.now)
	contact := a.space.Radius + o.radius
	seconds := (way.Dot(heading) - contact) / speed
	return math.Abs(way.Cross(heading)) < contact && seconds > leastWarning && seconds < mostWarning &&
		a.space.Site.Cast(o.now, heading, way.Dot(heading)) >= way.Dot(heading) // no wall is between
}

func (a drive) wayAside(o *other) ([]site.Point, bool) {
	heading, now := o.Velocity.Scale(1/o.Velocity.Len()), a.transition().Plan
	shut := slices.Concat(now.Avoid, now.Detour, a.contested())
	obstacles := append(a.obstacles(), a.outlines(func(n *other) bool { return n != o }, 0)...)
	return a.findWay(shut, obstacles, asideReach, func(p site.Point) bool {
		return math.Abs(p.Sub(o.now).Cross(heading)) >= a.space.Radius+o.radius+asideClearance
	})
}

// contested lists the areas that another agent could close by entering. In one of those a
// robot does not step aside: it leaves.
func (a drive) contested() []site.Area {
	var areas []site.Area
	for _, intent := range a.intents() {
		if slices.ContainsFunc(intent.Moves, func(m events.Move) bool { return m.Enters }) {
			areas = append(areas, intent.Plan.Avoid...)
		}
	}
	return areas
}
