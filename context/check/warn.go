package check

import (
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// canSpoil reports whether the robot can make its assumptions fail, whatever others do.
func (s subject) canSpoil() bool {
	return len(s.robot.Assume) > 0 && s.guaranteeing(fleet.Rule{Text: "false"}).wins(game.Target{})
}

func (s subject) vacuous() []Finding {
	if !s.canSpoil() {
		return nil
	}
	return []Finding{{
		Kind: Vacuous, Warning: true,
		Text:  "the proof is empty: these assumptions cannot hold, or the robot can make them fail, and that excuses it from every guarantee",
		Rules: smallest(s.robot.Assume, func(rules []fleet.Rule) bool { return s.assuming(rules...).canSpoil() }),
	}}
}

func (s subject) hasty(idle *game.Proof, start int) []Finding {
	if idle.Haste(start) == "" {
		return nil
	}
	haste := func(rules []fleet.Rule) string {
		if proof, start := s.guaranteeing(rules...).prove(game.Target{}); proof != nil {
			return proof.Haste(start)
		}
		return ""
	}
	rules := smallest(s.robot.Guarantee, func(rules []fleet.Rule) bool { return haste(rules) != "" })
	return []Finding{{
		Kind: Hasty, Warning: true, Rules: rules,
		Text: "no real robot can keep this: " + haste(rules) + "; give it time with F or W, as docs/rules.md shows",
	}}
}

// unfounded finds the assumptions about other hedge robots that their guarantees do not imply.
func (s subject) unfounded() []Finding {
	var findings []Finding
	for _, rule := range s.robot.Assume {
		var others []string
		var premises []fleet.Rule
		for _, atom := range atoms(rule) {
			other, ok := s.floor.Config.Robot(s.floor.Config.Party(atom, s.robot.Name))
			if ok && other.Name != s.robot.Name && !slices.Contains(others, other.Name) {
				others = append(others, other.Name)
				for _, guarantee := range other.Guarantee {
					premises = append(premises, s.impersonal(guarantee, other.Name))
				}
			}
		}
		if len(others) == 0 {
			continue
		}
		// A bystander controls nothing, so it wins just if the premises imply the rule.
		bystander := subject{s.floor, s.space, fleet.Robot{Start: s.robot.Start, Level: s.robot.Level}}.guaranteeing(s.impersonal(rule, s.robot.Name))
		related := slices.DeleteFunc(slices.Clone(premises), func(premise fleet.Rule) bool { return !overlap(premise, bystander.robot.Guarantee[0]) })
		if !bystander.assuming(related...).wins(game.Target{}) && !bystander.assuming(premises...).wins(game.Target{}) {
			findings = append(findings, Finding{
				Kind: Unfounded, Warning: true, Rules: []fleet.Rule{rule},
				Text: "this assumption does not follow from the guarantees of " + strings.Join(others, " and ") + "; add it there",
			})
		}
	}
	return findings
}

// impersonal puts a robot's name for self in one of its rules.
func (s subject) impersonal(rule fleet.Rule, robot string) fleet.Rule {
	formula, _ := rule.Formula() // the fleet is valid
	rule.Text = formula.String()
	for _, atom := range formula.Atoms() {
		if agent, region, ok := s.floor.Config.At(atom, robot); ok {
			rule.Text = strings.ReplaceAll(rule.Text, atom.String(), ltl.Atom{Name: atom.Name, Args: []string{agent, region}}.String())
		}
	}
	return rule
}

func overlap(a, b fleet.Rule) bool {
	return slices.ContainsFunc(atoms(a), func(x ltl.Atom) bool {
		return slices.ContainsFunc(atoms(b), func(y ltl.Atom) bool { return x.String() == y.String() })
	})
}
