package world

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// atRest is the speed, in m/s, below which a robot in a charger's region is on the charger.
const atRest = 0.004

// battery is a robot's store of energy.
type battery struct {
	fleet.Battery
	percent  float64
	chargers []site.Region
}

// newBattery returns nil for a robot whose file gives it neither a battery nor a charge.
func newBattery(c fleet.Config, robot fleet.Robot) *battery {
	kind, declared := c.Battery(robot.Model)
	if !declared && robot.Charge == 0 {
		return nil
	}
	b := &battery{Battery: kind, percent: cmp.Or(robot.Charge, 100)}
	for _, region := range c.Site.Regions {
		if region.Charger || region.Name == robot.Dock {
			region.Level = c.Level(region.Level)
			b.chargers = append(b.chargers, region)
		}
	}
	return b
}

func (r *Robot) drain(seconds float64) {
	b := r.battery
	switch {
	case b == nil:
	case r.Moving.Speed < atRest && slices.ContainsFunc(b.chargers, func(c site.Region) bool { return c.Level == r.Level && c.Contains(r.Pose.Point()) }):
		b.percent = min(100, b.percent+100*seconds/b.Charging)
	default:
		b.percent = max(0, b.percent-100*seconds/b.Endurance)
	}
}

// Flat reports whether the robot's battery has fallen to its cutoff.
func (r *Robot) Flat() bool { return r.battery != nil && r.battery.percent <= r.battery.Cutoff }

// Power is the battery's level as the robot reads it.
func (r *Robot) Power() events.Power {
	if r.battery == nil {
		return events.Power{}
	}
	return events.Power{Percent: max(1, int(math.Floor(r.battery.percent)))}
}

// SetCharge puts the robot's battery, if it has one, at a level in per cent.
func (r *Robot) SetCharge(percent float64) {
	if r.battery != nil {
		r.battery.percent = percent
	}
}
