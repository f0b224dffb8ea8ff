package floor_test

import (
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

func TestAConfigurationMustFitInOneEvent(t *testing.T) {
	robot := fleet.Robot{Name: "r1", Model: fleet.TurtleBot4, Start: site.Pose{X: 1, Y: 1}}
	config := fleet.Config{Site: site.Layout{Size: &site.Point{X: 2, Y: 2}}, Tuning: fleet.Tuning{Controller: fleet.MPC}}
	rule := fleet.Rule{Text: "true" + strings.Repeat(" ", 128<<10)}
	for range 55 {
		robot.Assume = append(robot.Assume, rule)
	}
	config.Robots = []fleet.Robot{robot}
	if _, err := floor.New(config); err != nil {
		t.Errorf("just under the limit: %v", err)
	}
	config.Robots[0].Guarantee = []fleet.Rule{rule}
	if _, err := floor.New(config); err == nil || !strings.Contains(err.Error(), "the limit is 7 MiB") {
		t.Errorf("just over the limit: %v", err)
	}
}
