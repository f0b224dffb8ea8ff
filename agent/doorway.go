package agent

import "github.com/hedgefleet/hedge/site"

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
			!a.blocksWalkers(a.space.Roadmap.Nearest(a.at())):
			spot.FacedAt = 0
		case spot.FacedAt == 0:
			spot.FacedAt = a.Now
		case a.Now-spot.FacedAt > patience:
			f, spot.FacedAt = &flight{Aside: spot.Name}, 0
		}
	}
	return f
}
