package fold

import (
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// A robot leaves its work below one level, in per cent, and returns to it at the other.
const (
	lowBattery = 15
	charged    = 80
)

// watchBattery sends a robot to its dock when its battery is low, and back to work when it has charged.
func (f *Fold) watchBattery(r *robot) {
	switch percent := r.Report.Power.Percent; {
	case percent == 0:
	case percent < lowBattery && !r.Flat:
		r.Flat, r.Stale = true, true
		remedy := "it goes to " + r.dock
		if r.dock == "" {
			remedy = "it has no `dock:`, so it must be charged by hand"
		} else if err := r.player.CanServe(r.dock, f.view(r)); err != nil {
			remedy = "it cannot be sure to reach " + r.dock + ": " + err.Error()
		}
		f.raise(r, events.AlarmBattery, fmt.Sprintf("%s's battery is at %d%%; %s", r.name, percent, remedy))
		f.handOver(r)
	case percent >= charged && r.Flat:
		r.Flat, r.Stale, f.state.AssignAt = false, true, 0
		f.clear(r, events.AlarmBattery)
	}
}

// handOver gives up a robot's order. One that names the robot waits for it; any other goes to another.
func (f *Fold) handOver(r *robot) {
	if o := f.find(r.Order); o != nil {
		f.requeue(o, r.name+" must charge")
	}
}

// charging reports whether a robot should be on its charger: it has come there to charge,
// or it was found there and has nowhere to go.
func (r *robot) charging() bool {
	if r.Report == nil {
		return false
	}
	if r.Flat {
		return r.Report.Power.Docked || slices.Contains(r.Report.In, r.dock)
	}
	return r.Report.Power.Docked && r.Order == 0 && (r.Transition == nil || r.Transition.Plan.Goal == nil)
}
