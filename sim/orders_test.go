package sim_test

import (
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim"
)

func TestAnOrderThatMisusesAReferenceIsRefusedAndEndsTheRun(t *testing.T) {
	o := run(t, parse(t, `
version: 1
site: {size: [3, 2]}
regions: {here: {circle: [1, 1, 0.3]}, there: {circle: [2, 1, 0.3]}}
robots: {a: {start: [1, 1]}}
simulation: {duration: 30, orders: [{visit: here, reference: job}, {at: 1, visit: there, reference: job}]}
`), sim.Options{})
	if second := o.Orders[1]; second.Stage != events.Refused || !strings.Contains(second.Reason, "asks for something else") || o.Seconds > 5 {
		t.Errorf("after %g s it is %+v", o.Seconds, second)
	}
}
