package standin

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	dockReach   = 1.0  // metres from which the base finds its charger
	dockSpeed   = 0.2  // m/s
	backOff     = 0.3  // metres
	acceptTicks = 6    // that the base takes to accept a goal
	dockTicks   = 1200 // after which an action is given up
)

// How a goal ends, as in action_msgs/GoalStatus.
const (
	succeeded = 4
	cancelled = 5
	aborted   = 6
)

// goal is a running dock or undock action. It outlives the socket that sent it.
type goal struct {
	id      string
	dock    bool
	from    site.Pose
	beganAt int
	done    func(status int)
}

// begin starts an action, unless there is nothing to do.
func (r *robot) begin(id string, dock bool, done func(status int)) bool {
	if r.goal != nil || dock == r.docked {
		return false
	}
	r.goal, r.command = &goal{id, dock, r.body.Pose, r.ticks, done}, events.Command{}
	return true
}

func (r *robot) finish(status int) events.Command {
	r.goal.done(status)
	r.goal = nil
	return events.Command{}
}

// cancel ends the goal. One that the base has not yet accepted is only reported as ended.
func (r *robot) cancel() {
	if r.ticks-r.goal.beganAt >= acceptTicks {
		r.finish(cancelled)
		return
	}
	r.goal.done(cancelled)
	r.goal.id, r.goal.done = "", func(int) {}
}

func (r *robot) dockVisible() bool {
	return r.charger != nil && r.charger.Dist(r.body.Pose.Point()) <= dockReach && !r.trouble.NoDock
}

// pursue is the base's own steering during an action.
func (r *robot) pursue() events.Command {
	const aligned, arrived, gain = 0.1, 0.03, 4
	pose := r.body.Pose
	if r.ticks-r.goal.beganAt > dockTicks || r.goal.dock && !r.dockVisible() {
		return r.finish(aborted)
	}
	if !r.goal.dock {
		if pose.Point().Dist(r.goal.from.Point()) < backOff {
			return events.Command{Speed: -dockSpeed}
		}
		if off := site.Wrap(r.goal.from.Yaw + math.Pi - pose.Yaw); math.Abs(off) > aligned {
			return events.Command{Turn: gain * off}
		}
		return r.finish(succeeded)
	}
	way := r.charger.Sub(pose.Point())
	switch off := site.Wrap(way.Angle() - pose.Yaw); {
	case way.Len() <= arrived:
		r.docked, r.body.Moving = true, events.Command{}
		return r.finish(succeeded)
	case math.Abs(off) > aligned:
		return events.Command{Turn: gain * off}
	default:
		return events.Command{Speed: dockSpeed, Turn: gain * off}
	}
}
