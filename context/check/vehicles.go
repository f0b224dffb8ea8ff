package check

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// unaware finds the guarantees of a VDA 5050 vehicle that an agent would keep by seeing a visitor coming.
func (s subject) unaware() []Finding {
	if s.robot.VDA5050 == nil {
		return nil
	}
	visitor := func(atom ltl.Atom) bool {
		_, is := s.floor.Config.Visitor(s.floor.Config.Party(atom, s.robot.Name))
		return is
	}
	rules := slices.DeleteFunc(slices.Clone(s.robot.Guarantee), func(rule fleet.Rule) bool { return !slices.ContainsFunc(atoms(rule), visitor) })
	if len(rules) == 0 {
		return nil
	}
	return []Finding{{
		Kind: Unaware, Warning: true, Rules: rules,
		Text: "a VDA 5050 vehicle plays no game: it reacts only once a visitor has crossed a border, and then drives on until its order is cancelled; " +
			"write the rule for a region that is larger by its braking distance and two seconds of both their speeds",
	}}
}
