package traffic

import (
	"cmp"
	"slices"
)

// When routes are reviewed.
const (
	reviewsPerTick = 2   // One clock event searches again for at most so many routes.
	reviewAgain    = 4.0 // So many seconds pass between two reviews of one route.
	worthReview    = 1.5 // A route is searched again if it loses so many seconds to waits and detours,
	worthChanging  = 0.8 // and replaced if that gains so many.
)

// review looks for quicker routes for robots that waits and detours hold up: the
// robots that they were planned round may since have gone.
func (t *Traffic) review(now float64) {
	var due []*robot
	for _, r := range t.state.Robots {
		if r.Arrives && !r.Crowded && r.kept() == r.Granted && r.Granted < r.last() && now >= r.ReviewAt {
			due = append(due, r)
		}
	}
	slices.SortStableFunc(due, func(a, b *robot) int { return cmp.Compare(a.ReviewAt, b.ReviewAt) })
	timed, reviews := false, 0
	for _, r := range due {
		if t.work >= workToStart/2 {
			return
		}
		t.mostWork = workPerEvent
		if !timed {
			t.retime()
		}
		timed, r.ReviewAt = true, now+reviewAgain
		if t.standsTooLong(r, r.Steps, r.Steps[r.Granted+1].enter) {
			r.Crowded, timed = true, false
			t.cut(r, r.Granted)
			continue
		}
		if r.Detour+r.waiting() < worthReview {
			continue
		}
		timed = !t.improve(r)
		if reviews++; reviews == reviewsPerTick {
			return
		}
	}
}

// standsTooLong reports whether some seconds are too long for a route to keep r waiting. Unless that is for
// its turn in a zone, it does better a move at a time, which has others' routes cut to let it through.
func (t *Traffic) standsTooLong(r *robot, route []step, seconds float64) bool {
	const longest = 40 // seconds
	return !r.OffGraph && seconds > longest &&
		!slices.ContainsFunc(route, func(s step) bool { return len(t.zones.at(r.Name, s.At)) > 0 })
}

// failsReview reports whether a way has a wait for which a review would cut it, once the grant has come that far.
func (t *Traffic) failsReview(w way) bool {
	r, longest := w.robot, 0.0
	route := slices.Concat(r.Steps[:w.from+1], w.steps)
	for i, s := range route[1:] {
		longest = max(longest, s.enter-route[i].arrive)
	}
	return t.standsTooLong(r, route, r.ground.DriveTime(r.ground.GrantAhead)+longest)
}

// waiting is the seconds for which the timetable has r stand still.
func (r *robot) waiting() float64 {
	seconds := r.Steps[r.last()].arrive
	for _, s := range r.Steps[1:] {
		seconds -= s.Takes
	}
	return seconds
}

// improve replaces what r has not been granted, if there is a quicker way, and reports whether it did.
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
