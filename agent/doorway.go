package agent

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/sense"
	"github.com/hedgefleet/hedge/site"
)

// elbowRoom is the metres that someone who stands needs to a robot's body in order to step round it.
const elbowRoom = 0.15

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

// backOff starts a flight for a robot that has long stood in a door or a passage beside someone who
// stands too. They may be waiting to get through, and nothing else would show where they want to go.
func (a drive) backOff() *flight {
	const (
		beside   = 0.8  // metres between the bodies
		patience = 6000 // milliseconds
	)
	if a.Ticks%lookEach != 0 {
		return nil
	}
	var f *flight
	for i := range a.Surroundings.Spots {
		spot := &a.Surroundings.Spots[i]
		switch {
		case !spot.Stands || a.Command.Speed > crawl || a.in.Power.Docked || spot.At.Dist(a.at()) > a.space.Radius+spot.Radius+beside ||
			!a.blocksWalkers(a.space.Roadmap.Nearest(a.at())) && !a.crowds(spot.Body):
			spot.FacedAt = 0
		case spot.FacedAt == 0:
			spot.FacedAt = a.Now
		case a.Now-spot.FacedAt > patience:
			f, spot.FacedAt = &flight{Aside: spot.Name}, 0
		}
	}
	return cmp.Or(f, a.backOffBlindly(beside))
}

// crowds reports whether a robot with nowhere to go stands too near someone for them to step round it.
func (a drive) crowds(person sense.Body) bool {
	return a.transition().Plan.Goal == nil && person.At.Dist(a.at()) < a.space.Radius+person.Radius+elbowRoom
}

// backOffBlindly is [drive.backOff] for a robot whose way is shut by something within some metres of its
// body that only its lidar sees. Someone who was never seen to walk looks like a crate, and may be waiting too.
func (a drive) backOffBlindly(beside float64) *flight {
	const patience = 20_000 // milliseconds
	grant, since := a.grant(), &a.Anticipation.ShutInAt
	waits := grant != nil && (grant.On != "" || grant.Arrives && a.Route.Track.Left() <= 0) // for a robot or a door, or at its goal
	if a.Route.Plan.Goal == nil || waits || a.Command.Speed > crawl || !slices.ContainsFunc(a.Surroundings.Returns, func(p site.Point) bool {
		return p.Dist(a.at()) < a.space.Radius+beside && a.space.Site.Physical(p) > returnSlack
	}) {
		*since = 0
	} else if *since = cmp.Or(*since, a.Now); a.Now-*since > patience && a.blocksWalkers(a.space.Roadmap.Nearest(a.at())) {
		*since = 0
		return &flight{Aside: someone}
	}
	return nil
}
