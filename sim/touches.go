package sim

import (
	"github.com/hedgefleet/hedge/sim/world"
)

// Touch is a robot's body and a visitor's meeting, whoever was moving. One in which the robot
// drove at the visitor is a [Collision] as well.
type Touch struct {
	At           float64 `json:"at"`
	Robot        string  `json:"robot"`
	Visitor      string  `json:"visitor"`
	RobotSpeed   float64 `json:"robotSpeed"` // m/s
	VisitorSpeed float64 `json:"visitorSpeed"`
}

// Moving words who was moving.
func (t Touch) Moving() string {
	const still = 0.05 // m/s
	switch robot, visitor := t.RobotSpeed > still, t.VisitorSpeed > still; {
	case robot && visitor:
		return "both were moving"
	case robot:
		return t.Robot + " was moving"
	case visitor:
		return t.Visitor + " was moving"
	}
	return "neither was moving"
}

// contact is a robot and the track of a visitor.
type contact struct {
	robot *world.Robot
	track int
}

// watchTouches notes each touch on a floor when it begins.
func (r *referee) watchTouches() {
	before := r.contacts
	r.contacts = nil
	for _, robot := range r.world.Robots {
		for _, v := range r.world.Visitors {
			if v.Level != robot.Level || robot.Pose.Point().Dist(v.At) >= robot.Body.Radius+v.Radius-graze {
				continue
			}
			if r.contacts == nil {
				r.contacts = map[contact]bool{}
			}
			pair := contact{robot, v.Track}
			if r.contacts[pair] = true; !before[pair] && len(r.outcome.Touches) < mostNoted {
				r.outcome.Touches = append(r.outcome.Touches, Touch{r.world.Time(), robot.Name, v.Name, robot.Moving.Speed, v.Velocity.Len()})
			}
		}
	}
}
