package turns

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// Zone is a region that holds one robot at a time.
type Zone struct {
	Region site.Region
	Robots []string // the only ones that it keeps apart; nil for all
}

// Binds reports whether a robot must take its turn in the zone.
func (z Zone) Binds(robot string) bool { return z.Robots == nil || slices.Contains(z.Robots, robot) }

// Zones lists the exclusive regions of a valid configuration, then a zone for each guarantee
// that is a [Separation].
func Zones(config fleet.Config, floor *site.Site) []Zone {
	var zones []Zone
	for _, region := range floor.Regions() {
		if region.Exclusive {
			zones = append(zones, Zone{Region: region})
		}
	}
	for _, robot := range config.Robots {
		for _, rule := range robot.Guarantee {
			formula, _ := rule.Formula()
			if apart, ok := Separates(config, robot.Name, formula); ok {
				region, _ := floor.Region(apart.Region)
				zones = append(zones, Zone{region, []string{robot.Name, apart.Other}})
			}
		}
	}
	return zones
}

// Separation is a rule that keeps a robot and another hedge robot from sharing a region.
// Claims settle it, so that the two do not each make way for the other.
type Separation struct {
	Other, Region string
}

// Separates reports whether a robot's rule, however it is written, means
// G !(at(self, R) & at(other, R)) of another hedge robot.
func Separates(config fleet.Config, robot string, rule ltl.Formula) (Separation, bool) {
	atoms := rule.Atoms()
	if len(atoms) != 2 {
		return Separation{}, false
	}
	self, here, _ := config.At(atoms[0], robot)
	other, there, _ := config.At(atoms[1], robot)
	if other == robot {
		self, other = other, self
	}
	if self != robot || other == robot || here != there {
		return Separation{}, false
	}
	if _, ours := config.Robot(other); !ours || !forbidsOnlyBoth(rule, atoms) {
		return Separation{}, false
	}
	return Separation{other, here}, true
}

// forbidsOnlyBoth reports whether a formula over two atoms holds just if they are never true together.
func forbidsOnlyBoth(f ltl.Formula, atoms []ltl.Atom) bool {
	automaton, err := ltl.NewAutomaton(f, atoms)
	if err != nil {
		return false
	}
	const both = 0b11
	states := []ltl.State{automaton.Start()}
	for i := 0; i < len(states); i++ {
		for letter := range ltl.Letter(both + 1) {
			next, priority, err := automaton.Step(states[i], letter)
			if err != nil {
				return false
			}
			broken := automaton.Verdict(next) == ltl.Broken
			if broken != (letter == both) || !broken && priority%2 == 1 {
				return false
			}
			if !broken && !slices.Contains(states, next) {
				states = append(states, next)
			}
		}
	}
	return true
}
