package traffic

import (
	"iter"
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// Distances to a door, in metres.
const (
	doorMargin   = 0.06 // A robot needs a door open to come within so much of it with its body.
	doorStandOff = 0.25 // It waits so much earlier on its route.
)

// Door is a door of the level. No grant leads into one that is not open.
type Door struct {
	fleet.Door
	Open bool
}

// SetDoors says how the level's doors stand. The caller says it again after a restart.
func (t *Traffic) SetDoors(doors []Door) { t.doors = doors }

// needs reports whether a step has r in a doorway.
func (r *robot) needs(d *Door, index int) bool {
	return d.Distance(r.Steps[index].At) < r.ground.Radius+doorMargin
}

// enters reports whether a step takes r further into a doorway. It may always move out of one.
func (r *robot) enters(d *Door, index int) bool {
	return r.needs(d, index) && d.Distance(r.Steps[index].At) < d.Distance(r.Steps[index-1].At)
}

// doorsWithin yields the doors that r could need within some metres of a step.
func (t *Traffic) doorsWithin(r *robot, index int, metres float64) iter.Seq[*Door] {
	return func(yield func(*Door) bool) {
		for i := range t.doors {
			if d := &t.doors[i]; d.Distance(r.Steps[index].At) < metres+r.ground.Radius+doorMargin && !yield(d) {
				return
			}
		}
	}
}

// shutDoor names a door that must open before r may have a step.
func (t *Traffic) shutDoor(r *robot, index int) string {
	for d := range t.doorsWithin(r, index, doorStandOff) {
		for i := index; !d.Open && i <= r.last() && r.Steps[i].Along <= r.Steps[index].Along+doorStandOff; i++ {
			if r.enters(d, i) {
				return d.Name
			}
		}
	}
	return ""
}

// DoorsAhead yields the doors that a robot stands in or that its route needs, if they must be
// asked for now so as to be open, some seconds early, when the grant gets there.
func (t *Traffic) DoorsAhead(name string, early float64) iter.Seq[string] {
	return func(yield func(string) bool) {
		r := t.byName[name]
		for i := 0; r != nil && i < len(t.doors); i++ {
			d := &t.doors[i]
			ahead := r.ground.GrantLow + doorStandOff + r.ground.Speed*(d.Seconds+early)
			ahead = max(ahead, r.ground.GrantAhead+doorStandOff, r.granted())
			if r.needsWithin(d, ahead) && !yield(d.Name) {
				return
			}
		}
	}
}

func (r *robot) needsWithin(d *Door, metres float64) bool {
	reach := r.ground.Radius + doorMargin
	if d.Distance(r.Pose.Point()) < reach {
		return true
	}
	if d.Distance(r.Steps[0].At) > metres+reach {
		return false
	}
	for i := 0; i <= r.last() && r.Steps[i].Along <= r.Steps[0].Along+metres; i++ {
		if r.needs(d, i) {
			return true
		}
	}
	return false
}

// GrantedShutDoor reports whether a robot has been granted its way into a door that is no longer open.
func (t *Traffic) GrantedShutDoor(name string) bool {
	r := t.byName[name]
	if r == nil {
		return false
	}
	for d := range t.doorsWithin(r, 0, r.granted()) {
		for i := 1; !d.Open && !r.needs(d, 0) && i <= r.Granted; i++ {
			if r.enters(d, i) {
				return true
			}
		}
	}
	return false
}

// Holds reports whether a robot stands on, or has been granted, a place that passes a test.
func (t *Traffic) Holds(name string, test func(site.Point) bool) bool {
	r := t.byName[name]
	return r != nil && (test(r.Pose.Point()) || slices.ContainsFunc(r.Steps[:r.Granted+1], func(s step) bool { return test(s.At) }))
}

// granted is the metres that the robot has been granted and has not driven.
func (r *robot) granted() float64 { return r.Steps[r.Granted].Along - r.Steps[0].Along }
