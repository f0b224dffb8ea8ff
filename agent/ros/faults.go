package ros

import (
	"cmp"
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/fleet"
)

const noLocaliser = "no word from the localiser"

// fault says why the robot must not be driven, with the most telling reason first.
func (d *Driver) fault(now time.Time) string {
	switch {
	case !d.listening:
		return "no link to rosbridge"
	case d.berth.doing != "":
		return d.berth.doing
	}
	fault := cmp.Or(d.mismatch(), d.levelFault(now), d.readings.baseFault(now), d.berth.fault(d.readings.docked, now), d.readings.fault(now))
	switch {
	case fault == noLocaliser && d.lost:
		return errLost.Error()
	case fault != "":
		return fault
	case d.deafness.deaf(now):
		return "the wheels do not follow commands"
	case !d.steering && !d.config.Passive:
		return "no link for commands"
	}
	return ""
}

// mismatch tells of a robot that is not what the fleet plans for, as when its `model:` was forgotten.
func (d *Driver) mismatch() string {
	model, found := cmp.Or(d.setup.Robot.Model, fleet.TurtleBot4), d.readings.layout.preset
	if d.setup.Site == nil || found.mayBe(model) || d.config.Preset == generic.name && model != fleet.Car {
		return ""
	}
	return fmt.Sprintf("the fleet says that it is a %s, and it is a %s robot; mend its `model:`", model, found.name)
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
	case r.layout.create3 && !r.has(dockTopic):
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
	case r.age(scanTopic, now) > r.staleScan():
		return "no lidar scan"
	case r.lidar.unplaced:
		return "nothing says where its lidar sits"
	case r.lidar.blind:
		return "the lidar sees nothing"
	case r.age(mapToOdom, now) > staleTransform:
		return noLocaliser
	case now.Sub(r.jumpedAt) < jumpHold:
		return "its position jumped"
	}
	return ""
}
