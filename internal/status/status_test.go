package status_test

import (
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
)

func TestARobotThatEscapesIsNotDwelling(t *testing.T) {
	for reported, want := range map[events.Activity]events.Activity{events.Idle: events.Dwelling, events.Escaping: events.Escaping} {
		r := status.Robot{Report: &events.Report{Doing: reported}, Order: events.Progress{Order: 1, Stage: events.Arrived, Region: "desk"}}
		if got := r.Status().Doing; got != want {
			t.Errorf("a robot that reports %s is %s, want %s", reported, got, want)
		}
	}
}
