package fold

import "github.com/hedgefleet/hedge/events"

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

// watchWarning keeps an alarm up for as long as a robot reports a warning.
func (f *Fold) watchWarning(r *robot) {
	if r.Report.Warning == "" {
		f.clear(r, events.AlarmWarning)
		return
	}
	f.raise(r, events.AlarmWarning, r.name+" warns: "+r.Report.Warning)
}
