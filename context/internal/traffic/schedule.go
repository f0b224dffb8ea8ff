package traffic

import (
	"iter"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

const (
	// handover is the seconds from one robot leaving a place until the next sets off
	// for it: a report, a clock event and a grant.
	handover = 0.5
	// instant is the seconds within which two times count as the same.
	instant = 1e-6
)

// conflicts yields the steps of other robots that r cannot share time with while
// at p, each with the zone that makes it so, or nil if it is simply too near.
func (t *Traffic) conflicts(r *robot, p site.Point) iter.Seq2[stepRef, *zone] {
	return func(yield func(stepRef, *zone) bool) {
		t.work += 2
		found := 0
		for other, squared := range t.steps.Within(p.X, p.Y, r.ground.widestGap) {
			found++
			t.work += found & 1
			if other.robot != r && r.tooNear(squared, other.robot) && !yield(other, nil) {
				return
			}
		}
		for _, z := range t.zones.at(r.Name, p) {
			for _, other := range z.steps {
				if other.robot != r && z.seat(other.robot) == z.seat(r) && !yield(other, z) {
					return
				}
			}
		}
	}
}

// index makes conflicts see the present routes.
func (t *Traffic) index() {
	if t.indexed {
		return
	}
	t.steps.Clear()
	for _, z := range t.zones.all {
		z.steps = z.steps[:0]
	}
	for _, r := range t.state.Robots {
		for i := range r.Steps {
			t.indexStep(stepRef{r, i})
		}
		t.work += len(r.Steps) / 4
	}
	t.indexed = true
}

func (t *Traffic) indexStep(s stepRef) {
	p := s.at()
	t.steps.Add(p.X, p.Y, s)
	for _, z := range t.zones.at(s.robot.Name, p) {
		z.steps = append(z.steps, s)
	}
}

// retime works out the earliest timetable that keeps every wait. It returns a robot
// whose steps it cannot time, of which there is none while the invariants hold.
func (t *Traffic) retime() (stuck *robot) {
	for _, r := range t.state.Robots {
		r.Steps[0].enter, r.Steps[0].arrive, r.timed = 0, 0, 0
	}
	for _, r := range t.state.Robots {
		if !t.timeUpTo(r, r.last()) {
			stuck = r
		}
		t.work += len(r.Steps) / 4
	}
	return stuck
}

// timeUpTo times a route as far as a step, after the steps of others that it waits for.
func (t *Traffic) timeUpTo(r *robot, index int) bool {
	if index <= r.timed {
		return true
	}
	if r.timing || index > r.last() {
		return false
	}
	r.timing = true
	defer func() { r.timing = false }()
	for ; r.timed < index; r.timed++ {
		s, enter := &r.Steps[r.timed+1], r.Steps[r.timed].arrive
		for _, w := range s.After {
			other := t.byName[w.Robot]
			if beyond := w.Step - other.Passed + 1; !t.timeUpTo(other, beyond) {
				return false
			} else if beyond > 0 {
				enter = max(enter, other.Steps[beyond].arrive+handover)
			}
		}
		s.enter, s.arrive = enter, enter+s.Takes
	}
	return true
}

// link decides, from the timetable, who waits for whom wherever r's route
// conflicts with another. Waits point back in time, so they form no cycle.
// Steps whose times overlap are those that a search tolerated; nobody waits there.
func (t *Traffic) link(r *robot) {
	t.unlink(r)
	t.index()
	for i := range r.Steps {
		own := stepRef{r, i}
		from, until := own.span()
		for other := range t.conflicts(r, r.Steps[i].At) {
			switch otherFrom, otherUntil := other.span(); {
			case otherUntil <= from+instant:
				own.waitFor(other)
			case until <= otherFrom+instant:
				other.waitFor(own)
			}
		}
	}
}

func (s stepRef) waitFor(other stepRef) {
	after := &s.robot.Steps[s.index].After
	number := other.robot.Passed + other.index
	for i, w := range *after {
		if w.Robot == other.robot.Name {
			(*after)[i].Step = max(w.Step, number)
			return
		}
	}
	*after = append(*after, wait{other.robot.Name, number})
}

// waitsFor reports whether a step, or one before it back to that index, waits until another robot is beyond one of its own.
func (s stepRef) waitsFor(other stepRef, first int) bool {
	for i := s.index; i >= first; i-- {
		for _, w := range s.robot.Steps[i].After {
			if w.Robot == other.robot.Name && w.Step >= other.robot.Passed+other.index {
				return true
			}
		}
	}
	return false
}

func (t *Traffic) unlink(r *robot) {
	for _, other := range t.state.Robots {
		t.work += len(other.Steps) / 8
		for i := range other.Steps {
			if s := &other.Steps[i]; other == r {
				s.After = nil
			} else if len(s.After) > 0 {
				s.After = slices.DeleteFunc(s.After, func(w wait) bool { return w.Robot == r.Name })
			}
		}
	}
}

// cut ends r's route at a step no earlier than its last granted one.
func (t *Traffic) cut(r *robot, last int) {
	if last < r.last() {
		r.Steps, r.Arrives, r.Revised, r.RetryAt, r.Firm = r.Steps[:last+1], false, true, 0, min(r.Firm, r.Passed+last)
	}
	t.changed()
	t.clearAround(r)
	t.link(r)
}

// clearAround cuts short the routes that counted on r leaving where it now
// parks. This ends: at worst every route is cut back to what it was granted.
func (t *Traffic) clearAround(r *robot) {
	for {
		blocked, ok := t.firstBlockedBy(r)
		if !ok {
			return
		}
		t.cut(blocked.robot, t.restingPlace(blocked.robot, blocked.index-1))
	}
}

// firstBlockedBy finds a robot's earliest step, not yet granted, that needs a place where r parks.
func (t *Traffic) firstBlockedBy(r *robot) (first stepRef, found bool) {
	t.index()
	for i := range r.Steps {
		own := stepRef{r, i}
		if !own.parked() {
			continue
		}
		from, _ := own.span()
		for other := range t.conflicts(r, own.at()) {
			if _, until := other.span(); other.index <= other.robot.Granted || until <= from+instant {
				continue
			}
			if !found || other.robot == first.robot && other.index < first.index {
				first, found = other, true
			}
		}
	}
	return first, found
}

// restingPlace returns r's latest step, up to that index, that nobody needs after
// it, or else its last granted step.
func (t *Traffic) restingPlace(r *robot, index int) int {
next:
	for ; index > r.Granted; index-- {
		for other := range t.conflicts(r, r.Steps[index].At) {
			if _, until := other.span(); until > r.Steps[index].enter+instant {
				continue next
			}
		}
		break
	}
	return index
}
