package traffic

import (
	"slices"

	"github.com/hedgefleet/hedge/internal/roadmap"
)

// When a robot without a route is tried again, in seconds.
const (
	retryAnyway   = 3 // It is searched for after this long even if nothing has changed.
	approachAgain = 8 // It moves to a better place to wait at most this often.
)

// A robot is moved as if it were crowded when it has waited this many seconds for its turn at a search, or when this many wait.
const (
	longestTurn = 10
	mostWaiting = 150
)

// queueLength is how near its goal, in seconds of driving, a robot may wait for it.
const queueLength = 3

// due reports whether a robot is to be given a search for a route.
func (t *Traffic) due(r *robot, now float64) bool {
	return r.wantsRoute() && !t.state.Puzzle.holds(r) && (now >= r.RetryAt+retryAnyway || now >= r.RetryAt && r.Tried != t.state.Changes)
}

// enlist marks as crowded the robots that are, and those whose searches the budget cannot meet.
func (t *Traffic) enlist(now float64) {
	var waiting []*robot
	for _, r := range t.state.Robots {
		if !r.Crowded && !r.OffGraph && t.due(r, now) {
			waiting = append(waiting, r)
		} else {
			r.DueAt = 0
		}
	}
	for _, r := range waiting {
		fresh := r.DueAt == 0
		if fresh {
			r.DueAt = now
		}
		if len(waiting) > mostWaiting || now > r.DueAt+longestTurn || fresh && t.crowded(r) {
			r.Crowded, r.RetryAt = true, now+reviewAgain
		}
	}
}

// routeAll searches for routes while the budget lasts: first for the robots that stand, by rank,
// and then for one that is given a move at a time but has left the crowd, if the event has been cheap.
func (t *Traffic) routeAll(now float64) {
	if !slices.ContainsFunc(t.state.Robots, func(r *robot) bool { return t.due(r, now) }) {
		return
	}
	order := t.byRank()
	for _, i := range order {
		if r := t.state.Robots[i]; !r.Crowded && t.due(r, now) && t.work < workToStart {
			t.route(r, now)
		}
	}
	for _, i := range order {
		if r := t.state.Robots[i]; r.Crowded && t.due(r, now) && t.work < workForCrowd/2 && now >= t.state.LeaveAt {
			t.leave(r, now)
		}
	}
}

// leave gives a crowded robot a whole route, if the crowd has thinned and the route neither moves anybody
// aside nor keeps the robot standing for long.
func (t *Traffic) leave(r *robot, now float64) {
	if r.RetryAt = now + reviewAgain; t.crowded(r) {
		return
	}
	began := t.work
	t.mostWork = workPerEvent
	t.retime()
	g := t.heuristicFor(r)
	bound := 1.5*g.togoFrom(r.end()) + longWait
	if w, ok := t.find(query{robot: r, terrain: g.terrain, togo: g.togo, finish: g.finish, bound: bound}); ok && !t.failsReview(w) {
		t.adopt(w)
		t.link(r)
		r.Crowded = false
		r.arrive(now)
	}
	t.state.LeaveAt = now + float64(t.work-began)/workPerLeaveSecond
}

// route gives r a route to its goal or else, if one is to be had, to a place to wait for it.
func (t *Traffic) route(r *robot, now float64) {
	t.mostWork = workPerEvent
	t.retime()
	t.index()
	t.takeSeats(r) // Whether its goal is taken depends on its seat.
	began, on, why, dueAt := t.work, r.On, r.Why, r.DueAt
	r.DueAt = 0
	g := t.heuristicFor(r)
	var blocker *robot
	r.Jammed = false
	switch togo := g.togoFrom(r.end()); {
	case r.ground.Roadmap.Nearest(r.end()) == roadmap.None:
		r.On, r.Why = "", "it is not on the map's free floor"
	case len(g.goals) == 0:
		r.On, r.Why = "", "its goal has no room that is clear of obstacles and of the areas to avoid"
	case t.spent():
		r.On, r.Why = "", "the search for its way is too long"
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
			r.arrive(now)
			r.noteDetour(g)
			return
		}
		r.On, r.Why = "", "other robots leave no way to its goal"
		if blocker != nil {
			r.On, r.Why = blocker.Name, blocker.Name+" is in the way"
		}
		const longBlocked = 30 // seconds
		r.Jammed = blocker == nil || blocker.movable() || now > r.Since+longBlocked
	}
	r.Shut = blocker == nil && !r.Jammed || blocker != nil && blocker.Held
	if r.Hopeless && r.Jammed {
		r.On, r.Why, r.Shut = on, why, true // The puzzle has said more.
	}
	r.RetryAt, r.Tried = now+float64(t.work-began)/workPerRetrySecond, t.state.Changes
	if t.spent() && t.work-began < workPerRoute {
		r.RetryAt, r.Tried, r.Jammed, r.Shut, r.On, r.Why, r.DueAt = 0, -1, false, false, on, why, dueAt // It is first at the next event.
		return
	}
	if t.spent() && !r.OffGraph && !r.Hopeless {
		r.Crowded, r.Jammed, r.Shut = true, false, false
		return
	}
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
	present, paid := g.togoFrom(r.end()), map[spot]bool{}
	finish := func(n roadmap.Node) float64 {
		togo := g.togo(n)
		if togo < queueLength || togo > present-worthMoving || t.waitingCost(r, n, paid) > 0 {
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
