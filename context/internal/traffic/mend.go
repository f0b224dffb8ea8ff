package traffic

import "slices"

// Mend restores the invariants after zones or bodies have changed under the routes.
func (t *Traffic) Mend() {
	for _, r := range t.state.Robots {
		for {
			t.index()
			_, other, found := t.unordered(r)
			if !found {
				break
			}
			t.retime()
			switch {
			case r.Granted < r.last():
				t.cut(r, r.Granted)
			case other.index > other.robot.Granted:
				t.cut(other.robot, other.robot.Granted)
			default:
				r.Beside = append(r.Beside, other.robot.Name)
			}
		}
	}
}

// noteBeside lists the robots in whose grants r has just claimed its place.
func (t *Traffic) noteBeside(r *robot) {
	for other := range t.conflicts(r, r.end()) {
		if other.index <= other.robot.Granted && !slices.Contains(r.Beside, other.robot.Name) {
			r.Beside = append(r.Beside, other.robot.Name)
		}
	}
	slices.Sort(r.Beside)
}
