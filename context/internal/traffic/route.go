package traffic

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/internal/roadmap"
)

// When a robot without a route is tried again, in seconds.
const (
	retryAnyway    = 3       // even if nothing has changed
	approachAgain  = 8       // between moves to a better place to wait
	nodesPerSecond = 200_000 // searches that fail may use this much, so that they cannot crowd out the rest
)

// When routes are reviewed.
const (
	reviewsPerTick = 2
	reviewAgain    = 4.0 // seconds
	worthReview    = 1.5 // seconds lost to waits and detours
	worthChanging  = 0.8 // seconds gained
)

// queueLength is how near its goal, in seconds of driving, a robot may wait for it.
const queueLength = 3

// unrouted lists the robots that are due a search for a route, in their turn.
func (t *Traffic) unrouted(now float64) []*robot {
	var due []*robot
	for _, r := range t.state.Robots {
		if r.wantsRoute() && (now >= r.RetryAt+retryAnyway || now >= r.RetryAt && r.Tried != t.state.Changes) {
			due = append(due, r)
		}
	}
	slices.SortStableFunc(due, func(a, b *robot) int {
		return cmp.Or(cmp.Compare(b.priority(now), a.priority(now)), cmp.Compare(a.Since, b.Since))
	})
	return due
}

// priority rises with waiting, so that nobody starves.
func (r *robot) priority(now float64) int {
	const secondsPerLevel = 30
	return r.Priority + int((now-r.Since)/secondsPerLevel)
}

// route gives r a route to its goal or else, if one is to be had, to a place to wait for it.
func (t *Traffic) route(r *robot, now float64) {
	t.index()
	began := t.work
	g := t.heuristicFor(r)
	var blocker *robot
	switch togo := g.togoFrom(r.end()); {
	case r.ground.Roadmap.Nearest(r.end()) == roadmap.None:
		r.On, r.Why = "", "it is not on the map's free floor"
	case len(g.goals) == 0:
		r.On, r.Why = "", "its goal has no room that is clear of obstacles and of the areas to avoid"
	case togo == forever && len(r.Claim.Obstacles) > 0:
		r.On, r.Why = "", "obstacles block every way to its goal"
	case togo == forever:
		r.On, r.Why = "", "there is no way to its goal"
	default:
		if blocker = t.occupant(r, g); blocker != nil {
			r.On, r.Why = blocker.Name, blocker.Name+" has its goal"
			began = t.work // asking again is cheap, and must not cost r its turn
			break
		}
		var routed bool
		if routed, blocker = t.clearWay(r, g, now); routed {
			r.Arrives, r.On, r.Why, r.ReviewAt = true, "", "", now+1
			r.noteDetour(g)
			return
		}
		r.On, r.Why = "", "other robots leave no way to its goal"
		if blocker != nil {
			r.On, r.Why = blocker.Name, blocker.Name+" is in the way"
		}
	}
	r.Shut = r.On == "" && blocker == nil || blocker != nil && blocker.Held
	r.RetryAt, r.Tried = now+float64(t.work-began)/nodesPerSecond, t.state.Changes
	if blocker != nil && !blocker.movable() && now >= r.ApproachAt {
		r.ApproachAt = now + approachAgain
		t.approach(r, g)
	}
}

// occupant names a robot that cannot be moved, if such robots leave no room in r's goal.
func (t *Traffic) occupant(r *robot, g *heuristic) *robot {
	e := &query{robot: r, from: r.last()}
	var occupant *robot
next:
	for _, n := range g.goals {
		for other := range t.obstacles(e, r.ground.Roadmap.Point(n)) {
			if other.parked() && !other.robot.movable() {
				occupant = other.robot
				continue next
			}
		}
		return nil
	}
	return occupant
}

// approach moves r as near to its goal as it can wait without being in anyone's way.
func (t *Traffic) approach(r *robot, g *heuristic) {
	const worthMoving = 3 // seconds
	present := g.togoFrom(r.end())
	finish := func(n roadmap.Node) float64 {
		togo := g.togo(n)
		if togo < queueLength || togo > present-worthMoving || t.waitingCost(r, n) > 0 {
			return forever
		}
		return 2 * togo
	}
	if present < queueLength+worthMoving {
		return
	}
	bound := 2*present + r.Steps[r.last()].arrive
	if w, ok := t.find(query{robot: r, terrain: g.terrain, togo: g.togo, finish: finish, bound: bound}); ok {
		t.adopt(w)
		t.link(r)
	}
}

func (r *robot) noteDetour(g *heuristic) {
	from := r.Steps[r.Granted]
	r.Detour = max(0, r.ground.DriveTime(r.Steps[r.last()].Along-from.Along)-g.togoFrom(from.At))
}

// review looks for quicker routes for robots that waits and detours hold up: the
// robots that they were planned round may since have gone.
func (t *Traffic) review(now float64) {
	var due []*robot
	for _, r := range t.state.Robots {
		if r.Arrives && r.Granted < r.last() && now >= r.ReviewAt {
			due = append(due, r)
		}
	}
	slices.SortStableFunc(due, func(a, b *robot) int { return cmp.Compare(a.ReviewAt, b.ReviewAt) })
	timed, reviews := false, 0
	for _, r := range due {
		if !timed {
			t.retime()
		}
		timed, r.ReviewAt = true, now+reviewAgain
		if r.Detour+r.waiting() < worthReview {
			continue
		}
		timed = !t.improve(r)
		if reviews++; reviews == reviewsPerTick {
			return
		}
	}
}

// waiting is the seconds for which the timetable has r stand still.
func (r *robot) waiting() float64 {
	seconds := r.Steps[r.last()].arrive
	for _, s := range r.Steps[1:] {
		seconds -= s.Takes
	}
	return seconds
}

func (t *Traffic) improve(r *robot) bool {
	g := t.heuristicFor(r)
	arrival := r.Steps[r.last()].arrive
	bound := 1.3*(arrival-r.Steps[r.Granted].arrive) + t.stoppingCost(r, r.ground.Roadmap.Nearest(r.end())) + costGoalInTheWay
	w, ok := t.findFrom(&query{robot: r, from: r.Granted, terrain: g.terrain, togo: g.togo, finish: g.finish, bound: bound})
	if !ok || w.steps[len(w.steps)-1].arrive > arrival-worthChanging {
		return false
	}
	t.adopt(w)
	t.link(r)
	r.noteDetour(g)
	return true
}
