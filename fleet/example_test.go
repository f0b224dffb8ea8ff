package fleet_test

import (
	"fmt"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// A program can build a configuration with no file. Faults are worded in the file's keys all the same.
func ExampleConfig_Validate() {
	config := fleet.Config{
		Site: site.Layout{
			Size:    &site.Point{X: 6, Y: 4},
			Regions: []site.Region{{Name: "lab", Shape: site.Shape{Circle: &site.Circle{Centre: site.Point{X: 5, Y: 3}, Radius: 0.8}}}},
		},
		Models: []fleet.Model{{Name: "tug", Radius: 0.4, Speed: 1.2, Turn: 1.5, Acceleration: 0.8}},
		Robots: []fleet.Robot{{Name: "ada", Model: "tug", Start: site.Pose{X: 1, Y: 1}, Guarantee: []fleet.Rule{{Text: "G !at(self, lap)"}}}},
		Tuning: fleet.Tuning{Controller: fleet.Contingency, Threshold: 0.25},
	}
	fmt.Println(config.Validate())
	config.Robots[0].Guarantee[0].Text = "G !at(self, lab)"
	fmt.Println(config.Validate())
	// Output:
	// robots.ada.guarantee.0: there is no region "lap"; did you mean "lab"?
	// <nil>
}
