package traffic

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// Urge grants a robot the whole way of the urgent claim that it has just made, since it is driving
// that already. Routes that cross it are cut short, and robots that stand on it are sent aside.
// Where it meets what others were granted, the robots' own games and filters keep them apart.
func (t *Traffic) Urge(name string) {
	r := t.byName[name]
	if r == nil || r.Held || len(r.Claim.Urgent) < 2 {
		return
	}
	t.indexed = false // So the work is the same after a restart.
	t.retime()
	w := way{query: &query{robot: r}, steps: r.stepsAlong(r.Claim.Urgent)}
	var standing []*robot
	for _, s := range slices.Concat(r.Steps[:1], w.steps) {
		for t.cutAt(r, s.At) {
		}
		for other := range t.conflicts(r, s.At) {
			if o := other.robot; o.movable() && !slices.Contains(standing, o) {
				standing = append(standing, o)
			}
		}
	}
	// They are sent aside before the way is granted, so that in a corridor they can go ahead along it.
	t.allow(workPerRoute)
	for _, other := range slices.Backward(standing) {
		if t.state.Puzzle.holds(other) {
			t.state.Puzzle = nil
		}
		t.retime()
		c := t.newClearing(r)
		if c.fixed = []*robot{r}; c.sendAside(w, []*robot{other}) == nil {
			c.keep()
		} else {
			c.undo()
		}
	}
	r.Steps = slices.Concat(r.Steps[:1], w.steps)
	r.Granted, r.Arrives = r.last(), true
	t.changed()
	t.unlink(r)
	t.index()
	for _, s := range r.Steps {
		for other := range t.conflicts(r, s.At) {
			if !slices.Contains(r.Beside, other.robot.Name) {
				r.Beside = append(r.Beside, other.robot.Name)
			}
		}
	}
	slices.Sort(r.Beside)
}

// cutAt cuts short one route that would come to p beyond its grant, and reports whether there was one.
func (t *Traffic) cutAt(r *robot, p site.Point) bool {
	t.index()
	for other := range t.conflicts(r, p) {
		if other.index > other.robot.Granted {
			t.cut(other.robot, t.restingPlace(other.robot, other.index-1))
			return true
		}
	}
	return false
}

// stepsAlong divides a path into the steps after its first point.
func (r *robot) stepsAlong(path []site.Point) []step {
	var steps []step
	along := 0.0
	for i := 1; i < len(path); i++ {
		length := path[i-1].Dist(path[i])
		count := math.Ceil(length / roadmap.Step)
		for k := 1.0; k <= count; k++ {
			steps = append(steps, step{
				At: path[i-1].Lerp(path[i], k/count).Round(millimetre), Along: math.Round((along+length*k/count)/millimetre) * millimetre,
				Takes: r.ground.DriveTime(length / count), Corner: k == count,
			})
		}
		along += length
	}
	return steps
}
