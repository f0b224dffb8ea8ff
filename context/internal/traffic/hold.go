package traffic

import "slices"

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
