package check

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/space"
)

// Kind is what a finding is about.
type Kind string

// The kinds of finding. The first two fail a check, and the rest are warnings.
const (
	Unrealizable Kind = "unrealizable" // the rules cannot be kept
	Preventable  Kind = "preventable"  // others can keep an order from being served
	Forbidden    Kind = "forbidden"    // the rules leave no way to serve an order
	Unreachable  Kind = "unreachable"  // the floor leaves none
	Narrow       Kind = "narrow"       // the rules leave a way, but no route fits on it
	Seam         Kind = "seam"         // two regions nearly share a border, and the rules forbid the sliver between them
	Vacuous      Kind = "vacuous"      // the robot can win by making its assumptions fail
	Hasty        Kind = "hasty"        // a rule leaves it no time to move
	Undeclared   Kind = "undeclared"   // its PDDL domain names an object that nothing declares
	Unfounded    Kind = "unfounded"    // it assumes of another robot what that one does not guarantee
	Unaware      Kind = "unaware"      // a VDA 5050 vehicle would have to see a visitor coming
	Misleading   Kind = "misleading"   // a map is valid, but likely to send real robots astray; it names no robot
	Unused       Kind = "unused"       // something in a building file has no effect; likewise
)

// Finding is something wrong with some robots' rules, or worth a second look.
type Finding struct {
	Kind    Kind         `json:"kind"`
	Warning bool         `json:"warning,omitempty"`
	Robots  []string     `json:"robots"`            // the first is the one that Play speaks of
	Regions []string     `json:"regions,omitempty"` // of the orders that it is about; likewise
	Text    string       `json:"text"`
	Rules   []fleet.Rule `json:"rules,omitempty"`  // at fault; none can be left out
	Play    []string     `json:"play,omitempty"`   // how the environment wins, step by step
	Assume  []string     `json:"assume,omitempty"` // assumptions that together would mend it
}

// Report is the outcome of a check.
type Report struct {
	Findings []Finding `json:"findings"`
}

// OK reports whether every finding is only a warning.
func (r Report) OK() bool {
	return !slices.ContainsFunc(r.Findings, func(f Finding) bool { return !f.Warning })
}

// add notes a finding, or adds its robots to one that says the same.
func (r *Report) add(finding Finding) {
	for i, known := range r.Findings {
		if known.Robots = finding.Robots; reflect.DeepEqual(known, finding) {
			r.Findings[i].Robots = append(r.Findings[i].Robots, finding.Robots...)
			return
		}
	}
	r.Findings = append(r.Findings, finding)
}

// Fleet checks that each robot can keep its rules from its start against every
// environment, and serve an order for any region that its rules do not forbid outright.
// Rules that are too large to check are an error, as from [Size].
func Fleet(f *fleet.Fleet) (Report, error) {
	prepared, err := floor.New(f.Config)
	if err != nil {
		return Report{}, err
	}
	report, surveys := Report{Findings: []Finding{}}, map[*space.Space]*survey{}
	for _, level := range f.LevelNames() {
		report.examineMaps(f.Layout(level))
	}
	for _, unused := range f.Unused {
		report.add(Finding{Kind: Unused, Warning: true, Robots: []string{}, Text: "the building file has what hedge does not use: " + unused})
	}
	for _, warning := range prepared.Domain.Warnings {
		report.add(Finding{Kind: Undeclared, Warning: true, Robots: []string{f.Robots[0].Name}, Text: warning.Error()})
	}
	for _, robots := range alike(prepared.Config) {
		own := prepared.Space(robots[0].Name, robots[0].Level)
		if surveys[own] == nil {
			surveys[own] = &survey{space: own, targets: game.Targets(prepared, own)}
		}
		rules, err := game.Compile(prepared, own, robots[0])
		if err == nil {
			err = rules.Fits()
		}
		if err == nil {
			err = report.examine(subject{prepared, own, robots[0]}, rules, robots, surveys[own])
		}
		if err != nil {
			return Report{}, tooLarge(f.Name, subject{prepared, own, robots[0]}, err)
		}
	}
	return report, nil
}

// alike groups the robots that have the same game: they drive the same space, and
// their rules read the same and give them the same parts.
func alike(c fleet.Config) [][]fleet.Robot {
	var groups [][]fleet.Robot
	numbers := map[string]int{}
	for _, robot := range c.Robots {
		key := fmt.Sprint(c.Body(robot.Model), c.LevelIndex(robot.Level), len(robot.Assume))
		for _, rule := range slices.Concat(robot.Assume, robot.Guarantee) {
			key += "\x00" + rule.Text
			for _, atom := range atoms(rule) {
				if c.Party(atom, "") == robot.Name || c.Party(atom, "") == fleet.Domain {
					key += "\x00" + robot.Name
				}
			}
		}
		if _, known := numbers[key]; !known {
			numbers[key], groups = len(groups), append(groups, nil)
		}
		groups[numbers[key]] = append(groups[numbers[key]], robot)
	}
	return groups
}

// start is all that matters of where a robot starts.
type start struct {
	cell   int
	island island
}

// examine checks robots that are alike, once for each place in which some start.
func (r *Report) examine(s subject, rules *game.Rules, robots []fleet.Robot, ground *survey) error {
	idle, err := rules.Proof(game.Target{})
	if err != nil {
		return err
	}
	shunned, byStart := idle.Shunned(), map[start][]Finding{}
	for _, robot := range robots {
		cell, err := rules.Start(robot.Level, robot.Start.Point())
		if err != nil {
			r.add(Finding{Kind: Unrealizable, Robots: []string{robot.Name}, Text: err.Error()})
			continue
		}
		from := start{cell, ground.island(shunned, robot.Start.Point())}
		findings, known := byStart[from]
		if !known {
			s.robot = robot
			if findings, err = s.findings(rules, idle, from, ground.targets); err != nil {
				return err
			}
			byStart[from] = findings
		}
		for _, finding := range slices.Concat(findings, ground.flows.findings(s.space, robot.Start.Point()), subject{s.floor, s.space, robot}.unfounded(), subject{s.floor, s.space, robot}.unaware()) {
			finding.Robots = []string{robot.Name}
			r.add(finding)
		}
	}
	return nil
}

func (s subject) findings(rules *game.Rules, idle *game.Proof, from start, targets []game.Target) ([]Finding, error) {
	if idle.From(from.cell) != nil {
		finding := Finding{Kind: Unrealizable, Text: game.ErrUnrealizable.Error()}
		s.explain(&finding, game.Target{})
		return []Finding{finding}, nil
	}
	findings := slices.Concat(s.vacuous(), s.hasty(idle, from.cell))
	var won []game.Target
	listed := map[*game.Proof]int{}
	for _, target := range targets {
		proof, err := rules.Proof(target)
		if err != nil {
			return nil, err
		}
		why := proof.From(from.cell)
		if why == nil {
			won = append(won, target)
			continue
		}
		if _, known := listed[proof]; !known {
			listed[proof], findings = len(findings), append(findings, s.unserved(target, why))
		}
		findings[listed[proof]].Regions = append(findings[listed[proof]].Regions, target.Region)
	}
	return slices.Concat(findings, s.narrow(from.island, won), s.narrowAtTimes(idle, from, won), s.seams(idle)), nil
}

func (s subject) unserved(target game.Target, why error) Finding {
	const refused = "orders there will be refused: "
	switch {
	case errors.Is(why, game.ErrUnreachable):
		return Finding{Kind: Unreachable, Warning: true, Text: refused + why.Error()}
	case errors.Is(why, game.ErrForbidden):
		return Finding{Kind: Forbidden, Warning: true, Text: refused + why.Error(), Rules: s.conflict(target).robot.Guarantee}
	}
	finding := Finding{Kind: Preventable, Text: "others could keep it from serving an order there"}
	s.explain(&finding, target)
	return finding
}
