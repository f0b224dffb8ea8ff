package fold

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// handling is the load or unload that a VDA 5050 vehicle has arrived for. Other robots are loaded by people.
func (f *Fold) handling(r *robot) events.Handling {
	o := f.job(r)
	if o == nil || o.Stage != events.Arrived || !handlesLoad(o.stop()) {
		return events.Handling{}
	}
	if robot, _ := f.floor.Config.Robot(r.name); robot.VDA5050 == nil {
		return events.Handling{}
	}
	return events.Handling{Order: o.Order, Stop: o.Next + 1, Do: o.stop().Do}
}

// expect holds the place of a robot that has not been heard before, in a fleet with vehicles. An
// agent would see it there, but a vehicle is released onto whatever floor nobody holds.
func (f *Fold) expect(r *robot, at site.Pose) {
	switch {
	case !slices.ContainsFunc(f.floor.Config.Robots, func(r fleet.Robot) bool { return r.VDA5050 != nil }):
	case r.gone():
		r.traffic.Remove(r.name)
	default:
		r.traffic.Stand(r.name, at, f.state.Now)
	}
}
