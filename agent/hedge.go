package agent

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// hedge returns the trunk of a game whose branches have ways of their own, or nil. One visitor may
// be about to close any of several ways, and the answers to those moves set off differently. The
// robot then drives what is best for all of them together, and commits once the visitor does.
//
// No granted route goes that way, so the trunk is claimed like a flight, a short stretch at a time. As
// that would put it before other robots, it is only for a robot that has the floor round it to itself.
func (a drive) hedge(c *choice) *track.Track {
	const (
		stretch = 4.0  // A trunk is so many seconds long.
		alike   = 0.98 // If it makes this share of the progress that each answer would, they agree;
		opposed = 0.35 // and with this share, too little is left in keeping all open.
	)
	crowded := slices.ContainsFunc(a.others, func(o other) bool { return o.robot || o.now.Dist(a.at()) < a.space.SenseRange })
	if a.floor.Config.Tuning.Controller != fleet.Contingency || a.robot.Strict || crowded {
		return nil
	}
	rivals, ways := a.rivals(c)
	if len(rivals) < 2 {
		return nil
	}
	closed := a.space.Site.Barrier(slices.Concat(a.contested(), a.unheldZones(), a.transition().Plan.Avoid, a.transition().Plan.Detour))
	if closed.Distance(a.at()) < a.space.Area.Route {
		return nil
	}
	trunk, scenarios := int(stretch/planner.Step), make([]scenario, len(rivals))
	for i, p := range rivals {
		scenarios[i] = scenario{belief: p.p, reference: a.rollOut(ways[i], nil, planner.Steps(stretch))}
	}
	normalise(scenarios)
	if _, result, err := a.planner.Solve(a.posed(scenarios, nil, trunk, closed)); err != nil || result.Violation > planner.Feasible {
		return nil
	}
	heading, progress := a.planner.Path(0, 0)[trunk-1].Sub(a.at()).Angle(), 0.0
	for _, s := range scenarios {
		progress += s.belief * math.Cos(s.reference[trunk-1].Pose.Point().Sub(a.at()).Angle()-heading)
	}
	end := a.at().Add(site.Polar(max(stretch*a.space.Speed, a.space.GrantLow), heading)).Round(0.001)
	if progress > alike || progress < opposed || !a.drivable(a.at(), end, closed) {
		return nil
	}
	return new(track.Whole([]site.Point{a.at(), end}))
}

// rivals returns the binding hypotheses of one visitor, each with the way of its plan. It
// returns none if the robot could be through one of those ways before any move closes it.
func (a drive) rivals(c *choice) (rivals []*hypothesis, ways []track.Track) {
	for _, p := range c.hypotheses {
		if p.binding && p.move.Enters && p.fresh() && p.plan.Goal != nil && (len(rivals) == 0 || p.by == rivals[0].by) && len(rivals) < mostBranches {
			rivals = append(rivals, p)
		}
	}
	if len(rivals) < 2 {
		return nil, nil
	}
	for _, p := range rivals {
		way := a.wholeRoute(p.plan)
		if way == nil || len(way.Path) < 2 || !slices.ContainsFunc(rivals, func(q *hypothesis) bool { return a.closes(q, *way) }) {
			return nil, nil
		}
		ways = append(ways, track.Whole(way.Onward(a.at())))
	}
	return rivals, ways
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
