package agent

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/site"
)

// need is the seconds until the present plan would be done with a hypothesis's danger area
// and could be out of it, or zero if it never goes there.
func (a drive) need(p *hypothesis) float64 {
	if len(p.danger) == 0 {
		return 0
	}
	now, speed := a.transition(), a.space.Speed
	danger := a.space.Site.Barrier(p.danger)
	inside := danger.Distance(a.at()) < a.space.Area.Route/2
	leaving := a.space.TurnAround + spareTime + routingTime
	if a.robot.Strict {
		leaving = a.space.TurnAround + spareTime // it is always pressed for time, so it cannot wait for routes
	}
	if inside {
		if exit := a.wayOut(p.danger); exit != nil {
			leaving += a.timeToLeave(exit, p)
		}
	}
	if goal := now.Plan.Goal; goal != nil && danger.Distance(goal.At) < 0 {
		if a.robot.Strict {
			return leaving + 2*a.space.Area.Route/speed
		}
		stay := max(0, now.Dwell-float64(a.Now-a.Anticipation.ArrivedAt)/1000)
		return max(0, a.space.Site.Barrier([]site.Area{goal.Area}).Distance(a.at()))/speed + stay + leaving
	}
	if way := a.Route.Track; a.Anticipation.Lead == nil && len(way.Path) > 0 && way.End() > way.Along {
		// Passing through takes until the route is out on the far side.
		near := func(q site.Point) bool { return danger.Distance(q) < a.space.Area.Route }
		start, end := way.Along, min(way.End(), way.Along+a.floor.Earshot())
		var passes bool
		if way.Along, passes = way.First(end, near); passes {
			out, _ := way.First(way.End(), func(q site.Point) bool { return !near(q) })
			if a.robot.Strict {
				start = way.Along
			}
			return (out-start)/speed + a.space.TurnAround + spareTime
		}
	}
	if inside {
		return leaving
	}
	return 0
}

func (a drive) evade(c *choice) {
	c.escape, c.threat = a.pickEscape(c.hypotheses)
	if a.Anticipation.Escaping = c.escape != nil; a.Anticipation.Escaping {
		a.Anticipation.Aside = nil
	} else {
		c.escape, c.asideFor = a.stepAside()
	}
}

// pickEscape returns a way out if the robot is where it must not be, or has only just
// enough time to leave where it soon must not be.
func (a drive) pickEscape(hypotheses []*hypothesis) (way *track.Track, threat *hypothesis) {
	margin := 0.0
	if a.Anticipation.Escaping {
		margin = a.space.Area.Route // once begun, an escape goes on until the robot is well clear
	}
	avoid := a.transition().Plan.Avoid
	if slices.ContainsFunc(avoid, a.within) || a.space.Site.Barrier(avoid).Distance(a.at()) < margin {
		return a.wayOut(nil), nil
	}
	for _, p := range hypotheses {
		if !p.binding || a.space.Site.Barrier(p.danger).Distance(a.at()) >= max(margin, a.space.Area.Route/2) {
			continue
		}
		exit := a.wayOut(p.danger)
		if exit == nil {
			continue
		}
		needed := a.timeToTurn(exit) + a.timeToLeave(exit, p)
		if urgent := p.seconds < needed+spareTime || a.Anticipation.Escaping && p.pressing; !urgent {
			continue
		}
		if door, shared := a.sharedDoor(exit, p); shared {
			other := a.wayOutShunning(p.danger, door)
			if other != nil && a.timeToTurn(other)+a.space.DriveTime(other.Left()) < needed {
				return other, p
			}
		}
		return exit, p
	}
	return nil, nil
}

// timeToLeave is how long before a hypothesis's move the robot must set off on a way out. If
// both use one door it must be through sooner, as the filter stops it in front of a visitor.
func (a drive) timeToLeave(exit *track.Track, p *hypothesis) float64 {
	seconds := a.space.DriveTime(exit.Left())
	if door, shared := a.sharedDoor(exit, p); shared {
		seconds += door.Radius / p.by.Velocity.Len()
	}
	return seconds
}

// sharedDoor is the floor that someone needs as they make a hypothesis's move, if a way out ends in it.
func (a drive) sharedDoor(exit *track.Track, p *hypothesis) (door site.Circle, shared bool) {
	const standOff = 0.5 // metres
	if p.by == nil || p.by.Velocity.Len() < stillSpeed {
		return door, false
	}
	door = site.Circle{Centre: p.by.now.Add(p.by.Velocity.Scale(p.seconds)), Radius: a.space.Radius + p.by.radius + standOff}
	return door, door.Centre.Dist(exit.Point(exit.Limit)) < door.Radius
}

func (a drive) timeToTurn(exit *track.Track) float64 {
	return math.Abs(site.Wrap(a.exitHeading(exit)-a.Position.Pose.Yaw)) / math.Pi * a.space.TurnAround
}

func (a drive) exitHeading(exit *track.Track) float64 {
	const ahead = 0.2 // metres
	return exit.Point(exit.Along + ahead).Sub(a.at()).Angle()
}

// faceExit turns a robot that stands where a visitor in view could come towards its way out.
func (a drive) faceExit(c choice) float64 {
	const nearEnough = 0.3 // radians
	for _, p := range c.hypotheses {
		if a.space.Site.Barrier(p.danger).Distance(a.at()) > 0 {
			continue
		}
		if exit := a.wayOut(p.danger); exit != nil && math.Abs(site.Wrap(a.exitHeading(exit)-a.Position.Pose.Yaw)) > nearEnough {
			return track.Face(a.Position.Pose, a.exitHeading(exit), a.space.Body)
		}
		break
	}
	return 0
}
