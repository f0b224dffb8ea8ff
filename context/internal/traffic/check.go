package traffic

import (
	"fmt"
	"slices"
)

// Check returns an error if one of the package's three invariants does not hold. It changes
// nothing that decides a grant, but looks at every step, so it is for tests.
//
// No order can keep apart two robots of which one has been put down in the other's grant.
// Such pairs are left to their safety filters, and are not checked.
func (t *Traffic) Check() error {
	if r := t.retime(); r != nil {
		return fmt.Errorf("%s waits in a cycle, or for a step that will never be passed", r.Name)
	}
	t.index()
	for _, r := range t.state.Robots {
		if limit := r.Steps[r.Granted].Along; limit < r.ToldLimit {
			return fmt.Errorf("the grant of %s was taken back from %g m to %g m", r.Name, r.ToldLimit, limit)
		}
		switch own, other, found := t.unordered(r); {
		case !found:
		case own.index <= r.Granted && other.index <= other.robot.Granted:
			return fmt.Errorf("%s and %s are both granted %v", r.Name, other.robot.Name, own.at())
		case own.parked():
			return fmt.Errorf("the route of %s ends at %v, which %s needs later", r.Name, own.at(), other.robot.Name)
		default:
			return fmt.Errorf("neither %s nor %s goes first at %v", r.Name, other.robot.Name, own.at())
		}
	}
	return nil
}

// unordered finds a step of r's and one of another robot's that conflict, though neither waits for the other.
func (t *Traffic) unordered(r *robot) (own, other stepRef, found bool) {
	for i := range r.Steps {
		own := stepRef{r, i}
		for other := range t.conflicts(r, own.at()) {
			if !slices.Contains(r.Beside, other.robot.Name) && !slices.Contains(other.robot.Beside, r.Name) && !own.follows(other) && !other.follows(own) {
				return own, other, true
			}
		}
	}
	return stepRef{}, stepRef{}, false
}

// follows reports whether a step cannot be granted until another robot is beyond one of its own.
func (s stepRef) follows(other stepRef) bool { return s.waitsFor(other, s.robot.Granted+1) }
