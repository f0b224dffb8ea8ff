package agent

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// hedge returns a trunk for branches that part beyond the game's horizon, or nil. One visitor may
// be about to close any of several ways, and the answers to those moves set off differently. The
// robot then goes where its expected distance to go falls fastest, and commits once the visitor does.
//
// No granted route goes that way, so the trunk is claimed like a flight, a short stretch at a time. As
// that would put it before other robots, it is only for a robot that has the floor round it to itself.
func (a drive) hedge(c *choice) *track.Track {
	const (
		stretch = 4.0  // A trunk is so many seconds long.
		alike   = 0.98 // With a mean direction of this length, the answers agree;
		opposed = 0.35 // and with this one, too little progress is left in keeping both open.
	)
	crowded := slices.ContainsFunc(a.others, func(o other) bool { return o.robot || o.now.Dist(a.at()) < a.space.SenseRange })
	if a.floor.Config.Tuning.Controller != fleet.Contingency || a.robot.Strict || crowded {
		return nil
	}
	var rivals []*hypothesis
	for _, p := range c.hypotheses {
		if p.binding && p.move.Enters && p.fresh() && p.plan.Goal != nil && (len(rivals) == 0 || p.by == rivals[0].by) {
			rivals = append(rivals, p)
		}
	}
	if len(rivals) < 2 {
		return nil
	}
	var mean site.Point
	belief, inTime := 0.0, false
	for _, p := range rivals {
		way := a.wholeRoute(p.plan)
		if way == nil || len(way.Path) < 2 {
			return nil
		}
		mean, belief = mean.Add(site.Polar(p.p, way.Path[1].Sub(a.at()).Angle())), belief+p.p
		// There is nothing to wait for if the robot could be through before a move that closes this way.
		inTime = inTime || !slices.ContainsFunc(rivals, func(q *hypothesis) bool { return a.closes(q, *way) })
	}
	if agreement := mean.Len() / belief; inTime || agreement > alike || agreement < opposed {
		return nil
	}
	closed := a.space.Site.Barrier(slices.Concat(a.contested(), a.unheldZones(), a.transition().Plan.Avoid, a.transition().Plan.Detour))
	end := a.at().Add(site.Polar(math.Max(stretch*a.space.Speed, a.space.GrantLow), mean.Angle())).Round(0.001)
	if closed.Distance(a.at()) < a.space.Area.Route || !a.drivable(a.at(), end, closed) {
		return nil
	}
	return new(track.Whole([]site.Point{a.at(), end}))
}

// closes reports whether a hypothesis's move would come before the robot is through its danger area on a way.
func (a drive) closes(p *hypothesis, way track.Track) bool {
	danger, start := a.space.Site.Barrier(p.danger), way.Along
	var enters bool
	if way.Along, enters = way.First(way.Limit, func(q site.Point) bool { return danger.Distance(q) < 0 }); !enters {
		return false
	}
	out, _ := way.First(way.Limit, func(q site.Point) bool { return danger.Distance(q) > 0 })
	return p.seconds < a.space.DriveTime(out-start)+a.space.TurnAround+spareTime
}
