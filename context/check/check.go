// Package check proves, before a fleet starts, that each robot's rules can be kept.
package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/input"
)

// Finding is something wrong with a robot's rules, or worth a second look.
type Finding struct {
	Robot   string `json:"robot"`
	Region  string `json:"region,omitempty"` // of the order that it is about
	Warning bool   `json:"warning,omitempty"`
	Text    string `json:"text"`
}

// Report is the outcome of a check.
type Report struct {
	Findings []Finding `json:"findings"`
}

// OK reports whether every finding is only a warning.
func (r Report) OK() bool {
	return !slices.ContainsFunc(r.Findings, func(f Finding) bool { return !f.Warning })
}

// Fleet checks that each robot can keep its rules from its start against every
// environment, and serve an order for any region that its rules do not forbid outright.
func Fleet(f *fleet.Fleet) (Report, error) {
	prepared, err := floor.New(f.Config)
	if err != nil {
		return Report{}, err
	}
	report := Report{Findings: []Finding{}}
	for _, robot := range f.Robots {
		findings, err := checkRobot(prepared, robot)
		if err != nil {
			return Report{}, tooLarge(f, robot, err)
		}
		report.Findings = append(report.Findings, findings...)
	}
	return report, nil
}

// Size returns an error if a robot's rules are too large to be made into a game.
func Size(f *fleet.Fleet) error {
	prepared, err := floor.New(f.Config)
	if err != nil {
		return err
	}
	for _, robot := range f.Robots {
		rules, err := game.Compile(prepared, robot)
		if err == nil {
			_, err = rules.Game("")
		}
		if err != nil {
			return tooLarge(f, robot, err)
		}
	}
	return nil
}

func tooLarge(f *fleet.Fleet, robot fleet.Robot, err error) error {
	fault := &input.Error{File: f.Name, Problem: fmt.Sprintf("the rules of %s: %v", robot.Name, err), Mend: "use fewer or simpler rules"}
	if rules := slices.Concat(robot.Guarantee, robot.Assume); len(rules) > 0 {
		fault.Line = rules[0].Line
	}
	return fault
}

func checkRobot(f *floor.Floor, robot fleet.Robot) ([]Finding, error) {
	rules, err := game.Compile(f, robot)
	if err != nil {
		return nil, err
	}
	start := robot.Start.Point()
	if err := rules.Prove(start, ""); errors.Is(err, game.ErrUnrealizable) || errors.Is(err, game.ErrOffFloor) {
		return []Finding{{Robot: robot.Name, Text: err.Error()}}, nil
	} else if err != nil {
		return nil, err
	}
	var findings []Finding
	for _, region := range f.Site.Regions() {
		switch err := rules.Prove(start, region.Name); {
		case errors.Is(err, game.ErrPreventable):
			findings = append(findings, Finding{Robot: robot.Name, Region: region.Name, Text: "others could keep it out of " + region.Name + " for ever"})
		case errors.Is(err, game.ErrForbidden), errors.Is(err, game.ErrUnreachable):
			findings = append(findings, Finding{Robot: robot.Name, Region: region.Name, Warning: true, Text: "orders to " + region.Name + " will be refused: " + err.Error()})
		case err != nil:
			return nil, err
		}
	}
	return findings, nil
}
