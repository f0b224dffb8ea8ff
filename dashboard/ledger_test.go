package dashboard

import (
	"testing"

	"github.com/hedgefleet/hedge/events"
)

func TestARobotThatEscapesIsNotDwelling(t *testing.T) {
	arrived := events.OrderStatus{Progress: events.Progress{Order: 1, Stage: events.Arrived, Region: "desk"}}
	for reported, want := range map[events.Activity]events.Activity{events.Idle: events.Dwelling, events.Escaping: events.Escaping} {
		l := newLedger()
		l.robots["a"] = account{report: &events.Report{Doing: reported}}
		if got := l.robotStatus("a", arrived).Doing; got != want {
			t.Errorf("a robot that reports %s is %s, want %s", reported, got, want)
		}
	}
}
