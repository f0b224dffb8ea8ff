package world

import (
	"math"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// The errors of a drifting robot's senses. Wandering and corrections together leave a
// localiser's error correlated over 15 s.
const (
	wanderTime     = 45.0 // seconds
	correctionTime = 2.5  // Corrections come this many seconds apart, on average.
	correctionKeep = 0.89 // A correction keeps this share of the error, and adds its own.

	wheelError = 0.02 // It is the deviation of odometry, as a share of the speed and of the turn.
	veer       = 0.01 // It is the deviation of the turn that odometry imagines, in radians a metre.
	rangeError = 0.01 // It is the deviation of a lidar's range, in metres.

	// One time in twenty, a Gaussian error exceeds this many deviations.
	rareInPlane, rareOnLine = 2.448, 1.96

	misplacement = 1.0 // A fault puts the localiser off by these metres.
)

// senses holds the lasting errors of one robot, each in units of its own deviation.
type senses struct {
	drift  fleet.Drift
	random *rand.Rand
	pose   [3]float64
	wheels [3]float64

	wrongWay         float64 // A mislocated robot's pose is off in this direction.
	blind, misplaced bool
}

// Seed draws the errors of the robots' senses anew. A new world has the seed zero.
func (w *World) Seed(seed uint64) {
	const stream = 1 << 32 // It sets these numbers apart from the caller's own for that seed.
	for i, r := range w.Robots {
		s := &r.senses
		s.drift, s.random = w.fleet.Simulation.Drift, rand.New(rand.NewPCG(seed, stream+uint64(i)))
		s.wander(&s.pose, 0)
		s.wander(&s.wheels, 0)
		s.wrongWay = 2 * math.Pi * s.random.Float64()
	}
}

func (s *senses) drifts() bool { return s.drift != fleet.Drift{} }

// wander keeps a share of some errors and draws the rest, so that their deviation stays one.
func (s *senses) wander(errors *[3]float64, keep float64) {
	for i := range errors {
		errors[i] = keep*errors[i] + math.Sqrt(1-keep*keep)*s.random.NormFloat64()
	}
}

func (s *senses) step(seconds float64) {
	if !s.drifts() {
		return
	}
	keep := math.Exp(-seconds / wanderTime)
	s.wander(&s.wheels, keep)
	if s.random.Float64() < seconds/correctionTime {
		keep *= correctionKeep
	}
	s.wander(&s.pose, keep)
}

// Localised is where the robot's localiser has it.
func (r *Robot) Localised() site.Pose {
	s, pose := &r.senses, r.Pose
	if s.drifts() {
		pose.X += s.pose[0] * s.drift.Position / rareInPlane
		pose.Y += s.pose[1] * s.drift.Position / rareInPlane
		pose.Yaw = site.Wrap(pose.Yaw + s.pose[2]*s.drift.Heading/rareOnLine)
	}
	if s.misplaced {
		off := site.Polar(misplacement, s.wrongWay)
		pose.X, pose.Y = pose.X+off.X, pose.Y+off.Y
	}
	return pose
}

// Odometry is the robot's motion over the last tick, as its wheels measure it.
func (r *Robot) Odometry() events.Command {
	s, m := &r.senses, r.Moving
	if !s.drifts() {
		return m
	}
	return events.Command{Speed: m.Speed * (1 + wheelError*s.wheels[0]), Turn: m.Turn*(1+wheelError*s.wheels[1]) + m.Speed*veer*s.wheels[2]}
}

// Ranged is what the robot's lidar measures for a true range, in metres.
func (r *Robot) Ranged(metres float64) float64 {
	if !r.senses.drifts() {
		return metres
	}
	return metres + rangeError*r.senses.random.NormFloat64()
}

// Blind reports whether a fault has stopped the robot's lidar.
func (r *Robot) Blind() bool { return r.senses.blind }
