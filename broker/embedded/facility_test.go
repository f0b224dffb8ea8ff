package embedded_test

import (
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
)

func TestAFacilitySpeaksAndHearsUnderItsOwnNameOnly(t *testing.T) {
	t.Parallel()
	east := events.Source{Role: events.RoleFacility, Name: "east"}
	g := guard(t, east)
	service, facility := g.dial(events.Service), g.dial(east)
	states := g.listen(service, events.AllFacilityStates)
	g.heardOnce(service, events.RequestSubject("hold", "east"), g.listen(facility, events.RequestSubject("*", "east")))
	g.heardOnce(facility, events.FacilitySubject("door", "east"), states)
	for _, name := range []string{"west", "east"} {
		check(t, facility.NATS().Publish(events.FacilitySubject("door", name), nil))
	}
	if msg, err := states.NextMsg(time.Minute); err != nil || events.Sender(msg.Subject) != "east" {
		t.Errorf("the service hears %+v, %v", msg, err)
	}
}
