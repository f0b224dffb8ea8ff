package turtlebot4

import (
	"cmp"
	"time"
)

// fault says why the robot must not be driven, with the most telling reason first.
func (d *Driver) fault(now time.Time) string {
	switch {
	case !d.listening:
		return "no link to rosbridge"
	case d.berth.doing != "":
		return d.berth.doing
	}
	fault := cmp.Or(d.readings.baseFault(now), d.berth.fault(d.readings.docked, now), d.readings.fault(now))
	switch {
	case fault != "":
		return fault
	case d.deafness.deaf(now):
		return "the wheels do not follow commands"
	case !d.steering && !d.config.Passive:
		return "no link for commands"
	}
	return ""
}

// baseFault says why the base must not move at all, not even on or off its dock.
func (r *readings) baseFault(now time.Time) string {
	switch {
	case r.lag.late():
		return "odometry comes late"
	case r.age(odomTopic, now) > staleOdometry:
		return "no odometry"
	case r.braked:
		return "emergency stop"
	case !r.has(dockTopic):
		return "no dock status"
	}
	return r.hazards.fault(now)
}

// fault says why these readings are not enough to drive by.
func (r *readings) fault(now time.Time) string {
	switch fault := r.baseFault(now); {
	case fault != "":
		return fault
	case r.docked:
		return "on the dock"
	case r.age(scanTopic, now) > staleScan:
		return "no lidar scan"
	case r.blind:
		return "the lidar sees nothing"
	case r.age(tfTopic, now) > staleTransform:
		return "no word from the localiser"
	case now.Sub(r.jumpedAt) < jumpHold:
		return "its position jumped"
	}
	return ""
}
