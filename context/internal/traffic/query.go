package traffic

import (
	"iter"
	"slices"

	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// query is a request for a way on from some step of a robot's route.
type query struct {
	robot   *robot
	from    int // the step that it leaves from
	terrain *roadmap.Terrain
	togo    func(roadmap.Node) float64 // no more than the cost still to come; nil is zero
	finish  func(roadmap.Node) float64 // the cost of stopping there; +Inf where it may not
	push    func(*robot) float64       // the cost of going where that robot parks; nil or +Inf forbids it
	bound   float64                    // give up at this cost
}

func (e *query) origin() step { return e.robot.Steps[e.from] }

func (e *query) pushCost(other stepRef) float64 {
	if e.push == nil || !other.parked() {
		return forever
	}
	return e.push(other.robot)
}

// terrain prices the roadmap under the robot's claim, from the end of its grant.
func (r *robot) terrain() *roadmap.Terrain {
	plan := r.Claim.Plan
	return r.ground.Roadmap.Terrain(r.Steps[r.Granted].At, plan.Avoid, plan.Detour, r.Claim.Obstacles)
}

// asideTerrain shuts the detours too, since a robot must lose nothing by making way.
func (r *robot) asideTerrain() *roadmap.Terrain {
	plan := r.Claim.Plan
	return r.ground.Roadmap.Terrain(r.Steps[r.Granted].At, slices.Concat(plan.Avoid, plan.Detour), nil, r.Claim.Obstacles)
}

// obstacles is [Traffic.conflicts] without the ones that the query tolerates.
func (t *Traffic) obstacles(e *query, p site.Point) iter.Seq[stepRef] {
	return func(yield func(stepRef) bool) {
		parked := e.from == e.robot.last()
		for other, z := range t.conflicts(e.robot, p) {
			if parked && e.tolerates(p, other, z) {
				if _, until := other.span(); until > e.origin().enter+instant {
					continue
				}
			}
			if !yield(other) {
				return
			}
		}
	}
}

// tolerates lets a robot that is parked at its origin, already in conflict with a
// step, go to p if that makes the conflict no worse. Robots do start
// close together, and people do push them off their routes.
func (e *query) tolerates(p site.Point, step stepRef, z *zone) bool {
	const slack = 0.01
	origin, other := e.origin().At, step.at()
	if z == nil {
		before := origin.Dist(other)
		return before < e.robot.gap(step.robot) && p.Dist(other) >= before-slack
	}
	region := z.RegionOf(e.robot.Name)
	before := region.Distance(origin)
	if before < 0 && !z.RegionOf(step.robot.Name).Contains(other) {
		return true
	}
	return before < zoneMargin && region.Distance(p) >= before-slack
}

// free reports whether the query's robot can have p for that time without pushing anyone.
func (t *Traffic) free(e *query, p site.Point, from, until float64) bool {
	for other := range t.obstacles(e, p) {
		if otherFrom, otherUntil := other.span(); otherFrom < until && from < otherUntil {
			return false
		}
	}
	return true
}

// way is a query's answer: the steps that follow the one it leaves from, timed.
type way struct {
	*query
	steps []step
}

// pushed lists the robots that park in the way, in the order in which it meets them.
func (t *Traffic) pushed(w way) []*robot {
	var robots []*robot
	seen := map[*robot]bool{}
	for i, s := range w.steps {
		until := forever
		if i+1 < len(w.steps) {
			until = w.steps[i+1].arrive + handover
		}
		for other := range t.obstacles(w.query, s.At) {
			if from, _ := other.span(); other.parked() && from < until && !seen[other.robot] {
				robots, seen[other.robot] = append(robots, other.robot), true
			}
		}
	}
	return robots
}

// adopt makes a way that pushes nobody the rest of its robot's route. The
// caller must link the robot before the timetable is next worked out.
func (t *Traffic) adopt(w way) {
	r := w.robot
	r.Steps = slices.Concat(r.Steps[:w.from+1], t.straighten(w)) // a copy, so that a trial can be undone
	r.Steps[w.from].Corner, r.Revised = true, true
	t.indexed = false
}
