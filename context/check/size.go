package check

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// Size returns an error if a robot's rules are too large to be made into a game. It names
// the rule that takes them past the limit.
func Size(f *fleet.Fleet) error {
	prepared, err := floor.New(f.Config)
	if err != nil {
		return err
	}
	for _, robots := range alike(f.Config) {
		s := subject{prepared, prepared.Space(robots[0].Name, ""), robots[0]}
		if err := s.fits(); err != nil {
			return tooLarge(f.Name, s, err)
		}
	}
	return nil
}

func (s subject) fits() error {
	rules, err := game.Compile(s.floor, s.space, s.robot)
	if err != nil {
		return err
	}
	return rules.Fits()
}

// tooLarge blames the first rule that does not fit together with those before it.
func tooLarge(file string, s subject, err error) error {
	rules, assumed := slices.Concat(s.robot.Assume, s.robot.Guarantee), len(s.robot.Assume)
	if len(rules) == 0 {
		return err
	}
	culprit := rules[sort.Search(len(rules)-1, func(i int) bool {
		split := min(i+1, assumed)
		misfit := s.assuming(rules[:split]...).guaranteeing(rules[split : i+1]...).fits()
		err = cmp.Or(misfit, err) // the search meets the first misfit last
		return misfit != nil
	})]
	return &input.Error{
		File: file, Line: culprit.Line,
		Problem: fmt.Sprintf("with %.200q the rules of %s are too large: %s", culprit.Text, s.robot.Name, strings.TrimPrefix(err.Error(), ltl.ErrTooLarge.Error()+": ")),
		Mend:    "simplify that rule or those before it, or share them among several robots",
	}
}
