package traffic

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// displaced is how many metres from its grant a held robot may be before it counts as having been moved by hand.
const displaced = 0.3

// Hold says whether a robot cannot move. While it cannot, it keeps what it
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

// Stand holds a robot whose body is at a pose. If it has claimed nothing yet, or has been
// pushed off its grant, it is given that place instead.
func (t *Traffic) Stand(name string, pose site.Pose, now float64) {
	leeway := max(displaced, 3*t.grounds[name].Deviation) // A vehicle keeps its base though it strays from it.
	near := func(s step) bool { return s.At.Dist(pose.Point()) <= leeway }
	if r := t.byName[name]; r == nil || !slices.ContainsFunc(r.Steps[:r.Granted+1], near) {
		t.Claim(name, events.Claim{Pose: pose}, 0, now)
	}
	t.Hold(name, true)
}

// Bodies returns the part of a state that outlives a change of the site: the floor that each robot
// may be standing on, without its claim and the rest of its route.
func (s State) Bodies() State {
	var bodies State
	for _, r := range s.Robots {
		steps := slices.Clone(r.Steps[:r.Granted+1])
		for i := range steps {
			steps[i].After = nil
		}
		bodies.Robots = append(bodies.Robots, &robot{Name: r.Name, Pose: r.Pose, Held: r.Held, Steps: steps, Granted: r.Granted, Seats: r.Seats, Beside: r.Beside})
	}
	return bodies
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
