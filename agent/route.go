package agent

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// When a robot claims again, in milliseconds and metres.
const (
	stalled     = 5000
	settling    = 600  // between claims that obstacles cause
	reopened    = 2000 // between claims for a way that may have opened
	offRoute    = 0.3
	lastStretch = 0.4 // a route with less to go is finished even if its goal is no longer needed
)

// route is the robot's claim, and how far it has followed the answer.
type route struct {
	Claim      int64 // zero if it has none
	Plan       events.Plan
	Urgent     bool `json:",omitempty"` // The track is a flight, which the robot drives without waiting for an answer.
	Track      track.Track
	Progress   float64 // Along when it last made some
	ProgressAt int64
}

// hold notes that the robot is standing still on purpose.
func (r *route) hold(now int64) { r.ProgressAt = now }

func (r *route) arrived(grant *events.Grant) bool {
	return grant != nil && grant.Arrives && r.Track.End()-r.Track.Along < track.Arrival
}

// grant is the answer to the present claim, or nil.
func (a drive) grant() *events.Grant {
	if g := a.Brief.Grant; g != nil && a.Route.Claim != 0 && g.Claim == a.Route.Claim && followable(g) {
		return g
	}
	return nil
}

// followable reports whether a grant's numbers make sense. Routes are walked in small
// steps, so a tick would never end on one that is absurdly long.
func followable(g *events.Grant) bool {
	const longest, farthest = 1e5, 1e7 // metres
	way := track.Track{Path: g.Path}
	return len(g.Path) > 0 && g.Path[0].Len() < farthest && way.End() < longest &&
		math.Abs(g.From) < farthest && math.Abs(g.Limit-g.From) < longest
}

// keepClaim follows the granted route, and returns a new claim if that no longer serves a plan.
func (a drive) keepClaim(plan events.Plan) *events.Claim {
	const progress = 0.05 // metres
	r := &a.Route
	if g := a.grant(); g != nil {
		a.Link.answered(r.Claim, a.Now)
		r.Track = track.Track{Path: g.Path, From: g.From, Along: max(r.Track.Along, g.From), Limit: g.Limit}
		if g.Arrives && r.Plan.Goal != nil {
			r.Track.FinishInside(a.space, r.Plan.Goal.Area)
		}
		r.Track.Advance(a.at())
		if r.Track.Along > r.Progress+progress {
			r.Progress, r.ProgressAt = r.Track.Along, a.Now
		}
	}
	if !a.mustClaim(plan) {
		return nil
	}
	*r = route{Claim: a.Now, Plan: plan, ProgressAt: a.Now}
	return &events.Claim{Boot: a.Boot, Number: r.Claim, Pose: a.restingPose(), Plan: plan, Obstacles: a.claimObstacles(plan)}
}

// claimUrgently tells traffic of a flight when it begins, and again if it takes another way.
func (a drive) claimUrgently(c choice) *events.Claim {
	r, way := &a.Route, c.escape
	if r.Urgent {
		r.Track.Advance(a.at())
		same := r.Track.Point(r.Track.Limit).Dist(way.Point(way.Limit)) < offRoute && r.Track.Point(r.Track.Along).Dist(a.at()) < offRoute
		if age := a.Now - r.Claim; age < settling || same && (a.grant() != nil || age < reopened) {
			return nil
		}
	}
	path := way.Onward(a.pose().Point())
	plan := events.Plan{Avoid: slices.Concat(a.transition().Plan.Avoid, c.leaving)}
	*r = route{Claim: a.Now, Plan: plan, Urgent: true, Track: track.Whole(path), ProgressAt: a.Now}
	return &events.Claim{Boot: a.Boot, Number: r.Claim, Pose: a.pose(), Plan: plan, Urgent: path, Obstacles: a.claimObstacles(plan)}
}

// width is the metres to either side of its route within which the robot may steer.
func (a drive) width() float64 {
	const widest = 2.0 // A grant that says more makes no sense.
	if grant := a.grant(); grant != nil {
		return min(max(grant.Width, 0), widest)
	}
	return 0
}

// leeway is the metres from its route at which the robot has left it.
func (a drive) leeway() float64 {
	if a.Manoeuvre.evades(a.Now) {
		return offRoute + a.width()
	}
	return offRoute
}

// restingPose is where the robot will have stopped by the time that a claim is answered.
func (a drive) restingPose() site.Pose {
	pose := a.pose()
	at := pose.Point().Add(site.Polar(a.Command.Speed*a.Command.Speed/(2*a.space.Acceleration), pose.Yaw)).Round(0.001)
	return site.Pose{X: at.X, Y: at.Y, Yaw: pose.Yaw}
}

func (a drive) mustClaim(plan events.Plan) bool {
	r, grant := &a.Route, a.grant()
	age := a.Now - r.Claim
	switch {
	case r.Claim == 0 || r.Urgent:
		return true
	case grant == nil:
		return a.Link.overdue(age) || !plan.Goal.Equal(r.Plan.Goal)
	case !a.stillServes(plan, grant):
		return true
	case r.Track.Point(r.Track.Along).Dist(a.at()) > a.leeway():
		return age > settling
	case a.Now-r.ProgressAt > stalled+a.Link.Lag:
		return true
	case plan.Goal != nil && r.arrived(grant):
		return !a.within(plan.Goal.Area) && plan.Goal.Equal(a.transition().Plan.Goal) && age > stalled
	case a.Surroundings.Vanished && !grant.Arrives && r.Track.Left() <= 0:
		return age > reopened
	}
	return a.in.Scan != nil && age > settling && a.obstructed()
}

// stillServes reports whether the route that was claimed will do for a plan.
func (a drive) stillServes(plan events.Plan, grant *events.Grant) (serves bool) {
	r := &a.Route
	if plan.Equal(r.Plan) {
		return true
	}
	if grant.Arrives {
		r.Plan, serves = r.Track.Serves(a.space, r.Plan, plan, lastStretch)
	}
	return serves
}
