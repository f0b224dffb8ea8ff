package sim

import (
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

// Request has the operator ask for something in the next step, or as soon as the broker is up.
func (s *Sim) Request(data events.Payload) { s.script.schedule(s.world.Time(), data) }

// Apply puts a configuration in force, and in the file that a restarted service reads.
// The world and the referee keep to the first.
func (s *Sim) Apply(f *floor.Floor) {
	s.floor = f
	s.Request(events.Configured{Fleet: f.JSON, Build: events.ThisBuild()})
}

// Status is the context service's account of the fleet, if it is running.
func (s *Sim) Status() (status events.Status, running bool) {
	if s.service == nil {
		return status, false
	}
	return s.service.Status(), true
}
