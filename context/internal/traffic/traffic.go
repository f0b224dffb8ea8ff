package traffic

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/fleet/turns"
	"github.com/hedgefleet/hedge/internal/nearby"
	"github.com/hedgefleet/hedge/internal/site/roadmap"
	"github.com/hedgefleet/hedge/site"
)

const (
	// margin is kept between two robots' bodies, for errors of pose and steering.
	margin = 0.15
	// samePlace is how far from its route's end a robot may stand and still count as there.
	samePlace = 0.1
)

// Traffic coordinates the robots of one site. It is not safe for concurrent use.
type Traffic struct {
	state  State
	site   *site.Site
	roads  *roadmap.Roadmap
	body   fleet.Body
	gap    float64 // between centres
	zones  zoneMap
	byName map[string]*robot

	// All below is derived from the above.
	steps    *nearby.Index[stepRef]
	indexed  bool // steps and zones hold the present routes
	inTheWay []answer
	guide    guide
	search   search
	work     int // nodes expanded, as a deterministic measure of time spent
}

// State is what Traffic must remember. It survives a round trip through JSON.
type State struct {
	Robots  []*robot // sorted by name
	Changes int      // counts what might open a way for a robot that has none
}

// New returns traffic for robots of one body, going on from state.
func New(s *site.Site, roads *roadmap.Roadmap, body fleet.Body, zones []turns.Zone, state State) *Traffic {
	gap := 2*body.Radius + margin
	t := &Traffic{
		state: state, site: s, roads: roads, body: body, gap: gap, zones: newZoneMap(zones),
		byName: map[string]*robot{}, steps: nearby.New[stepRef](gap), inTheWay: make([]answer, roads.Len()),
	}
	for _, r := range state.Robots {
		t.byName[r.Name] = r
	}
	return t
}

// State returns the state without copying it.
func (t *Traffic) State() State { return t.state }

// Claim replaces a robot's route with the place where it stands. [Traffic.Tick]
// then finds it a way: higher priorities first, and then whoever has waited longest.
func (t *Traffic) Claim(name string, claim events.Claim, priority int, now float64) {
	t.retime()
	r := t.byName[name]
	if r == nil {
		r = &robot{Name: name}
		t.byName[name] = r
		t.state.Robots = append(t.state.Robots, r)
		slices.SortFunc(t.state.Robots, func(a, b *robot) int { return cmp.Compare(a.Name, b.Name) })
	}
	here := claim.Pose.Point()
	parked := len(r.Steps) == 1 && r.Steps[0].At.Dist(here) < samePlace
	if parked {
		here = r.Steps[0].At // which the others' routes already respect
	}
	since := now
	if r.Claim.Plan.Goal.Equal(claim.Plan.Goal) {
		since = r.Since
	}
	*r = robot{Name: name, Claim: claim, Pose: claim.Pose, Priority: priority, Since: since, Held: r.Held,
		Steps: []step{{At: here.Round(millimetre)}}, Revised: true}
	t.changed()
	if !parked {
		t.clearAround(r)
	}
	t.link(r)
}

// Progress notes where a robot is, and frees what it has left behind.
func (t *Traffic) Progress(name string, report events.Report) {
	r := t.byName[name]
	if r == nil {
		return
	}
	r.Pose = report.Pose
	if report.Claim != r.Claim.Number {
		return
	}
	for r.Granted > 0 && r.Steps[1].Along <= report.Along+millimetre {
		r.Steps, r.Passed, r.Granted = r.Steps[1:], r.Passed+1, r.Granted-1
		t.indexed = false
	}
}

// Hold says whether a robot is silent or stopped. While it is, it keeps what it
// was granted, since it may be anywhere in that, and loses the rest of its route.
func (t *Traffic) Hold(name string, held bool) {
	r := t.byName[name]
	if r == nil || r.Held == held {
		return
	}
	t.retime()
	r.Held = held
	t.changed()
	if held {
		t.cut(r, r.Granted)
	}
}

// Remove gives up all that a robot holds.
func (t *Traffic) Remove(name string) {
	r := t.byName[name]
	if r == nil {
		return
	}
	t.unlink(r)
	delete(t.byName, name)
	t.state.Robots = slices.DeleteFunc(t.state.Robots, func(o *robot) bool { return o == r })
	t.changed()
}

// Tick finds routes for the robots that lack one, improves a few that have
// fallen behind, and returns the grants that have changed, by robot.
func (t *Traffic) Tick(now float64) []events.Grant {
	for _, r := range t.unrouted(now) {
		t.retime()
		t.route(r, now)
	}
	t.review(now)
	var grants []events.Grant
	for _, r := range t.state.Robots {
		if grant, changed := t.grant(r); changed {
			grants = append(grants, grant)
		}
	}
	return grants
}

func (t *Traffic) changed() {
	t.state.Changes++
	t.indexed = false
}

// answer is a yes or no that is worked out on first use.
type answer uint8

const (
	unasked answer = iota
	no
	yes
)

// blocksOthers reports whether a robot standing at n leaves no way past.
func (t *Traffic) blocksOthers(n roadmap.Node) bool {
	if t.inTheWay[n] == unasked {
		t.inTheWay[n] = no
		if t.roads.InTheWay(n, t.gap) {
			t.inTheWay[n] = yes
		}
	}
	return t.inTheWay[n] == yes
}
