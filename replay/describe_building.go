package replay

import (
	"cmp"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
)

// describeBuilding is [Describe] for doors, lifts and fire alarms.
func describeBuilding(e events.Event) (robot, text string) {
	switch d := e.Data.(type) {
	case events.DoorState:
		return "", "door " + d.Door + " is " + string(d.Mode)
	case events.DoorRequest:
		if d.Open {
			return "", "door " + d.Door + " is asked to open"
		}
		return "", "door " + d.Door + " may close"
	case events.LiftState:
		return "", "lift " + d.Lift + " is " + status.DescribeLift(d)
	case events.LiftRequest:
		if d.Session == "" {
			return "", "lift " + d.Lift + " is let go"
		}
		return "", "lift " + d.Lift + " is called to " + d.Level
	case events.Jam:
		if d.Over {
			return "", prefix("door ", d.Door) + prefix("lift ", d.Lift) + " is no longer taken to be jammed"
		}
		return "", prefix("door ", d.Door) + prefix("lift ", d.Lift) + " is jammed"
	case events.Ride:
		return d.Robot, describeRide(d)
	case events.Fire:
		return "", cmp.Or(d.By, e.Source.Name) + " turns the fire alarm" + onOff(d.On) + prefix(" for ", strings.Join(d.Levels, ", "))
	}
	return "", ""
}

func describeRide(r events.Ride) string {
	lift := "lift " + r.Lift
	switch r.Stage {
	case events.RideQueued:
		return "queues for " + lift + ", from " + r.From + " to " + r.To
	case events.RideCalling:
		return "has " + lift + ", and waits for it on " + r.From
	case events.RideBoarding:
		return "boards " + lift
	case events.RideRiding:
		return "rides " + lift + " to " + r.To
	case events.RideArrived:
		return "arrives on " + r.To + ", and changes its map"
	case events.RideLeaving:
		return "leaves " + lift + " on " + r.To
	}
	return "is done with " + lift
}
