package control

import (
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// route is the vehicle's claim, and how far it has followed the answer.
type route struct {
	claim    int64 // It is the time when it was made, or zero.
	patience int64 // After so many milliseconds without an answer it is made again.
	plan     events.Plan
	mapID    string
	answered bool
	arrives  bool
	track    track.Track
}

// abandon gives up the route. Traffic holds its floor until the next claim.
func (c *Control) abandon() { c.route, c.order = route{}, order{refusal: c.order.refusal} }

func (c *Control) plan() events.Plan {
	if c.brief.Transition == nil {
		return events.Plan{}
	}
	return c.brief.Transition.Plan
}

func (c *Control) at() site.Point { return c.position.Pose().Point() }

// followRoute takes in the grant and the vehicle's progress, or gives up a route that no longer serves.
func (c *Control) followRoute() {
	r, grant := &c.route, c.brief.Grant
	if r.claim == 0 || grant == nil || grant.Claim != r.claim || len(grant.Path) == 0 {
		if r.answered {
			c.abandon()
		}
		return
	}
	r.answered, r.arrives = true, grant.Arrives
	r.track = track.Track{Path: grant.Path, From: grant.From, Along: max(r.track.Along, grant.From), Limit: grant.Limit}
	if grant.Arrives && r.plan.Goal != nil {
		r.track.FinishInside(c.space, r.plan.Goal.Area)
	}
	if !c.onRoute() || !c.stillServes() || c.brief.Ride.Aboard() && c.order.id != "" && !c.arrived() {
		c.abandon()
		return
	}
	r.track.Advance(c.at())
}

func (c *Control) onRoute() bool {
	const (
		snapped = 0.1  // Traffic keeps a place that is claimed again from within so many metres.
		slack   = 0.03 // metres
	)
	leeway := max(c.space.Deviation, snapped) + slack
	if c.order.id != "" || c.state.Driving {
		leeway += c.space.Deviation // It may pass a node, and be counted as there, by that much more.
	}
	way := &c.route.track
	_, near := way.First(max(way.Limit, way.Along), func(p site.Point) bool { return p.Dist(c.at()) <= leeway })
	return near && c.located && c.position.Map == c.route.mapID
}

// stillServes reports whether the route that was claimed will do for the present plan.
func (c *Control) stillServes() (serves bool) {
	const lastStretch = 0.6 // A route with fewer metres to go is finished even if its goal is no longer needed.
	r, plan := &c.route, c.plan()
	if plan.Equal(r.plan) {
		return !c.fellShort()
	}
	if r.arrives {
		r.plan, serves = r.track.Serves(c.space, r.plan, plan, lastStretch)
	}
	return serves
}

// fellShort reports whether the vehicle has long stood at the end of its route, and outside its goal.
func (c *Control) fellShort() bool {
	const patience = 5000
	goal := c.route.plan.Goal
	if goal == nil || !c.arrived() || c.order.id != "" || c.now-c.route.claim < patience {
		return false
	}
	in := func(name string) bool { return slices.Contains(c.reported.in, name) }
	return !c.state.Driving && (slices.ContainsFunc(goal.Out, in) || slices.ContainsFunc(goal.In, func(name string) bool { return !in(name) }))
}

// arrived reports whether the vehicle has driven all of a route that ends where it is meant to be.
func (c *Control) arrived() bool {
	r := &c.route
	return r.answered && (r.arrives || r.plan.Goal == nil) && r.track.End()-r.track.Along < track.Arrival
}

func (c *Control) keepClaim() {
	const leastPatience, mostPatience = 1500, 6000
	r, plan := &c.route, c.plan()
	waiting := r.claim != 0 && c.now-r.claim < r.patience && plan.Goal.Equal(r.plan.Goal)
	if r.answered || waiting || !c.briefed() || !c.idle() {
		return
	}
	if c.reported.Pose != c.pose() {
		return // A robot that cannot move is held where its last report has it, whatever it claims.
	}
	*r = route{claim: c.now, patience: min(max(2*r.patience, leastPatience), mostPatience), plan: plan, mapID: c.position.Map}
	c.out.Facts = append(c.out.Facts, events.Claim{Boot: c.boot, Number: r.claim, Pose: c.pose(), Level: c.space.Level, Plan: plan})
}
