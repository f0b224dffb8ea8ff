package sim

import (
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

const (
	graze    = 0.001 // So many metres of overlap are rounding, not contact.
	closing  = 0.05  // A touch is the robot's doing if it drives at the visitor at more than these m/s,
	surprise = 1.0   // unless the visitor appeared within so many seconds.
)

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

func (r *referee) watchContacts() {
	before := r.touching
	r.touching = map[[2]string]bool{}
	collide := func(robot, with string) {
		pair := [2]string{robot, with}
		if r.touching[pair] = true; !before[pair] && len(r.outcome.Collisions) < mostNoted {
			r.outcome.Collisions = append(r.outcome.Collisions, Collision{r.world.Time(), robot, with})
		}
	}
	if road := r.world.Site.Layout().Road; road != nil {
		r.watchCars(*road, collide)
	} else {
		r.watchDiscs(collide)
		r.watchTouches()
	}
}

func (r *referee) watchDiscs(collide func(robot, with string)) {
	for i, robot := range r.world.Robots {
		at := robot.Pose.Point()
		if r.world.Level(robot.Level).Physical(at) < robot.Body.Radius-graze {
			collide(robot.Name, "a wall")
		}
		if door := r.world.ShutOn(robot, robot.Body.Radius-graze); door != "" {
			collide(robot.Name, "the shut doors of "+door)
		}
		for _, other := range r.world.Robots[i+1:] {
			if other.Level == robot.Level && r.gap(robot, other.Name, other.Pose.Point(), other.Body.Radius) < -graze {
				collide(robot.Name, other.Name)
			}
		}
		velocity := site.Polar(robot.Moving.Speed, robot.Pose.Yaw)
		for _, v := range r.world.Visitors {
			way := v.At.Sub(at)
			if v.Level == robot.Level && r.gap(robot, v.Name, v.At, v.Radius) < -graze && way.Dot(velocity) > closing*way.Len() && r.world.Time() > v.Since+surprise {
				collide(robot.Name, v.Name)
			}
		}
	}
}

// gap returns the distance between a robot's body and another, and keeps the least.
func (r *referee) gap(robot *world.Robot, other string, at site.Point, radius float64) float64 {
	return r.approach(robot, other, robot.Pose.Point().Dist(at)-robot.Body.Radius-radius)
}

func (r *referee) approach(robot *world.Robot, other string, gap float64) float64 {
	if r.outcome.Closest == nil || gap < r.outcome.Closest.Gap {
		r.outcome.Closest = &Approach{gap, r.world.Time(), robot.Name, other}
	}
	return gap
}
